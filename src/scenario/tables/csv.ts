import { parse } from "../../bundled/csv.js";
import { InputError } from "../../base/input-error.js";
import { LIMITS } from "../limits.js";
import { cleanCell, findHeader, HEADER_ROWS, type Grid, type Recognise } from "./grid.js";

/** The comma comes last, so that a lone column with decimal commas stays one column. */
const DELIMITERS = [";", "\t", "|", ","];

function split(text: string, delimiter: string): string[][] {
  if (!text.includes('"')) return text.split("\n").map((line) => line.split(delimiter).map(cleanCell));
  const rows: string[][] = parse(text, {
    delimiter,
    record_delimiter: "\n",
    relax_column_count: true,
    relax_quotes: true,
    trim: true,
  });
  return rows.map((cells) => cells.map(cleanCell));
}

/** Before the text is split, which takes many times its size. */
function checkSize(text: string, file: string): void {
  const count = (mark: string, most: number): number => {
    let found = 0;
    for (let at = text.indexOf(mark); at >= 0 && found <= most; at = text.indexOf(mark, at + 1)) found++;
    return found;
  };
  const limits = [
    ["\n", 2 * LIMITS.periods, "rows"] as const,
    ...DELIMITERS.map((mark) => [mark, LIMITS.fileValues, "values"] as const),
  ];
  const [, most, what] = limits.find(([mark, limit]) => count(mark, limit) > limit) ?? [];
  if (most)
    throw new InputError({
      file,
      message: `has more than the limit of ${most} ${what}`,
      remedy: "Use fewer days or series.",
    });
}

/** The delimiter that gives the most known headers, and then the most columns. */
function findDelimiter(text: string, recognise: Recognise): string {
  const lines = text.slice(0, 2 ** 21).split("\n", HEADER_ROWS);
  const scores = DELIMITERS.map((delimiter) => {
    const rows = lines.map((line) => line.split(delimiter).map((cell) => cleanCell(cell.replaceAll('"', ""))));
    const { index, known } = findHeader(rows, recognise);
    const width = (rows[index] ?? rows.find((cells) => cells.length > 1) ?? []).length;
    return known + width / (width + 1);
  });
  return DELIMITERS[scores.indexOf(Math.max(...scores))];
}

export function parseCsv(text: string, file: string, recognise: Recognise): Grid {
  checkSize(text, file);
  const declared = /^"?sep=([^"\n])"?(?=\n)/i.exec(text);
  const body = text.slice(declared?.[0].length ?? 0);
  const delimiter = declared?.[1] ?? findDelimiter(body, recognise);
  try {
    return { file, delimiter, rows: split(body, delimiter) };
  } catch (error) {
    const { records = 0 } = error as { records?: number };
    throw new InputError({
      file,
      place: `row ${records + 1}`,
      message: "a double quote is not closed, or is out of place",
      remedy: "Close it, and double any quote inside a value.",
    });
  }
}
