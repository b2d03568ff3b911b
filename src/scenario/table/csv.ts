import { parse } from "csv-parse/sync";
import { InputError } from "../../market/input-error.js";
import { findHeader, HEADER_ROWS, type Grid, type Recognise } from "./grid.js";

/** The comma comes last, so that a lone column with decimal commas stays one column. */
const DELIMITERS = [";", "\t", "|", ","];

/** Without padding, and without the apostrophe that keeps a spreadsheet from taking text for a formula. */
const clean = (cell: string): string => cell.trim().replace(/^'(?='*[=+@-])/, "");

function split(text: string, delimiter: string): string[][] {
  const rows: string[][] = text.includes('"')
    ? parse(text, {
        delimiter,
        record_delimiter: "\n",
        relax_column_count: true,
        relax_quotes: true,
        ltrim: delimiter !== "\t",
      })
    : text.split("\n").map((line) => line.split(delimiter));
  return rows.map((cells) => cells.map(clean));
}

/** The delimiter that gives the most known headers, and then the most columns. */
function findDelimiter(text: string, recognise: Recognise): string {
  const lines = text.split("\n", HEADER_ROWS);
  const scores = DELIMITERS.map((delimiter) => {
    const rows = lines.map((line) => line.split(delimiter).map((cell) => clean(cell.replaceAll('"', ""))));
    const { index, known } = findHeader(rows, recognise);
    const width = (rows[index] ?? rows.find((cells) => cells.length > 1) ?? []).length;
    return known + width / (width + 1);
  });
  return DELIMITERS[scores.indexOf(Math.max(...scores))];
}

export function parseCsv(text: string, file: string, recognise: Recognise): Grid {
  const declared = /^"?sep=(.)"?(?=\n)/i.exec(text);
  const body = text.slice(declared?.[0].length ?? 0);
  const delimiter = declared?.[1] ?? findDelimiter(body, recognise);
  try {
    return { file, delimiter, rows: split(body, delimiter) };
  } catch (error) {
    const { records = 0 } = error as { records?: number };
    throw new InputError({
      file,
      place: `row ${records + 1}`,
      message: "a double quote is not closed",
      remedy: "Close it, and double any quote inside a value.",
    });
  }
}
