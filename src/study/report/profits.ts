import type { Range } from "../range.js";
import { figureCell, html, htmlTable, type Html } from "./html.js";
import { rangeText, type MoneyWriter } from "./wording.js";

export interface ProfitColumn {
  readonly name: string;
  /** By owner, or by technology. */
  readonly profits: Readonly<Record<string, Range>>;
}

const MOST_ROWS = 12;

/** More designs than this do not fit across a page, so the rest go on in another table. */
const MOST_COLUMNS = 7;

/** A row for each of the owners or technologies with the most at stake, and a column for each design. */
export function profitTable(heading: string, columns: readonly ProfitColumn[], money: MoneyWriter): Html {
  const of = ({ profits }: ProfitColumn, name: string): Range | false => Object.hasOwn(profits, name) && profits[name];
  const stake = (name: string): number =>
    Math.max(...columns.map((column) => Math.abs((of(column, name) || { value: 0 }).value)));
  const names = [...new Set(columns.flatMap(({ profits }) => Object.keys(profits)))].sort(
    (a, b) => stake(b) - stake(a),
  );
  const write = (value: number): string => money(value, { short: true });
  const cell = (range: Range | false): Html | string =>
    range ? figureCell(write(range.value), [rangeText(range, write)]) : "-";
  const width = Math.ceil(columns.length / Math.ceil(columns.length / MOST_COLUMNS));
  const parts = columns.flatMap((_, k) => (k % width === 0 ? [columns.slice(k, k + width)] : []));
  return html`${parts.map((part) =>
    htmlTable(
      [heading, ...part.map(({ name }) => name)],
      names.slice(0, MOST_ROWS).map((name) => [name, ...part.map((column) => cell(of(column, name)))]),
    ),
  )}${
    names.length > MOST_ROWS &&
    html`<p class="note">These are the ${MOST_ROWS} largest of ${names.length}. The JSON record has them all.</p>`
  }`;
}
