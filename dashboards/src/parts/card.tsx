import type { ComponentChildren, JSX } from "preact";

interface CardProps {
  readonly title: string;
  /** A sentence beside the title. */
  readonly lead?: ComponentChildren;
  readonly tools?: ComponentChildren;
  readonly children: ComponentChildren;
}

/** A titled part of a page, such as a table with its buttons. */
export function Card({ title, lead, tools, children }: CardProps): JSX.Element {
  return (
    <section class="card form" aria-label={title}>
      <div class="section flush">
        <h2>{title}</h2>
        {lead && <p>{lead}</p>}
        {tools && <div class="bar">{tools}</div>}
      </div>
      {children}
    </section>
  );
}
