// A form whose faults are shown beside the fields that they belong to.
import { createContext, type ComponentChildren, type JSX } from "preact";
import { useContext, useEffect, useRef, useState } from "preact/hooks";
import { useAction } from "../feed/request.js";
import { Failure } from "../parts/notice.js";

/** What is wrong with each field, by its `name`. */
const Faults = createContext<Readonly<Record<string, string>>>({});

/** What to put on a field, and what to put under it. */
export function useFault(name: string | undefined, label: string): [attributes: object, message: JSX.Element | false] {
  const faults = useContext(Faults);
  const fault = name === undefined ? undefined : faults[name];
  return [
    { "data-field": name, ...(fault && { "aria-invalid": true, "aria-describedby": `fault-${name}` }) },
    fault !== undefined && (
      <small class="fault" id={`fault-${name}`} role="alert">
        {label}: {fault}
      </small>
    ),
  ];
}

interface FormProps {
  readonly label: string;
  /** `button` is the name of the one that was pressed. */
  submit(button: string | undefined): Promise<unknown>;
  buttons(busy: boolean): ComponentChildren;
  readonly children: ComponentChildren;
}

/** A browser reports half a date, or letters in a number, as an empty field. */
function checkTyped(form: HTMLFormElement): void {
  const unread = [...form.querySelectorAll("input")].filter(({ validity }) => validity.badInput);
  const fields = Object.fromEntries(
    unread.map(({ dataset, type }) => [dataset.field, `this is not a whole ${type === "date" ? "date" : "figure"}.`]),
  );
  if (unread.length > 0) throw Object.assign(new Error("A field could not be read."), { fields });
}

export function Form({ label, submit, buttons, children }: FormProps): JSX.Element {
  const { act, busy, error, fields } = useAction();
  const form = useRef<HTMLFormElement>(null);
  const [shown, setShown] = useState<readonly (string | undefined)[]>([]);
  useEffect(() => {
    const first = form.current!.querySelector<HTMLElement>("[aria-invalid]");
    first?.closest("details")?.setAttribute("open", "");
    first?.focus();
  }, [fields]);
  const send = (event: SubmitEvent): void => {
    event.preventDefault();
    setShown([...form.current!.querySelectorAll<HTMLElement>("[data-field]")].map(({ dataset }) => dataset.field));
    act(async () => {
      checkTyped(form.current!);
      await submit(event.submitter?.getAttribute("name") ?? undefined);
    });
  };
  const placed = fields !== undefined && Object.keys(fields).every((name) => shown.includes(name));
  return (
    <form ref={form} class="card form" noValidate onSubmit={send} aria-label={label}>
      <Faults.Provider value={fields ?? {}}>{children}</Faults.Provider>
      <div class="bar">{buttons(busy)}</div>
      {!placed && <Failure error={error} />}
    </form>
  );
}

/** A form's values, and for each key the props that tie a field to it. */
export function useValues<Values extends object>(
  initial: Values,
): [
  Values,
  <Key extends keyof Values & string>(
    key: Key,
  ) => { name: Key; value: Values[Key]; onChange(value: Values[Key]): void },
] {
  const [values, setValues] = useState(initial);
  return [
    values,
    (name) => ({ name, value: values[name], onChange: (value) => setValues((now) => ({ ...now, [name]: value })) }),
  ];
}
