import { basename, extname, resolve } from "node:path";
import type { z } from "zod";
import { isRecord } from "../../json.js";
import { LIMITS } from "../../limits.js";
import { findPath, listFolder } from "../../paths.js";
import { Problems, show, type Locate } from "../../problems.js";
import type { Recognise } from "../../tables/grid.js";
import { headerKey } from "../../tables/headers.js";
import { isWorkbook, Tables, type TableFile } from "../../tables/open.js";
import { byPosition, type Horizon } from "../../tables/time/horizon.js";
import { namedZone, type Zone } from "../../tables/time/zones.js";
import type { Table } from "../../tables/table.js";
import { readRecords, recordVocabulary, type Entry } from "./records.js";
import { isByBus, TABLE_NAMES, type Outline, type TableKey } from "./schema.js";

const KEYS = Object.keys(TABLE_NAMES) as TableKey[];

const MOST_ROWS: Partial<Record<TableKey, number>> = {
  outages: LIMITS.periods,
  buses: LIMITS.buses,
  lines: LIMITS.lines,
};

/** The table that a file or sheet of this name holds. */
function tableKeyOf(name: string): TableKey | undefined {
  return KEYS.find((key) => TABLE_NAMES[key].some((known) => headerKey(known) === headerKey(name)));
}

/** The files in a folder that are named after a table. */
export function tableFiles(folder: string): { key: TableKey; file: string }[] {
  return listFolder(folder).flatMap((file) => {
    const key = /^[^~.].*\.(csv|tsv|txt|xls[xm])$/i.test(file) && tableKeyOf(basename(file, extname(file)));
    return key ? [{ key, file }] : [];
  });
}

/** A scenario file and the tables that it names, while they are read. */
export class Source {
  readonly notes: string[] = [];
  readonly timeZone?: Zone;
  private readonly tables: Tables;
  private readonly sheets = new Map<TableKey, string>();
  private seriesValues = 0;

  constructor(
    readonly outline: Outline,
    private readonly folder: string,
    readonly locate: Locate,
    readonly problems: Problems,
  ) {
    this.timeZone = outline.timeZone === undefined ? undefined : namedZone(outline.timeZone);
    this.tables = new Tables({ problems, notes: this.notes, timeZone: this.timeZone });
  }

  /** Finds the workbook's tables, and notes the sheets and files that look like tables but will not be read. */
  async survey(): Promise<void> {
    const { workbook } = this.outline;
    const book = workbook && findPath(this.folder, workbook);
    for (const { sheet = "" } of book ? await this.tables.sheets(book) : []) {
      const key = tableKeyOf(sheet);
      const named = KEYS.some((other) => headerKey(this.file(other)?.sheet ?? "") === headerKey(sheet));
      const given = key && this.outline[key];
      const free =
        key && !this.sheets.has(key) && (given === undefined || (isRecord(given) && !given.file && !given.sheet));
      if (free) this.sheets.set(key, sheet);
      else if (!named)
        this.notes.push(`${book}: the sheet ${show(sheet)} is not read. Tables are named ${KEYS.join(", ")}.`);
    }
    for (const { key, file } of book ? [] : tableFiles(this.folder)) {
      const path = findPath(this.folder, file);
      const used = KEYS.some((other) => resolve(this.file(other)?.file ?? "") === resolve(path));
      if (!used && !this.has(key))
        this.notes.push(`${path} is not read. To use it, add "${key}: ${file}" to the scenario file.`);
    }
  }

  has(key: TableKey): boolean {
    return this.outline[key] !== undefined || this.sheets.has(key);
  }

  private file(key: TableKey): TableFile | undefined {
    const given = this.outline[key] ?? (this.sheets.has(key) ? {} : undefined);
    if (given === undefined || typeof given === "number" || Array.isArray(given) || isByBus(given)) return undefined;
    const options: Partial<TableFile> = typeof given === "string" ? { file: given } : given;
    const file = options.file ?? this.outline.workbook;
    if (file === undefined) return undefined;
    return {
      sheet: isWorkbook(file) ? this.sheets.get(key) : undefined,
      ...options,
      file: findPath(this.folder, file),
      key,
    };
  }

  report(key: string, message: string, remedy: string): undefined {
    return void this.problems.add({ ...this.locate([key]), message, remedy });
  }

  /** Nothing if the table cannot be opened, which is reported. */
  async table(key: TableKey, recognise: Recognise): Promise<Table | undefined> {
    const file = this.file(key);
    if (file) return this.problems.attempt(() => this.tables.open(file, recognise));
    return this.report(
      key,
      `there is no ${key} table`,
      `Name its file in scenario.yaml, or call its file or sheet "${key}".`,
    );
  }

  /** The entries of a list or the rows of a table. Nothing if they cannot be told, which is reported. */
  async entries<Schema extends z.ZodObject>(
    key: TableKey,
    schema: Schema,
    dateKeys: readonly string[] = [],
  ): Promise<Entry<z.output<Schema>>[] | undefined> {
    const given = this.outline[key];
    if (Array.isArray(given)) {
      return given.map((entry, i) => {
        const locate: Locate = (path) => this.locate([key, i, ...path]);
        const name = isRecord(entry) && typeof entry.name === "string" ? entry.name : undefined;
        return { value: this.problems.parse(schema, entry, locate), name, locate, spell: (field) => field };
      });
    }
    const vocabulary = recordVocabulary(schema);
    const table = await this.table(key, (header) => vocabulary.match(header) !== undefined);
    if (!table) return undefined;
    const most = MOST_ROWS[key] ?? LIMITS.units;
    if (table.rows.length <= most) return readRecords(table, schema, vocabulary, dateKeys);
    return void table.report(
      undefined,
      undefined,
      `has ${table.rows.length} rows, and the limit is ${most}`,
      "Merge some of them.",
    );
  }

  /** One number or a number for each period, as a series. Stops the reading when the series add up to too much. */
  series(value: number | readonly number[], horizon: Horizon, at: ReturnType<Locate>): readonly number[] {
    const { periods } = horizon;
    this.seriesValues += periods;
    if (this.seriesValues > LIMITS.seriesValues) {
      this.problems.add({
        ...at,
        message: `the series hold more than the limit of ${LIMITS.seriesValues} values`,
        remedy: "Use fewer days or series.",
      });
      throw this.problems.error();
    }
    const fitted = typeof value !== "number" && byPosition(value, horizon);
    if (fitted) return fitted;
    if (typeof value !== "number") {
      this.problems.add({
        ...at,
        message: `has ${value.length} values, but demand has ${periods}`,
        remedy: "Give one for each period.",
      });
    }
    return new Array<number>(periods).fill(typeof value === "number" ? value : 0);
  }
}
