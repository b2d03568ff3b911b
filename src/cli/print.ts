import Table from "cli-table3";
import { fixed } from "../base/fixed.js";

/** Users' text without the control characters that a terminal would obey. */
export function plain(text: string): string {
  return text.replace(/\p{Cc}/gu, "\uFFFD");
}

export function printJson(value: unknown): void {
  console.log(JSON.stringify(value, null, 2));
}

export function warn(message: string): void {
  console.error(`warning: ${plain(message)}`);
}

export function note(message: string): void {
  console.error(plain(message));
}

/** A gap, rounded up so that an open one never reads as zero. */
export function gapText(gap: number): string {
  return gap === 0 ? "0 (proven optimal)" : `${fixed(Math.ceil(gap * 1e5) / 1e3, 3)}%`;
}

const BORDERS = [
  "top",
  "top-mid",
  "top-left",
  "top-right",
  "bottom",
  "bottom-mid",
  "bottom-left",
  "bottom-right",
  "left",
  "left-mid",
  "mid",
  "mid-mid",
  "right",
  "right-mid",
];

/** Aligned columns: the first `textColumns` to the left, the rest to the right. */
export function table(rows: readonly (readonly string[])[], textColumns: number = 1): string {
  const layout = new Table({
    chars: { ...Object.fromEntries(BORDERS.map((border) => [border, ""])), middle: "  " },
    style: { head: [], border: [], "padding-left": 0, "padding-right": 0 },
    colAligns: rows[0].map((_, column) => (column < textColumns ? "left" : "right")),
  });
  for (const row of rows) layout.push(row.map(plain));
  return layout.toString().replace(/ +$/gm, "");
}
