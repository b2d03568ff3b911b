import type { ComponentChildren, JSX } from "preact";
import { useId } from "preact/hooks";
import type { Option } from "../../../src/feed/protocol.js";
import { useFault } from "./form.js";

interface ChoiceProps<Value extends string> {
  readonly label: string;
  /** In a form, the request's field that it fills. */
  readonly name?: string;
  readonly value: Value;
  readonly options: readonly (readonly [value: Value, text: ComponentChildren])[];
  onChange(value: Value): void;
}

export function Select<Value extends string>({
  label,
  name,
  value,
  options,
  onChange,
  hint,
}: ChoiceProps<Value> & { readonly hint?: string }): JSX.Element {
  const id = useId();
  const [marks, fault] = useFault(name, label);
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <select id={id} {...marks} value={value} onChange={(event) => onChange(event.currentTarget.value as Value)}>
        {options.map(([own, text]) => (
          <option value={own}>{text}</option>
        ))}
      </select>
      {fault || (hint && <small>{hint}</small>)}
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
  name: string;
  options: readonly Option[];
  value: readonly string[];
  onChange(value: string[]): void;
}): JSX.Element {
  const { label, options, value, onChange } = props;
  const [marks, fault] = useFault(props.name, label);
  // The boxes themselves are read, since two can change before the form is drawn again.
  const read = (group: HTMLElement): void =>
    onChange([...group.querySelectorAll<HTMLInputElement>("input:checked")].map((box) => box.value));
  return (
    <div class="pills" role="group" aria-label={label} tabIndex={-1} {...marks} onChange={(e) => read(e.currentTarget)}>
      <span>{label}</span>
      {options.map(({ name, summary }) => (
        <label key={name} title={summary}>
          <input type="checkbox" value={name} checked={value.includes(name)} />
          {name}
        </label>
      ))}
      {fault}
    </div>
  );
}

interface InputProps {
  readonly label: string;
  readonly name?: string;
  readonly value: string;
  readonly type?: "number" | "date" | "text";
  readonly min?: number;
  readonly max?: number;
  readonly step?: "any";
  readonly placeholder?: string;
  readonly hint?: string;
  onChange(value: string): void;
}

export function Input({ label, name, hint, onChange, type = "number", ...input }: InputProps): JSX.Element {
  const id = useId();
  const [marks, fault] = useFault(name, label);
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <input id={id} {...input} {...marks} type={type as "number"} onInput={(e) => onChange(e.currentTarget.value)} />
      {fault || (hint && <small>{hint}</small>)}
    </div>
  );
}

export const named = (names: readonly string[]): [string, string][] => names.map((name) => [name, name]);

export const numberOrNone = (text: string): number | undefined => (text === "" ? undefined : Number(text));
