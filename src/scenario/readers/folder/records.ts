// Tables with a row for each thing, such as a unit, and a column for each field of its schema.
import { z } from "zod";
import { timeText } from "../../calendar.js";
import { LIMITS } from "../../limits.js";
import { show, type Locate, type Path } from "../../problems.js";
import { readDates } from "../../tables/time/dates.js";
import { zoneInHeader } from "../../tables/time/roles.js";
import { isFailedFormula } from "../../tables/grid.js";
import { Vocabulary, type Match } from "../../tables/headers.js";
import { MEASURES, type Measure } from "../../tables/measures.js";
import { isBlank, Numbers } from "../../tables/numbers.js";
import type { Column, Row, Table } from "../../tables/table.js";
import { yesOrNo } from "../../tables/yes-no.js";
import { cellKind, fieldInfo } from "./field.js";

/** One entry of a list or row of a table. It has no `value` if it has problems, which are reported. */
export interface Entry<Value> {
  readonly value?: Value;
  /** Known even when the rest has problems. */
  readonly name?: string;
  readonly locate: Locate;
  /** The file's own name for a field. */
  spell(key: string): string;
}

interface Slot {
  readonly path: Path;
  readonly kind: ReturnType<typeof cellKind>;
  readonly measure: Measure;
  readonly required: boolean;
}

type SlotColumn = Column & Match<Slot>;

/** Past this, the entries of a list have only their plain headers. */
const MOST_NAMED = 20;

const vocabularies = new Map<z.ZodObject, Vocabulary<Slot>>();

export function recordVocabulary(schema: z.ZodObject): Vocabulary<Slot> {
  const vocabulary = vocabularies.get(schema) ?? new Vocabulary<Slot>();
  function add(object: z.ZodObject, parent: Path): void {
    for (const [key, field] of Object.entries(object.shape)) {
      const { entry, yamlOnly, aliases = [], measure = MEASURES.none } = fieldInfo.get(field)!;
      if (entry) for (let k = 0; k < LIMITS.curvePoints; k++) add(entry, [key, k]);
      if (entry || yamlOnly) continue;
      const required = parent.length === 0 && !(field instanceof z.ZodOptional);
      const path = [...parent, key];
      const number = Number(parent[1] ?? 0) + 1;
      const headers = number > MOST_NAMED ? [] : aliases.map((alias) => alias.replace("#", String(number)));
      vocabulary.add({ path, kind: cellKind(field), measure, required }, columnName(path), headers, measure);
    }
  }
  if (!vocabularies.has(schema)) add(schema, []);
  vocabularies.set(schema, vocabulary);
  return vocabulary;
}

/** Such as `costCurve.1.mw`. */
export function columnName(path: Path): string {
  return path.map((key) => (typeof key === "number" ? key + 1 : String(key))).join(".");
}

/** The table's dates as plain text, by row and column. A workbook cannot tell a date from its midnight. */
function dateTexts(table: Table, columns: readonly SlotColumn[]): Map<string, string> | undefined {
  const cells = table.rows.flatMap((row) =>
    columns.filter(({ index }) => !isBlank(row.cells[index])).map((column) => ({ row, column })),
  );
  const dates = readDates(table, cells);
  const texts = dates?.stamps.map(({ hasClock, zone }, i): [string, string] => {
    const { row, column } = cells[i];
    const text = timeText(dates.minutes[i]);
    const full = `${text} ${zone ?? zoneInHeader(column.header) ?? ""}`.trimEnd();
    return [`${row.number} ${column.index}`, hasClock ? full : text.slice(0, 10)];
  });
  return texts && new Map(texts);
}

function assemble(values: readonly (readonly [Path, unknown])[]): Record<string, unknown> {
  const record: Record<PropertyKey, unknown> = {};
  for (const [[key, k, inner], value] of values) {
    if (k === undefined) record[key] = value;
    else (((record[key] ??= []) as Record<PropertyKey, unknown>[])[k as number] ??= {})[inner] = value;
  }
  return record;
}

/** `dateKeys` are the fields that hold dates. */
export function readRecords<Schema extends z.ZodObject>(
  table: Table,
  schema: Schema,
  vocabulary: Vocabulary<Slot>,
  dateKeys: readonly string[],
): Entry<z.output<Schema>>[] | undefined {
  const { problems } = table.reading;
  const columns = table.match(vocabulary);
  const columnOf = (path: Path): SlotColumn | undefined => columns.find(({ target }) => `${target.path}` === `${path}`);
  const missing = Object.keys(schema.shape).filter((key) => vocabulary.match(key)?.target.required && !columnOf([key]));
  for (const key of missing) {
    const remedy = table.setRemedy(`columns: { "Your header": ${key} }`, "Add it.");
    table.report(table.headerRow, undefined, `has no column for ${key}`, remedy);
  }
  const numbers = new Numbers(
    table,
    columns.filter(({ target }) => target.kind === "number"),
  );
  const dates = dateTexts(
    table,
    columns.filter(({ target }) => dateKeys.includes(`${target.path}`)),
  );
  if (missing.length > 0 || !dates) return undefined;

  function read(row: Row, column: SlotColumn): unknown {
    const text = String(row.cells[column.index]);
    if (isFailedFormula(text)) return table.report(row, column, "has no value", "Fill it in.");
    if (column.target.kind === "number") return numbers.read(row, column, column.target.measure);
    if (column.target.kind === "text") return dates!.get(`${row.number} ${column.index}`) ?? text;
    return yesOrNo(text) ?? table.report(row, column, `${show(text)} is neither yes nor no`, "Write yes or no.");
  }

  return table.rows.map((row) => {
    const start = problems.count;
    const given = ({ index, target }: SlotColumn): boolean =>
      target.required && target.kind === "text" ? (row.cells[index] ?? "") !== "" : !isBlank(row.cells[index]);
    const cells = columns.filter(given).map((column) => [column.target.path, read(row, column)] as const);
    const unread = cells.filter(([, value]) => value === undefined || Number.isNaN(value)).map(([path]) => `${path}`);
    const record = assemble(cells);
    const locate: Locate = (path) => {
      const { file, place } = table.at(row, columnOf(path));
      return { file, place: columnOf(path) || path.length < 2 ? place : `${place}, ${columnName(path)}` };
    };
    const name = typeof record.name === "string" ? record.name : undefined;
    if (/^(grand |sub)?(totals?|sum)$/i.test(name ?? "")) {
      table.report(
        row,
        columnOf(["name"]),
        `${show(name)} looks like a row of totals`,
        "Delete the row, or rename it.",
      );
    }
    const value = problems.parse(schema, record, locate, (path) => unread.includes(`${path}`));
    return {
      value: problems.count === start ? value : undefined,
      name,
      locate,
      spell: (key: string) => columnOf([key])?.header ?? key,
    };
  });
}
