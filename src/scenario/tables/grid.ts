import { LIMITS } from "../limits.js";

/** Text files hold only strings. A workbook also has numbers, and its dates arrive as `YYYY-MM-DD HH:MM:SS`. */
export type Cell = string | number;

/** A CSV file or a sheet, with every row in its place: `rows[0]` is the spreadsheet's row 1. */
export interface Grid {
  readonly file: string;
  readonly sheet?: string;
  /** Of a text file. */
  readonly delimiter?: string;
  readonly rows: readonly (readonly Cell[])[];
  /** The days to add to a sheet's day numbers, where they count from 1904. */
  readonly dayShift?: number;
  /** Each stretch of a sheet's row that is merged into its first cell. */
  readonly merged?: readonly (readonly [row: number, first: number, last: number])[];
  /** The cells that a sheet shows as percentages, each as "row column", counted from 0. */
  readonly percents?: ReadonlySet<string>;
  readonly warning?: string;
}

/** What stands in a cell whose formula has no stored result. */
export const UNCALCULATED = "#UNCALCULATED";

export const isFailedFormula = (cell?: Cell): boolean => /^#(N\/A|UNCALCULATED|[A-Z/\d]+[!?])$/.test(`${cell}`);

/** With plain spaces and no padding, and without the apostrophe that keeps a spreadsheet from running text as a formula. */
export function cleanCell(text: string): string {
  if (/^[\w.:-]*$/.test(text)) return text;
  return text
    .replace(/[\u200B\uFEFF]/g, "")
    .replace(/\p{Zs}/gu, " ")
    .trim()
    .replace(/^'(?='*[=+@-])/, "");
}

/** Whether a header is one that the table should have. */
export type Recognise = (header: string) => boolean;

/** How far down a header is looked for. */
export const HEADER_ROWS = 100;

/** Recognising is slow, and most of the cells tried are fractions, or whole rows of numbers left unsplit. */
const mayBeHeader = (cell: string): boolean => cell !== "" && !/^(\d+\.\d{3,}|[\d.,;\t|-]{20,})$/.test(cell);

/** The row that has the most known headers, and how many it has. Rows above it are titles. */
export function findHeader(rows: Grid["rows"], recognise: Recognise): { index: number; known: number } {
  let best = { index: -1, known: 0 };
  let dataRows = 0;
  for (const [index, cells] of rows.slice(0, HEADER_ROWS).entries()) {
    const known = cells
      .slice(0, LIMITS.columns)
      .filter((cell) => mayBeHeader(String(cell)) && recognise(String(cell))).length;
    // A title such as "Demand" can tie with the header below it.
    if (known > best.known || (known > 0 && known === best.known && dataRows === 0))
      [best, dataRows] = [{ index, known }, 0];
    else if (cells.some((cell) => /^[^\p{L}]*\d/u.test(String(cell))) && ++dataRows > 10 && best.known > 1) break;
  }
  return best;
}
