// Tables with a row for each period and a column for each series.
import { MINUTES_PER_DAY, timeText } from "../calendar.js";
import { LIMITS } from "../limits.js";
import type { Match, Measure, Vocabulary } from "./headers.js";
import { Numbers } from "./numbers.js";
import type { Column, Row, Table } from "./table.js";
import { endingRemedy, readAxis, type TimeAxis } from "./time-axis.js";
import { fitsDay, timeRole } from "./time-columns.js";

/** The periods of a scenario, which its demand sets. */
export interface Horizon {
  readonly periods: number;
  readonly periodMinutes: number;
  /** Midnight of the first day, in minutes from 1970, if there are dates. */
  readonly start?: number;
  /** Where the data's own days are not 24 hours long. */
  readonly periodsPerDay?: number;
}

/** What a column of numbers is for. */
export interface SeriesKind {
  readonly measure: Measure;
  readonly min: number;
  readonly max: number;
  /** Names `max` in messages. */
  readonly maxName?: string;
}

export function recogniseSeries<Kind>(vocabulary: Vocabulary<Kind>): (header: string) => boolean {
  return (header) => vocabulary.match(header) !== undefined || timeRole(header) !== undefined;
}

export function splitColumns<Kind>(table: Table, vocabulary: Vocabulary<Kind>): { time: Column[]; data: Column[] } {
  const isTime = ({ name }: Column): boolean => !vocabulary.match(name) && timeRole(name) !== undefined;
  return { time: table.columns.filter(isTime), data: table.columns.filter((column) => !isTime(column)) };
}

/** Each column's values in the given rows. A value that is out of range is reported; so is one that is no number. */
export function readColumns<Kind extends SeriesKind>(
  table: Table,
  columns: readonly (Column & Match<Kind>)[],
  rows: readonly Row[],
): Map<Kind, number[]> {
  const numbers = new Numbers(table, columns);
  const read = (row: Row, column: Column & Match<Kind>): number => {
    const { measure, min, max, maxName = "the limit" } = column.target;
    const value = numbers.read(row, column, measure);
    if (value < min) table.report(row, column, `${value} is too small`, `It must be at least ${min}.`);
    if (value > max)
      table.report(row, column, `${value} is above ${maxName} of ${max}`, `Give it in ${measure.label}.`);
    return value + 0;
  };
  return new Map(columns.map((column) => [column.target, rows.map((row) => read(row, column))]));
}

/** The horizon that the leading table sets. Its first period must open a day. */
export function horizonOf(table: Table, axis: TimeAxis, given?: number): Horizon | undefined {
  const { start, rows, periodMinutes = given ?? 60 } = axis;
  const late = start === undefined ? 0 : start - Math.floor(start / MINUTES_PER_DAY) * MINUTES_PER_DAY;
  if (late === 0) return { periods: rows.length, periodMinutes, start, periodsPerDay: axis.periodsPerDay };
  const remedy = late === periodMinutes ? endingRemedy(table) : "Delete the rows before the first midnight.";
  return void table.report(rows[0], undefined, `the data begins at ${timeText(start!)}, not at midnight`, remedy);
}

/** The table's rows for the horizon's periods. A dated table may reach beyond it at either end. */
export function rowsFor(table: Table, time: readonly Column[], horizon: Horizon): readonly Row[] | undefined {
  const axis = readAxis(table, time, horizon.periodMinutes);
  if (!axis) return undefined;
  const { periods, periodMinutes, start } = horizon;
  const fail = (message: string, remedy: string): undefined => void table.report(undefined, undefined, message, remedy);
  if (axis.start === undefined || start === undefined) {
    if (axis.rows.length === periods) return axis.rows;
    return fail(`has ${axis.rows.length} periods, but demand has ${periods}`, "Give one row for each period.");
  }
  if (axis.rows.length > periods && !fitsDay(axis.periodsPerDate ?? 0, periodMinutes)) {
    const message = `has ${axis.periodsPerDate} periods on a date, but the scenario's periods last ${periodMinutes} minutes`;
    return fail(message, "Give every series the same period.");
  }
  const skip = (start - axis.start) / periodMinutes;
  if (Number.isInteger(skip) && skip >= 0 && skip + periods <= axis.rows.length)
    return axis.rows.slice(skip, skip + periods);
  const span = (from: number, count: number): string =>
    `${timeText(from)} to ${timeText(from + count * periodMinutes)}`;
  return fail(
    `covers ${span(axis.start, axis.rows.length)}, but demand covers ${span(start, periods)}`,
    skip === -1 ? endingRemedy(table) : "Give a row for each period of demand.",
  );
}

export const MW_SERIES = { min: 0, max: LIMITS.mw } as const;
