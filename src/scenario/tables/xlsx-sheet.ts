// The cells of one sheet of a workbook.
import { LIMITS } from "../limits.js";
import { cleanCell, UNCALCULATED, type Cell, type Grid } from "./grid.js";
import { EXCEL_1970 } from "./time/stamps.js";
import { isTrue, stringReader, TooLarge, type Attributes, type Parts } from "./xlsx-parts.js";

/** How a style shows a number. */
export type Format = "date" | "percent" | undefined;

/** What a workbook's sheets share. */
export interface Book {
  readonly parts: Parts;
  readonly strings: readonly string[];
  readonly formats: readonly Format[];
  readonly dayShift: number;
  /** It asks to be calculated when it is opened, as the workbooks that scripts write do. */
  readonly stale: boolean;
  /** It says how it was calculated, as every spreadsheet's does. */
  readonly calculated: boolean;
}

type Place = [row: number, column: number];

/** Such as B3, counted from 0. */
function placeOf(address: string): Place {
  const [, letters, digits] = /^\$?([A-Z]{1,3})\$?([1-9]\d{0,6})$/.exec(address) ?? [];
  if (!letters) throw new Error(`${address} is no cell`);
  return [Number(digits) - 1, [...letters].reduce((number, letter) => number * 26 + letter.charCodeAt(0) - 64, 0) - 1];
}

/** A time with no date is a fraction of a day, whichever year the workbook counts from. */
function dateCell(serial: number, dayShift: number): string {
  const seconds = Math.round(serial * 86_400);
  const date = new Date((seconds + (dayShift - EXCEL_1970) * 86_400) * 1000);
  if (Number.isNaN(date.getTime())) return "#DATE";
  const text = date.toISOString().slice(0, 19).replace("T", " ");
  return serial >= 0 && serial < 2 ? `${Math.floor(seconds / 3600)}${text.slice(13)}` : text;
}

function valueOf(book: Book, { t: type = "n", s: style = "0" }: Attributes, value: string): Cell {
  if (type === "e") return value || "#ERROR!";
  if (value === "") return "";
  if (type === "b") return String(isTrue(value));
  if (type === "d") return value.replace(/Z$/, "");
  if (type === "s" && book.strings[Number(value)] === undefined) throw new Error("a cell's text is missing");
  const number = type === "n" ? Number(value) : NaN;
  if (!Number.isFinite(number)) return cleanCell((type === "s" ? book.strings[Number(value)] : value).normalize("NFC"));
  return book.formats[Number(style)] === "date" ? dateCell(number, book.dayShift) : number;
}

/** Copies each merged cell down its rows, and lists what is merged across, which only a table can tell from a title. */
function mergeDown(rows: Cell[][], ranges: readonly string[]): NonNullable<Grid["merged"]> {
  const across: [number, number, number][] = [];
  let room: number = LIMITS.periods;
  for (const [[top, left], [bottom, right] = [top, left]] of ranges.map((range) => range.split(":").map(placeOf))) {
    if ((rows[top]?.[left] ?? "") === "") continue;
    for (let row = top; row <= Math.min(bottom, rows.length - 1); row++) {
      if (--room < 0) throw new TooLarge();
      rows[row][left] = rows[top][left];
      if (right > left) across.push([row, left, right]);
    }
  }
  return across;
}

export function readSheet(book: Book, path: string): Omit<Grid, "file"> {
  const sparse: Cell[][] = [];
  const [zeros, ranges, percents] = [[] as Place[], [] as string[], new Set<string>()];
  const inline = stringReader();
  let [row, column, width, formulas] = [-1, -1, 0, 0];
  let cell = { attributes: {} as Attributes, value: "", isFormula: false };
  function openCell(attributes: Attributes): void {
    [row, column] = attributes.r ? placeOf(attributes.r) : [Math.max(0, row), column + 1];
    cell = { attributes, value: "", isFormula: false };
  }
  function closeCell(): void {
    const { attributes, value, isFormula } = cell;
    const lacksResult = isFormula && value === "" && (attributes.t !== "str" || book.stale);
    const own = lacksResult ? UNCALCULATED : valueOf(book, attributes, inline.take() || value);
    if (own === "") return;
    width = Math.max(width, column + 1);
    if (Math.max(sparse.length, row + 1) * width > LIMITS.fileValues) throw new TooLarge();
    (sparse[row] ??= [])[column] = own;
    if (isFormula) formulas++;
    if (isFormula && Number(value) === 0) zeros.push([row, column]);
    if (book.formats[Number(attributes.s)] === "percent") percents.add(`${row} ${column}`);
  }
  book.parts.read(path, {
    open: {
      ...inline.open,
      row: ({ r }) => ([row, column] = r ? [placeOf(`A${r}`)[0], -1] : [row + 1, -1]),
      c: openCell,
      f: () => (cell.isFormula = true),
      mergeCell: ({ ref }) => ref && ranges.push(ref),
    },
    close: { ...inline.close, v: (text) => (cell.value = text), c: closeCell },
  });
  // A script that cannot calculate stores 0 for each formula.
  const placeholders = book.stale || (!book.calculated && zeros.length === formulas) ? zeros : [];
  for (const [down, across] of placeholders) sparse[down][across] = UNCALCULATED;
  const rows = Array.from(sparse, (cells = []) => Array.from({ length: width }, (_, k) => cells[k] ?? ""));
  const warning = "its formulas' results may be out of date, as it asks to be recalculated; open it and save it again";
  const isDoubtful = book.stale && formulas > placeholders.length;
  return { rows, merged: mergeDown(rows, ranges), percents, dayShift: book.dayShift, ...(isDoubtful && { warning }) };
}
