import { InputError } from "../../base/input-error.js";
import { LIMITS } from "../limits.js";
import { show } from "../problems.js";
import { readBytes } from "../text.js";
import type { Grid } from "./grid.js";
import { isTrue, Parts, stringReader, TooLarge, type Attributes } from "./xlsx-parts.js";
import { readSheet, type Book, type Format } from "./xlsx-sheet.js";

const DAYS_FROM_1900_TO_1904 = 1462;

/** The built-in number formats that show a date or a time, as ranges of their numbers. */
const DATE_FORMATS = [
  [14, 22],
  [27, 36],
  [45, 47],
  [50, 58],
  [71, 81],
];

function formatOf(id: number, code?: string): Format {
  if (code === undefined) {
    if (DATE_FORMATS.some(([first, last]) => id >= first && id <= last)) return "date";
    return id === 9 || id === 10 ? "percent" : undefined;
  }
  const symbols = code.slice(0, 300).replace(/"[^"]*"|[\\_*].|\[(?!h+\])[^\]]*\]/gi, "");
  // A format with a place for digits is a number's, even if it spells out a measure such as MW.
  if (/[ydhms]/i.test(symbols) && !/[#0?]|general/i.test(symbols.replace(/s\.0+/i, "s"))) return "date";
  return symbols.includes("%") ? "percent" : undefined;
}

function readFormats(parts: Parts, path: string): Format[] {
  const [codes, ids] = [new Map<number, string | undefined>(), [] as number[]];
  let section = "";
  parts.read(path, {
    open: {
      ...Object.fromEntries(
        ["numFmts", "cellXfs", "cellStyleXfs", "dxfs"].map((name) => [name, () => (section = name)]),
      ),
      numFmt: ({ numFmtId, formatCode }) => section === "numFmts" && codes.set(Number(numFmtId), formatCode),
      xf: ({ numFmtId }) => section === "cellXfs" && ids.push(Number(numFmtId)),
    },
  });
  return ids.map((id) => formatOf(id, codes.get(id)));
}

function readStrings(parts: Parts, path: string): string[] {
  const strings: string[] = [];
  const { open, close, take } = stringReader();
  parts.read(path, { open, close: { ...close, si: () => strings.push(take()) } });
  return strings;
}

function readSheets(parts: Parts, file: string): Grid[] {
  const main = "xl/workbook.xml";
  const sheets: Attributes[] = [];
  let [date1904, calculation] = [false, undefined as Attributes | undefined];
  parts.read(main, {
    open: {
      workbookPr: (attributes) => (date1904 ||= isTrue(attributes.date1904)),
      calcPr: (attributes) => (calculation = attributes),
      sheet: (attributes) => sheets.push(attributes),
    },
  });
  const links = parts.linksOf(main);
  const [strings, styles] = ["sharedStrings", "styles"].map((kind) =>
    links.find(({ type, path }) => type === kind && parts.has(path)),
  );
  const book: Book = {
    parts,
    strings: strings ? readStrings(parts, strings.path) : [],
    formats: styles ? readFormats(parts, styles.path) : [],
    dayShift: date1904 ? DAYS_FROM_1900_TO_1904 : 0,
    stale: isTrue(calculation?.fullCalcOnLoad),
    calculated: calculation !== undefined,
  };
  const worksheets = new Map(links.filter(({ type }) => type === "worksheet").map(({ id, path }) => [id, path]));
  const read = new Set<string>();
  let room: number = LIMITS.fileValues;
  return sheets.flatMap((sheet) => {
    const path = worksheets.get(Object.entries(sheet).find(([key]) => key.endsWith(":id"))?.[1]);
    if (!path || read.has(path)) return [];
    read.add(path);
    const grid = { file, sheet: sheet.name ?? "", ...readSheet(book, path) };
    room -= grid.rows.length * (grid.rows[0]?.length ?? 0);
    if (room < 0) throw new TooLarge();
    return [grid];
  });
}

export async function readWorkbook(file: string): Promise<Grid[]> {
  const bytes = await readBytes(file);
  try {
    return readSheets(new Parts(bytes), file);
  } catch (error) {
    if (error instanceof TooLarge) {
      throw new InputError({
        file,
        message: `unpacks to more than the limit of ${LIMITS.fileBytes / 2 ** 20} MB or ${LIMITS.fileValues} cells`,
        remedy: "Delete unused rows, columns and sheets, or save the tables as CSV.",
      });
    }
    const remedy = "Save it as .xlsx with no password, or as CSV.";
    throw new InputError({ file, message: `cannot be read as a workbook: ${show((error as Error).message)}`, remedy });
  }
}
