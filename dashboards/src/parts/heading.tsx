import type { ComponentChildren, JSX } from "preact";
import { useEffect } from "preact/hooks";
import type { RunInfo } from "../../../src/feed/protocol.js";

interface HeadingProps {
  readonly title: string;
  /** The views above this one. */
  readonly trail?: readonly (readonly [text: string, href: string])[];
  readonly design?: Partial<RunInfo>;
  readonly children?: ComponentChildren;
}

/** Some units may use another strategy than the run's own. */
export const strategyText = ({ strategy, assigned = [] }: Partial<RunInfo>): string =>
  [strategy, ...assigned.filter((own) => own !== strategy).map((own) => `some ${own}`)].join(", ");

/** The run's id, or for the served folder, which has none, what tells it from another. */
export const runName = ({ id, scenario, pricing, payment }: RunInfo): string =>
  id === "~" ? `${scenario} ${pricing} ${payment}` : id;

export function useTitle(title: string): void {
  useEffect(() => void (document.title = `${title} · Uplift Lab`), [title]);
}

export function Heading({ title, trail = [], design = {}, children }: HeadingProps): JSX.Element {
  useTitle([title, ...trail.map(([text]) => text).reverse()].join(" · "));
  const chips = (["rulebook", "pricing", "payment", "strategy", "seed"] as const).filter(
    (key) => design[key] !== undefined,
  );
  return (
    <div class="heading">
      <div class="titles">
        <h1>
          {trail.map(([text, href]) => (
            <>
              <a href={href}>{text}</a>
              <span aria-hidden="true"> / </span>
            </>
          ))}
          {title}
        </h1>
        <ul class="chips">
          {chips.map((key) => (
            <li>
              {key} <b>{key === "strategy" ? strategyText(design) : design[key]}</b>
            </li>
          ))}
        </ul>
      </div>
      <div class="bar">{children}</div>
    </div>
  );
}
