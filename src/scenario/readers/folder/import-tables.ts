// The CSV tables of an imported scenario.
import { stringify as csv } from "../../../bundled/csv.js";
import type { z } from "zod";
import { minutesOf, timeText } from "../../calendar.js";
import type { Scenario } from "../../scenario.js";
import { columnName } from "./records.js";

type Value = string | number | boolean | undefined;

export type SeriesColumn = readonly [header: string, series: readonly number[]];

/** Text that a spreadsheet would run as a formula gets an apostrophe, which the readers take off again. */
function table(rows: readonly (readonly Value[])[]): string {
  const string = (text: string): string => text.replace(/^(?='*[=+@-])/, "'");
  return csv(rows as Value[][], { bom: true, cast: { string, boolean: (yes) => (yes ? "yes" : "no") } });
}

function cellsOf(key: string, value: unknown): [string, Value][] {
  if (!Array.isArray(value)) return value === undefined ? [] : [[key, value as Value]];
  return value.flatMap((part, k) =>
    Object.entries<Value>(part).map(([inner, cell]): [string, Value] => [columnName([key, k, inner]), cell]),
  );
}

/** A row for each entry, with the columns that any of them uses, in the schema's order. Nothing if there are none. */
export function recordTable<Schema extends z.ZodObject>(
  schema: Schema,
  entries: readonly z.output<Schema>[],
  emptyColumns: readonly string[] = [],
): string | undefined {
  const keys = Object.keys(schema.shape);
  const used = keys.flatMap((key) => entries.flatMap((entry) => cellsOf(key, entry[key]).map(([header]) => header)));
  const headers = [...new Set([...used, ...emptyColumns])];
  const rows = entries.map((entry) => new Map(keys.flatMap((key) => cellsOf(key, entry[key]))));
  if (rows.length === 0) return undefined;
  return table([headers, ...rows.map((row) => headers.map((header) => row.get(header)))]);
}

/** A row for each period. Nothing if there are no columns. */
export function seriesTable(scenario: Scenario, columns: readonly SeriesColumn[]): string | undefined {
  if (columns.length === 0) return undefined;
  const { firstDate, periodHours, demandMw } = scenario;
  const time = (t: number): Value => (firstDate ? timeText(minutesOf(firstDate) + t * periodHours * 60) : t + 1);
  const rows = demandMw.map((_, t) => [time(t), ...columns.map(([, series]) => series[t])]);
  return table([[firstDate ? "time" : "period", ...columns.map(([header]) => header)], ...rows]);
}
