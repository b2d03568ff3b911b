import { dateText, MINUTES_PER_DAY } from "../../calendar.js";
import { LIMITS } from "../../limits.js";
import { show } from "../../problems.js";
import { headerKey, MEASURES, Vocabulary } from "../../tables/headers.js";
import * as series from "../../tables/series.js";
import type { Column, Row, Table } from "../../tables/table.js";
import { readTimes } from "../../tables/time-columns.js";
import { fuelSchema } from "./schema.js";
import type { Source } from "./source.js";

/** Each fuel's price on each day, by its `headerKey`. */
export type DailyPrices = Map<string, readonly number[]>;

/** The day, counted from 0, in which a period falls. Dated data goes by the calendar. */
export function dayOf({ start, periodsPerDay, periodMinutes }: series.Horizon, period: number): number {
  return Math.floor(period / ((start === undefined && periodsPerDay) || MINUTES_PER_DAY / periodMinutes));
}

/** The day of each row, counted from 0 at the start of the data. */
function rowDays(table: Table, time: readonly Column[], { start }: series.Horizon): number[] | undefined {
  if (time.length === 0 || table.rows.length === 0) return table.rows.map((_, i) => i);
  const times = readTimes(table, time, undefined, true);
  if (!times) return undefined;
  if (times.counted || times.values.some((minutes) => minutes % MINUTES_PER_DAY !== 0)) {
    return void table.report(
      undefined,
      times.column,
      "has periods or times of day",
      "Give one row for each date or day.",
    );
  }
  if (times.dated && start === undefined) {
    return void table.report(
      undefined,
      times.column,
      "has dates, but demand has none",
      "Set firstDate in scenario.yaml.",
    );
  }
  return times.values.map((minutes) => (minutes - (times.dated ? start! : 0)) / MINUTES_PER_DAY);
}

/** The row that holds on each day: its own, or the latest before it. */
function rowsByDay(table: Table, time: readonly Column[], horizon: series.Horizon): Row[] | undefined {
  const days = rowDays(table, time, horizon);
  if (!days) return undefined;
  const { start } = horizon;
  const name = (day: number): string =>
    start === undefined ? `day ${day + 1}` : dateText(start + day * MINUTES_PER_DAY);
  const byDay = new Map<number, Row>();
  table.rows.forEach((row, i) => {
    if (byDay.has(days[i])) table.report(row, time[0], `${name(days[i])} is repeated`, "Keep one row for each day.");
    byDay.set(days[i], row);
  });
  let row = byDay.get(days.reduce((latest, day) => (day <= 0 ? Math.max(latest, day) : latest), -Infinity));
  if (!row) return void table.report(undefined, undefined, `has no price for ${name(0)}`, "Add a row for that day.");
  const all = Array.from({ length: dayOf(horizon, horizon.periods - 1) + 1 }, (_, day) => day);
  const held = all.filter((day) => !byDay.has(day));
  if (held.length > 0) {
    table.note(
      `has no row for ${name(held[0])}${held.length > 1 ? ` and ${held.length - 1} more days` : ""}, so the last price before it holds`,
    );
  }
  return all.map((day) => (row = byDay.get(day) ?? row!));
}

async function priceTable(
  source: Source,
  fuels: readonly string[],
  horizon?: series.Horizon,
): Promise<DailyPrices | undefined> {
  const vocabulary = new Vocabulary<series.SeriesKind & { fuel: string }>();
  const measure = MEASURES.fuelPrice;
  for (const [fuel, name] of new Map(fuels.map((given) => [headerKey(given), given]))) {
    vocabulary.add({ fuel, measure, min: -LIMITS.money, max: LIMITS.money }, name, [name, `${name} price`], measure);
  }
  const table = await source.table("fuelPrices", series.recogniseSeries(vocabulary));
  if (!table) return undefined;
  const { time, data } = series.splitColumns(table, vocabulary);
  const rows = horizon && rowsByDay(table, time, horizon);
  const columns = table.match(vocabulary, data, true);
  const unused = data.filter(({ name }) => !vocabulary.match(name)).map(({ header }) => show(header));
  if (unused.length > 0) table.note(`no unit burns ${unused.join(", ")}`);
  const before = source.problems.count;
  const distinct = [...new Set(rows ?? table.rows)];
  const values = [...series.readColumns(table, columns, distinct)];
  if (!rows || source.problems.count > before || values.some(([, prices]) => prices.some(Number.isNaN)))
    return undefined;
  const index = new Map(distinct.map((row, i) => [row, i]));
  return new Map(values.map(([{ fuel }, prices]) => [fuel, rows.map((row) => prices[index.get(row)!])]));
}

/** `fuels` are those that units name. Nothing if the prices cannot be told, which is reported. */
export async function readFuelPrices(
  source: Source,
  fuels: readonly string[],
  horizon?: series.Horizon,
): Promise<DailyPrices | undefined> {
  if (!source.has("fuelPrices")) return new Map();
  if (!Array.isArray(source.outline.fuelPrices)) return priceTable(source, fuels, horizon);
  const before = source.problems.count;
  const entries = await source.entries("fuelPrices", fuelSchema);
  if (!horizon) return undefined;
  const days = dayOf(horizon, horizon.periods - 1) + 1;
  const prices: DailyPrices = new Map();
  for (const { value, locate } of entries ?? []) {
    if (!value) continue;
    const { fuel, price } = value;
    if (prices.has(headerKey(fuel)))
      source.problems.add({ ...locate(["fuel"]), message: `${show(fuel)} is listed twice`, remedy: "Remove one." });
    if (Array.isArray(price) && price.length !== days) {
      const message = `has ${price.length} values, but demand has ${days} days`;
      source.problems.add({ ...locate(["price"]), message, remedy: "Give one for each day." });
    }
    prices.set(headerKey(fuel), Array.isArray(price) ? price : [price]);
  }
  return source.problems.count > before ? undefined : prices;
}
