import type { ComponentChildren, JSX } from "preact";

interface FactsProps {
  readonly facts: readonly (readonly [label: string, text: ComponentChildren])[];
  /** The values are phrases, which need more room and less weight than figures. */
  readonly words?: boolean;
}

/** Labelled values, in as many columns as fit. */
export function Facts({ facts, words }: FactsProps): JSX.Element {
  return (
    <dl class={words ? "facts words" : "facts"}>
      {facts.map(([label, text]) => (
        <div>
          <dt>{label}</dt>
          <dd>{text}</dd>
        </div>
      ))}
    </dl>
  );
}
