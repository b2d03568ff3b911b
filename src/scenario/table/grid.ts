/** Text files hold only strings. A workbook also has numbers, and its dates arrive as `YYYY-MM-DD HH:MM:SS`. */
export type Cell = string | number;

/** A CSV file or a sheet, with every row in its place: `rows[0]` is the spreadsheet's row 1. */
export interface Grid {
  readonly file: string;
  readonly sheet?: string;
  /** Of a text file. */
  readonly delimiter?: string;
  readonly rows: readonly (readonly Cell[])[];
}

/** Whether a header is one that the table should have. */
export type Recognise = (header: string) => boolean;

/** How far down a header is looked for. */
export const HEADER_ROWS = 100;

/** The row that has the most known headers, and how many it has. Rows above it are titles. */
export function findHeader(rows: Grid["rows"], recognise: Recognise): { index: number; known: number } {
  const best = { index: -1, known: 0 };
  let dataSeen = false;
  rows.slice(0, HEADER_ROWS).forEach((cells, index) => {
    const known = cells.filter((cell) => cell !== "" && recognise(String(cell))).length;
    // A title such as "Demand" can tie with the header below it.
    if (known > best.known || (known > 0 && known === best.known && !dataSeen)) {
      Object.assign(best, { index, known });
      dataSeen = false;
    } else if (cells.some((cell) => /^[^\p{L}]*\d/u.test(String(cell)))) dataSeen = true;
  });
  return best;
}
