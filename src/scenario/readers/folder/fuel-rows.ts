// Which row of the fuel table holds in each period. Its rows may be periods, days, or times from which a price holds.
import { dateText, midnightBefore, MINUTES_PER_DAY, timeText } from "../../calendar.js";
import type { Column, Row, Table } from "../../tables/table.js";
import { usualStep, valueTest } from "../../tables/time/axis.js";
import { readTimes, type RowTimes } from "../../tables/time/columns.js";
import { byPosition, positionOf, rowsFor, SET_TIME_ZONE, wallsOf, type Horizon } from "../../tables/time/horizon.js";
import { periodsOf } from "../../tables/time/timeline.js";

/** The day of each period, counted from 0. Dated data goes by the calendar. */
function daysOf(horizon: Horizon): number[] {
  const { start, periods, periodsPerDay, periodMinutes } = horizon;
  if (start === undefined) {
    return Array.from({ length: periods }, (_, t) =>
      Math.floor(t / (periodsPerDay ?? MINUTES_PER_DAY / periodMinutes)),
    );
  }
  // Days that begin off midnight keep that hour.
  return wallsOf(horizon).map((wall, _, [first]) => Math.max(0, Math.floor((wall - first) / MINUTES_PER_DAY)));
}

/** Undated values for each period or for each day, as one for each period. The last day may be only a part of one. */
export function byLength<Value>(values: readonly Value[], horizon: Horizon): readonly Value[] | undefined {
  const days = daysOf(horizon);
  const order = new Map([...new Set(days)].map((day, k) => [day, k]));
  const lastIsPart = days.length - days.indexOf(days.at(-1)!) < days.lastIndexOf(0) + 1;
  const isDaily = values.length === order.size || (lastIsPart && values.length === order.size - 1);
  if (isDaily && !horizon.leftOut?.[0]) return days.map((day) => values[order.get(day)!] ?? values.at(-1)!);
  return byPosition(values, horizon);
}

export function lengthsText(horizon: Horizon): string {
  return `demand has ${horizon.periods} periods in ${new Set(daysOf(horizon)).size} days`;
}

function undatedRows(table: Table, horizon: Horizon): readonly Row[] | undefined {
  const { rows } = table;
  const days = daysOf(horizon);
  const fitted = rows.length === 1 ? days.map(() => rows[0]) : byLength(rows, horizon);
  if (fitted) return fitted;
  const misfit = `has ${rows.length} rows and no times, but ${lengthsText(horizon)}`;
  if (rows.length <= days.at(-1)! && rows.length !== days.lastIndexOf(0) + 1 && !horizon.leftOut?.[0]) {
    table.note(`${misfit}; they are read as the first days' prices, and the last then holds`);
    return days.map((day) => rows[day] ?? rows.at(-1));
  }
  return void table.report(undefined, undefined, misfit, "Give one row for each period or each day, or add dates.");
}

/** For each of `wanted`, the row whose key is the latest that is not after it. `name` words a key. */
function heldRows(
  table: Table,
  column: Column,
  keys: readonly number[],
  wanted: readonly number[],
  name: (key: number) => string,
): Row[] | undefined {
  const sorted = table.rows.map((row, i) => ({ row, key: keys[i] })).sort((a, b) => a.key - b.key);
  for (const [i, { row, key }] of sorted.entries()) {
    if (key === sorted[i - 1]?.key) table.report(row, column, `${name(key)} is repeated`, "Keep one row for it.");
  }
  if (sorted[0].key > wanted[0])
    return void table.report(undefined, undefined, `has no price for ${name(wanted[0])}`, "Add a row for it.");
  let k = 0;
  return wanted.map((key) => {
    while (sorted[k + 1]?.key <= key) k++;
    return sorted[k].row;
  });
}

function dailyRows(table: Table, { values, dated, column }: RowTimes, horizon: Horizon): Row[] | undefined {
  const { start } = horizon;
  const name = (day: number): string =>
    start === undefined ? `day ${day + 1}` : dateText(start + day * MINUTES_PER_DAY);
  const keys = values.map((minutes) => (minutes - (dated ? start! : 0)) / MINUTES_PER_DAY);
  const [days, given] = [daysOf(horizon), new Set(keys)];
  const rows = heldRows(table, column, keys, days, name);
  const held = [...new Set(days)].filter((day) => !given.has(day));
  if (rows && held.length > 0) {
    const more = held.length > 1 ? ` and ${held.length - 1} more days` : "";
    table.note(`has no row for ${name(held[0])}${more}, so the last price before it holds`);
  }
  return rows;
}

/** Rows more than an hour apart, such as those of gas days. */
function sparseRows(table: Table, times: RowTimes, horizon: Horizon): Row[] | undefined {
  const { values, offsets, named, column } = times;
  const zone = named ? named.zone : table.reading.timeZone;
  const keys = values.map((wall, i) => positionOf(horizon, wall, offsets?.[i] ?? named?.offset, zone));
  if (!keys.every((key) => key !== undefined) || (horizon.timeline?.instants && !(offsets ?? named ?? zone))) {
    const message = "only one of this table and demand gives its offset from UTC, so their times cannot be matched";
    return void table.report(undefined, undefined, message, SET_TIME_ZONE);
  }
  table.note("each price holds from its time until the next row's");
  const walls = wallsOf(horizon);
  const name = (key: number): string => timeText(walls[key] ?? walls[0] + key * horizon.periodMinutes);
  return heldRows(table, column, keys, [...walls.keys()], name);
}

/** A price for `step` minutes holds in each of the periods that they cover. */
function periodRows(table: Table, time: readonly Column[], step: number, horizon: Horizon): Row[] | undefined {
  const { periods, periodMinutes, timeline } = horizon;
  const each = step > periodMinutes && step % periodMinutes === 0 ? step / periodMinutes : 1;
  const coarse = {
    periods: Math.ceil(periods / each),
    periodMinutes: periodMinutes * each,
    start: horizon.start,
    timeline: timeline && periodsOf(timeline, (t) => t % each === 0),
  };
  const rows = rowsFor(table, time, each === 1 ? horizon : coarse);
  return rows && Array.from({ length: periods }, (_, t) => rows[Math.floor(t / each)]);
}

/** Nothing if there is a problem, which is reported. */
export function fuelRows(table: Table, time: readonly Column[], horizon: Horizon): readonly Row[] | undefined {
  if (table.rows.length === 0) return void table.report(undefined, undefined, "has no prices", "Add a row.");
  if (time.length === 0) return undatedRows(table, horizon);
  const all = table.rows;
  const priced = all.filter(valueTest(table, time));
  table.rows = priced.length > 0 ? priced : all;
  const times = readTimes(table, time, undefined, true);
  if (!times) return undefined;
  const { values, dated, counted, column } = times;
  const isDaily = !counted && values.every((minutes) => minutes === midnightBefore(minutes));
  const step = counted ? 0 : (times.periodMinutes ?? usualStep(values) ?? Infinity);
  if (!isDaily && (step <= 60 || !dated)) {
    table.rows = all;
    return periodRows(table, time, step, horizon);
  }
  if (dated && horizon.start === undefined)
    return void table.report(undefined, column, "has dates, but demand has none", "Set firstDate in scenario.yaml.");
  return isDaily ? dailyRows(table, times, horizon) : sparseRows(table, times, horizon);
}
