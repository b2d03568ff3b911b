import { parse } from "../../bundled/csv.js";
import { InputError } from "../../base/input-error.js";
import { LIMITS } from "../limits.js";
import { cleanCell, findHeader, HEADER_ROWS, type Grid, type Recognise } from "./grid.js";

/** The comma comes last, so that a lone column with decimal commas stays one column. */
const DELIMITERS = [";", "\t", "|", ","];

/** How a text's values are laid out: its delimiter, and the line and width of its header. */
interface Dialect {
  readonly delimiter: string;
  readonly headerLine: number;
  readonly width: number;
}

/** Nothing if a quote is not closed or, where padding is trimmed, is followed by more of its value. */
function tryParse(text: string, delimiter: string, trim = true): string[][] | undefined {
  try {
    return parse(text, { delimiter, record_delimiter: "\n", relax_column_count: true, relax_quotes: true, trim });
  } catch {
    return undefined;
  }
}

/** A line whose quotes are not all CSV's own. A row of data must still come out as wide as its header. */
function splitLoosely(line: string, { delimiter, width }: Dialect, isData: boolean): string[] | undefined {
  const readings = [
    /^".*"$/.test(line) ? line.slice(1, -1).split(`"${delimiter}"`) : undefined,
    tryParse(line, delimiter, false)?.[0].map((cell) => cell.replace(/^"(.*".*)"$/, "$1")),
    tryParse(`${line}"`, delimiter)?.[0],
  ];
  const fitting = readings.find((cells) => cells?.length === width);
  return fitting ?? (isData && line.includes(delimiter) ? undefined : line.split(delimiter));
}

/** How many lines a quoted value may span, in a file that also has stray quotes. */
const LONGEST_VALUE = 20;

/** Record by record, so that a stray quote in a title, a comment or a note spoils nothing else. */
function splitByLine(text: string, file: string, dialect: Dialect): string[][] {
  const { delimiter, headerLine } = dialect;
  const lines = text.split("\n");
  const rows: string[][] = [];
  for (let i = 0; i < lines.length; i++) {
    const line = lines[i];
    const isData = i >= headerLine && !line.startsWith("#");
    let cells = line.includes('"') ? tryParse(line, delimiter)?.[0] : line.split(delimiter);
    const more = cells || !isData ? -1 : lines.slice(i + 1, i + LONGEST_VALUE).findIndex((next) => next.includes('"'));
    const longer = more < 0 ? undefined : tryParse(lines.slice(i, i + more + 2).join("\n"), delimiter);
    if (longer?.length === 1) [cells, i] = [longer[0], i + more + 1];
    cells ??= line.startsWith("#") ? [line] : splitLoosely(line, dialect, isData);
    if (!cells) {
      throw new InputError({
        file,
        place: `row ${rows.length + 1}`,
        message: "a double quote is not closed, or is out of place",
        remedy: "Close it, and double any quote inside a value.",
      });
    }
    rows.push(cells);
  }
  return rows;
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
function findDialect(text: string, delimiters: readonly string[], recognise: Recognise): Dialect {
  const lines = text.slice(0, 2 ** 21).split("\n", HEADER_ROWS);
  const dialects = delimiters.map((delimiter) => {
    const unquoted = (line: string): string =>
      line.replace(/"([^"]*)"/g, (_, inner) => inner.replaceAll(delimiter, " "));
    const rows = lines.map((line) => unquoted(line).split(delimiter).map(cleanCell));
    const { index, known } = findHeader(rows, recognise);
    const width = (rows[index] ?? rows.find((cells) => cells.length > 1) ?? []).length;
    return { delimiter, headerLine: index, width, score: known + width / (width + 1) };
  });
  return dialects.reduce((best, dialect) => (dialect.score > best.score ? dialect : best));
}

export function parseCsv(text: string, file: string, recognise: Recognise): Grid {
  checkSize(text, file);
  const declared = /^"?sep=([^"\n])"?(?=\n)/i.exec(text);
  const body = text.slice(declared?.[0].length ?? 0);
  const dialect = findDialect(body, declared ? [declared[1]] : DELIMITERS, recognise);
  const { delimiter } = dialect;
  // A quote that opens in a comment must not take in the rows below it.
  const isRegular = body.includes('"') && !/^#.*"/m.test(body);
  const rows = (isRegular && tryParse(body, delimiter)) || splitByLine(body, file, dialect);
  return { file, delimiter, rows: rows.map((cells) => cells.map(cleanCell)) };
}
