import type { ComponentChildren, JSX } from "preact";
import { useEffect } from "preact/hooks";
import type { Design } from "../../../src/feed/protocol.js";

interface HeadingProps {
  readonly title: string;
  /** The views above this one. */
  readonly trail?: readonly (readonly [text: string, href: string])[];
  readonly design?: Partial<Design>;
  readonly children?: ComponentChildren;
}

export function useTitle(title: string): void {
  useEffect(() => void (document.title = `${title} · Uplift Lab`), [title]);
}

export function Heading({ title, trail = [], design = {}, children }: HeadingProps): JSX.Element {
  useTitle([title, ...trail.map(([text]) => text).reverse()].join(" · "));
  const chips = (["pricing", "payment", "strategy", "seed"] as const).filter((key) => design[key] !== undefined);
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
              {key} <b>{design[key]}</b>
            </li>
          ))}
        </ul>
      </div>
      <div class="bar">{children}</div>
    </div>
  );
}
