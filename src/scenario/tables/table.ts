import { basename } from "node:path";
import { InputError, type Problem } from "../../base/input-error.js";
import { LIMITS } from "../limits.js";
import { show, type Problems } from "../problems.js";
import { isRelative, unknownColumnAdvice } from "./advice.js";
import { findHeader, isFailedFormula, type Cell, type Grid, type Recognise } from "./grid.js";
import { headerKey, type Match, type Vocabulary } from "./headers.js";
import { filled, isComment, isMarked, isMeasures, isRemarks, withMeasure } from "./layout.js";
import { looksDated, type DateOrder } from "./time/stamps.js";
import type { Zone } from "./time/zones.js";
import { yesOrNo } from "./yes-no.js";

/** What a user can say about a table that does not explain itself. */
export interface TableOptions {
  /** From a header to the name that it stands for, or to "ignore". */
  readonly columns?: Readonly<Record<string, string>>;
  readonly decimal?: "point" | "comma";
  readonly dateOrder?: DateOrder;
  readonly timestamps?: "beginning" | "ending";
}

/** What the tables of one source share while they are read. */
export interface Reading {
  readonly problems: Problems;
  readonly notes: string[];
  /** The zone of times that give no offset. */
  readonly timeZone?: Zone;
}

export interface TableSetup extends TableOptions {
  /** The scenario file's key for the table, if the options can be set there. */
  readonly key?: string;
}

export interface Row {
  /** As a spreadsheet numbers it. */
  readonly number: number;
  readonly cells: readonly Cell[];
  /** Where a cell came from another column than the one that it is now in, that column's header. */
  readonly headers?: Readonly<Record<number, string>>;
}

export interface Column {
  readonly index: number;
  /** As the file has it. */
  readonly header: string;
  /** After the user's renaming. */
  readonly name: string;
}

export function renamer({ columns = {} }: TableOptions): (header: string) => string {
  const byKey = new Map(Object.entries(columns).map(([header, name]) => [headerKey(header), name]));
  return (header) => (Object.hasOwn(columns, header) ? columns[header] : (byKey.get(headerKey(header)) ?? header));
}

/** A grid's header and data, without titles, comments, empty rows and ignored columns. */
export class Table {
  columns: Column[] = [];
  rows: Row[] = [];
  readonly headerRow: Row;

  constructor(
    readonly grid: Grid,
    recognise: Recognise,
    readonly setup: TableSetup,
    readonly reading: Reading,
  ) {
    const rename = renamer(setup);
    const found = findHeader(grid.rows, (header) => recognise(rename(header))).index;
    const index = found >= 0 ? found : grid.rows.findIndex((cells) => filled(cells) > 0);
    if (index < 0) throw new InputError({ ...this.at(), message: "is empty", remedy: "Add a header row and data." });
    if (grid.rows[index].length > LIMITS.columns) {
      const message = `has ${grid.rows[index].length} columns, and the limit is ${LIMITS.columns}`;
      throw new InputError({ ...this.at(), message, remedy: "Check that each row is on a line of its own." });
    }
    this.headerRow = { number: index + 1, cells: grid.rows[index] };
    const titles = grid.rows.slice(0, index);
    if (titles.some((cells) => filled(cells) > 1 && cells.some((cell) => /^[\d.,]+$/.test(`${cell}`)))) {
      this.note(`the header is in row ${index + 1}, so the numbers above it were not read`);
    }
    let headers = this.headerRow.cells.map(String);
    grid.rows.forEach((cells, i) => {
      if (i <= index || filled(cells) === 0 || isComment(cells)) return;
      if (!this.headerRow.cells.every((header, k) => header === cells[k])) this.rows.push({ number: i + 1, cells });
    });
    const marked = this.rows.find(({ cells }) => isMarked(cells));
    if (marked) this.note(`row ${marked.number} begins with #, but is read as data, as a comment fills only one cell`);
    if (this.rows.length > 1 && isMeasures(this.rows[0].cells)) {
      const { cells } = this.rows.shift()!;
      headers = headers.map((header, k) => withMeasure(header, String(cells[k] ?? ""), recognise));
    }
    // pandas leaves its index without a header.
    if (headers[0] === "" && looksDated(this.rows[0]?.cells[0])) headers[0] = "time";
    headers.forEach((header, k) => {
      const name = rename(header);
      const ignored = name === "" || name === "ignore" || (!recognise(name) && isRemarks(name));
      if (!ignored) this.columns.push({ index: k, header, name });
    });
    this.checkWidths(headers);
    this.spreadMerged();
    if (grid.warning) this.note(grid.warning);
  }

  /** The file, and the sheet if it has any. */
  get name(): string {
    const { file, sheet } = this.grid;
    return sheet ? `sheet ${show(sheet)} of ${basename(file)}` : basename(file);
  }

  /** A value that is merged across columns holds in each. A heading that fills its row alone is no value. */
  private spreadMerged(): void {
    const places = new Map(this.grid.merged?.length ? this.rows.map(({ number }, i) => [number - 1, i]) : []);
    let noted = false;
    for (const [at, first, last] of this.grid.merged ?? []) {
      const row = this.rows[places.get(at) ?? -1];
      const under =
        row && filled(row.cells) > 1 ? this.columns.filter(({ index }) => index > first && index <= last) : [];
      if (under.length === 0 || row.cells[first] === "") continue;
      const cells = [...row.cells];
      for (const { index } of under) cells[index] = cells[first];
      this.rows[places.get(at)!] = { ...row, cells };
      if (!noted) this.note(`a cell merged across columns, as in row ${row.number}, gives its value to each of them`);
      noted = true;
    }
  }

