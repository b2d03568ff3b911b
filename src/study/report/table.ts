// A table as text, for the terminal and a report to lay out.
import { isResolved, isSame, type Difference } from "../resolved.js";
import { figureCell, html, htmlTable, type Html } from "./html.js";
import { rangeText } from "./wording.js";

export interface Entry {
  readonly text: string;
  /** Its range, its interval, and what may be concluded. */
  readonly asides?: readonly string[];
  /** Set only by a resolved difference. */
  readonly tone?: "good" | "bad";
}

export interface TextTable {
  readonly title: string;
  readonly head: readonly string[];
  readonly rows: readonly (readonly Entry[])[];
  readonly textColumns: number;
}

export function entry(
  text: string,
  asides: readonly (string | false | null | undefined)[],
  tone?: Entry["tone"],
): Entry {
  return { text, asides: asides.filter((aside): aside is string => !!aside), ...(tone && { tone }) };
}

export function toneOf(difference: Difference | null | undefined, moreIsBetter: boolean = false): Entry["tone"] {
  return isResolved(difference) ? (difference.mean > 0 === moreIsBetter ? "good" : "bad") : undefined;
}

/** A difference with its range, its interval and whether it is resolved. `write` takes whether to write a plus sign. */
export function differenceEntry(
  difference: Difference,
  write: (value: number, signed: boolean) => string,
  { share, moreIsBetter }: { share?: string; moreIsBetter?: boolean } = {},
): Entry {
  if (isSame(difference)) return { text: "same" };
  const { mean, margin, resolved } = difference;
  return entry(
    `${write(mean, true)}${share ? ` (${share})` : ""}`,
    [
      rangeText(difference, (value) => write(value, true)),
      margin !== null && `±${write(margin, false)}`,
      resolved ? "resolved" : resolved === null ? "untested" : "unresolved",
    ],
    toneOf(difference, moreIsBetter),
  );
}

export function tableMarkup({ head, rows, textColumns }: TextTable): Html {
  const cells = rows.map((row) =>
    row.map(({ text, asides = [], tone }, k) =>
      k < textColumns
        ? html`${text}${asides.map((aside) => html`<small>${aside}</small>`)}`
        : figureCell(text, asides, tone),
    ),
  );
  return htmlTable(head, cells, textColumns);
}

export function titledTable(table: TextTable): Html {
  return html`<h3>${table.title}</h3>
    ${tableMarkup(table)}`;
}
