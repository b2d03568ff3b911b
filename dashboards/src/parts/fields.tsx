import type { ComponentChildren, JSX } from "preact";
import { useId } from "preact/hooks";
import type { Option } from "../../../src/feed/protocol.js";

interface ChoiceProps<Value extends string> {
  readonly label: string;
  readonly value: Value;
  readonly options: readonly (readonly [value: Value, text: ComponentChildren])[];
  onChange(value: Value): void;
}

export function Select<Value extends string>({
  label,
  value,
  options,
  onChange,
  hint,
}: ChoiceProps<Value> & { readonly hint?: string }): JSX.Element {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <select id={id} value={value} onChange={(event) => onChange(event.currentTarget.value as Value)}>
        {options.map(([own, text]) => (
          <option value={own}>{text}</option>
        ))}
      </select>
      {hint && <small>{hint}</small>}
    </div>
  );
}

/** One of a few, as a row of buttons. They are radio buttons, so the arrow keys move among them. */
export function Pills<Value extends string>({ label, value, options, onChange }: ChoiceProps<Value>): JSX.Element {
  const name = useId();
  return (
    <div class="pills" role="radiogroup" aria-label={label}>
      <span>{label}</span>
      {options.map(([own, text]) => (
        <label key={own}>
          <input type="radio" name={name} checked={own === value} onChange={() => onChange(own)} />
          {text}
        </label>
      ))}
    </div>
  );
}

/** Any of a few. */
export function Ticks(props: {
  label: string;
  options: readonly Option[];
  values: readonly string[];
  onChange(values: string[]): void;
}): JSX.Element {
  const { label, options, values, onChange } = props;
  const toggle = (name: string): void =>
    onChange(options.map((option) => option.name).filter((own) => values.includes(own) !== (own === name)));
  return (
    <div class="pills" role="group" aria-label={label}>
      <span>{label}</span>
      {options.map(({ name, summary }) => (
        <label key={name} title={summary}>
          <input type="checkbox" checked={values.includes(name)} onChange={() => toggle(name)} />
          {name}
        </label>
      ))}
    </div>
  );
}

interface InputProps {
  readonly label: string;
  readonly value: string;
  readonly type?: "number" | "date";
  readonly min?: number;
  readonly max?: number;
  readonly step?: "any";
  readonly placeholder?: string;
  onInput(value: string): void;
}

export function Input({ label, onInput, type = "number", ...input }: InputProps): JSX.Element {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <input id={id} {...input} type={type as "number"} onInput={(event) => onInput(event.currentTarget.value)} />
    </div>
  );
}

export const named = (names: readonly string[]): [string, string][] => names.map((name) => [name, name]);

export const numberOrNone = (text: string): number | undefined => (text === "" ? undefined : Number(text));