  /** A value with no header above it usually means that a delimiter inside a value has shifted the row. */
  private checkWidths(headers: readonly string[]): void {
    const counts = (origin: number): boolean => this.rows.every(({ cells }, i) => `${cells[0]}` === `${i + origin}`);
    const numbered = headers[0] === "" && (counts(0) || counts(1));
    const even = this.rows.every(({ cells }) => cells.length === this.rows[0].cells.length);
    const before = this.reading.problems.count;
    for (const row of this.rows) {
      const stray = row.cells.findIndex((cell, k) => cell !== "" && !headers[k] && !(numbered && k === 0));
      if (stray < 0 && (even || row.cells.length <= headers.length)) continue;
      const message =
        stray < 0
          ? `has ${row.cells.length} values under ${headers.length} headers`
          : `${show(row.cells[stray])} in column ${stray + 1} has no header`;
      this.report(row, undefined, message, "Name or clear that column, and quote any value that holds the delimiter.");
    }
    if (this.reading.problems.count > before) throw new InputError([]);
  }

  at(row?: Row, column?: Column): Pick<Problem, "file" | "place"> {
    const { file, sheet } = this.grid;
    const parts = [
      sheet && `sheet ${show(sheet)}`,
      row && `row ${row.number}`,
      column && `column ${show(row?.headers?.[column.index] ?? column.header)}`,
    ];
    return { file, place: parts.filter(Boolean).join(", ") || undefined };
  }

  report(row: Row | undefined, column: Column | undefined, message: string, remedy: string): void {
    const cell = row?.cells[column?.index ?? -1];
    if (isFailedFormula(cell)) {
      message = `${show(cell)} is a formula with no result`;
      remedy = "Open the workbook in a spreadsheet, correct or recalculate it, and save it again.";
    }
    const kind = JSON.stringify([this.grid.file, this.grid.sheet, column?.index, remedy]);
    this.reading.problems.add({ ...this.at(row, column), message, remedy }, kind);
  }

  note(message: string): void {
    const { file, place } = this.at();
    this.reading.notes.push(`${[file, place].filter(Boolean).join(", ")}: ${message}.`);
  }

  /** The remedy that sets one of the table's options, or `otherwise` where there is no place to set it. */
  setRemedy(option: string, otherwise: string): string {
    const { key } = this.setup;
    return key ? `In scenario.yaml, set ${option} under ${key}, beside its file.` : otherwise;
  }

  /** The columns that the vocabulary knows. The others, and repeated ones, are reported unless `lenient`. */
  match<Target>(vocabulary: Vocabulary<Target>, columns = this.columns, lenient = false): (Column & Match<Target>)[] {
    const matched = new Map<Target, Column & Match<Target>>();
    for (const column of columns) {
      const match = vocabulary.match(column.name);
      const earlier = match && matched.get(match.target);
      if (earlier) {
        const remedy = "Keep the one that should count. If they are parts of one figure, give their sum.";
        this.report(this.headerRow, column, `says the same as column ${show(earlier.header)}`, remedy);
      } else if (match) matched.set(match.target, { ...column, ...this.converting(vocabulary, column, match) });
      else if (!lenient) this.reportUnknown(column, vocabulary);
    }
    return [...matched.values()];
  }

  /** A renamed column keeps the measure in its own header, unless its new name has one in brackets. */
  private converting<Target>(
    vocabulary: Vocabulary<Target>,
    { header, name }: Column,
    match: Match<Target>,
  ): Match<Target> {
    if (name === header || /[([]/.test(name)) return match;
    const own = vocabulary.inMeasureOf(header, match);
    const { label } = vocabulary.terms.get(match.target)!.measure;
    const isForeign = isRelative(header) || /[([][^)\]]*(\/|k\p{Sc}|¢|\b([kmg]wh?|mins?|days?)\b)/iu.test(header);
    if (!own && isForeign && label)
      this.note(`column ${show(header)} is read in ${label}, though its header names another measure`);
    return own && (own.factor !== 1 || match.factor === 1) ? own : match;
  }

  private reportUnknown<Target>(column: Column, vocabulary: Vocabulary<Target>): void {
    if (this.reading.problems.full) return this.report(this.headerRow, column, "unknown column", "");
    const taken = new Set(this.columns.map(({ name }) => vocabulary.match(name)?.target));
    const free = [...vocabulary.terms.values()].filter(({ target }) => !taken.has(target));
    const texts = this.rows.slice(0, 1000).map(({ cells }) => String(cells[column.index] ?? ""));
    const isLabel = texts.every((text) => !/^\P{L}*\d/u.test(text) && yesOrNo(text) === undefined);
    const header = JSON.stringify(column.header.slice(0, 60));
    const set = (name: string, otherwise: string): string =>
      this.setRemedy(`columns: { ${header}: ${name} }`, otherwise);
    this.report(this.headerRow, column, "unknown column", unknownColumnAdvice(column.name, isLabel, free, set));
  }
}
