// Finds the columns that say when a row is, and turns them into one number for each row.
import { MINUTES_PER_DAY } from "../calendar.js";
import { show } from "../problems.js";
import { dayMinutes, parseClock, parseStamp, readDates } from "./dates.js";
import { headerKey } from "./headers.js";
import type { Column, Row, Table } from "./table.js";

export const PERIOD_MINUTES = [5, 15, 30, 60] as const;

const ROLES = {
  date: /^(delivery|trading|settlement|operating|market)?(date|datum|fecha)$|^(delivery|trading|operating)day$/,
  time: /^(local|utc)?(date(per|and)?time|time(stamp)?|zeit|(interval|period|time)?(start|begin(ning)?|end(ing)?)(time)?)(utc|gmt|local)?$/,
  year: /^year$/,
  month: /^month$/,
  day: /^day$/,
  hour: /^(hour(s|ofday|beginning|ending)?|he|hr)$/,
  minute: /^minute$/,
  period: /^(settlement|trading)?(period|interval)$/,
};
type Role = keyof typeof ROLES;

export function timeRole(header: string): Role | undefined {
  const key = headerKey(header);
  return (Object.keys(ROLES) as Role[]).find((role) => ROLES[role].test(key));
}

/** When each row is. */
export interface RowTimes {
  /** Minutes from 1970 if `dated`, else from the start of the data; periods from 0 if `counted`. */
  readonly values: number[];
  readonly dated: boolean;
  readonly counted: boolean;
  /** The values are the ends of their periods. */
  readonly ending: boolean;
  /** Where the columns themselves show it. */
  readonly periodMinutes?: number;
  /** Where periods are numbered within numbered days, or within dates. */
  readonly periodsPerDay?: number;
  readonly periodsPerDate?: number;
  readonly column: Column;
}

function readEach(table: Table, column: Column, what: string, parse: (row: Row) => number | undefined): number[] {
  return table.rows.map((row) => {
    const value = parse(row);
    if (value !== undefined) return value;
    table.report(
      row,
      column,
      `${show(row.cells[column.index] ?? "")} is not ${what}`,
      "Correct it, or delete the row.",
    );
    return NaN;
  });
}

function wholeNumbers(table: Table, column: Column): number[] {
  return readEach(table, column, "a whole number", ({ cells }) => {
    const digits = /^(?:he ?|h)?(\d{1,7}|\d{1,3}[,. ]\d{3})(?:[.,]0{1,2})?$/i.exec(String(cells[column.index]));
    return digits ? Number(digits[1].replace(/\D/g, "")) : undefined;
  });
}

/** Hours and periods may be numbered from 0 or from 1. */
function fromZero(numbers: number[]): number[] {
  return numbers.includes(0) ? numbers : numbers.map((number) => number - 1);
}

/** The most common number of periods in a day, so that one day with a clock change does not set it. */
function usualLength(days: readonly number[], periods: readonly number[]): number {
  const lengths = new Map<number, number>();
  days.forEach((day, i) => lengths.set(day, Math.max(lengths.get(day) ?? 0, periods[i] + 1)));
  return [...lengths.values()].sort((a, b) => a - b)[Math.floor(lengths.size / 2)];
}

/** Whether one date can have that many periods, with a few more for a clock change. */
export function fitsDay(periods: number, periodMinutes: number): boolean {
  return (periods - 2) * periodMinutes <= MINUTES_PER_DAY;
}

const noDayMissing = (minutes: number[]): boolean =>
  minutes.every((value, i) => i === 0 || Math.abs(value - minutes[i - 1]) <= MINUTES_PER_DAY);

/** Each row's date, from one column or from year, month and day. Null if there are none; undefined after a problem. */
function rowDates(table: Table, stamp: Column | undefined, parts: (Column | undefined)[], daily: boolean) {
  if (stamp) {
    const cells = table.rows.map((row) => ({ row, column: stamp }));
    return readDates(table, cells, daily ? undefined : noDayMissing);
  }
  if (!parts.every((column) => column !== undefined)) return null;
  const [years, months, days] = parts.map((column) => wholeNumbers(table, column));
  return table.rows.map((row, i) => {
    const minutes = dayMinutes(years[i], months[i], days[i]);
    if (minutes !== undefined || Number.isNaN(years[i] + months[i] + days[i])) return minutes ?? NaN;
    table.report(row, parts[2], `${years[i]}-${months[i]}-${days[i]} is not a date`, "Correct it.");
    return NaN;
  });
}

/**
 * Reads the time columns of a table that has rows. Nothing if there is a problem, which is reported.
 * In a `daily` table a row need not follow on from the one before.
 */
export function readTimes(
  table: Table,
  columns: readonly Column[],
  given?: number,
  daily = false,
): RowTimes | undefined {
  const sample = (column: Column) => table.rows[0].cells[column.index] ?? "";
  const isEnd = ({ name }: Column): boolean => /end(ing)?(time)?(utc|gmt|local)?$|^he$/.test(headerKey(name));
  const byStart = columns.toSorted((a, b) => Number(isEnd(a)) - Number(isEnd(b)));
  const clock = byStart.find((column) => parseClock(sample(column)) !== undefined);
  const stamps = byStart.filter((column) => parseStamp(sample(column)));
  const others = columns.filter((column) => column !== clock && !stamps.includes(column));
  const find = (role: Role): Column | undefined => others.find(({ name }) => timeRole(name) === role);
  const bareTime = /^\d+$/.test(String(sample(find("time") ?? columns[0]))) ? find("time") : undefined;
  const stamp =
    stamps.find((column) => parseStamp(sample(column))!.hasClock && timeRole(column.name) !== "date") ??
    stamps[0] ??
    find("date") ??
    (bareTime ? undefined : find("time"));
  const [hour, minute, period, day] = [find("hour"), find("minute"), find("period") ?? bareTime, find("day")];
  const dates = rowDates(table, stamp, [find("year"), find("month"), day], daily);
  if (dates === undefined) return undefined;
  const dayNumbers = !dates && day ? fromZero(wholeNumbers(table, day)) : undefined;
  const days = dates ?? dayNumbers?.map((number) => number * MINUTES_PER_DAY) ?? table.rows.map(() => 0);
  const ends = (column: Column): boolean => (table.setup.timestamps ?? (isEnd(column) && "ending")) === "ending";
  const result = (column: Column, values: number[], more?: Partial<RowTimes>): RowTimes | undefined =>
    values.some(Number.isNaN) ? undefined : { values, column, dated: !!dates, counted: false, ending: false, ...more };
  const plus = (minutes: number[]): number[] => days.map((start, i) => start + minutes[i]);

  if (stamp && days.some((minutes) => minutes % MINUTES_PER_DAY !== 0))
    return result(stamp, days, { ending: ends(stamp) });
  if (clock) {
    const times = readEach(table, clock, "a time of day", ({ cells }) => parseClock(cells[clock.index] ?? ""));
    return result(clock, plus(times), { ending: ends(clock) });
  }
  if (hour && (minute || !period)) {
    const minutes = minute ? wholeNumbers(table, minute) : [];
    const hours = wholeNumbers(table, hour);
    const times = fromZero(hours).map((h, i) => h * 60 + (minutes[i] ?? 0));
    // Hours that count from 1 name their periods, whichever end is meant, unless the minutes run up to 60.
    const ending = table.setup.timestamps === "ending" && (hours.includes(0) || minutes.includes(60));
    return result(hour, plus(times), { ending, periodMinutes: minute ? undefined : 60 });
  }
  if (!period) return result(stamp ?? day ?? columns[0], days);
  const periods = fromZero(wholeNumbers(table, period));
  const periodsPerDay = usualLength(days, periods);
  if (!dates) {
    const counts = periods.map((p, i) => p + (dayNumbers?.[i] ?? 0) * periodsPerDay);
    return result(period, counts, { counted: true, periodsPerDay: dayNumbers && periodsPerDay });
  }
  const periodMinutes = given ?? PERIOD_MINUTES.findLast((length) => fitsDay(periodsPerDay, length)) ?? 5;
  return result(period, plus(periods.map((p) => p * periodMinutes)), { periodMinutes, periodsPerDate: periodsPerDay });
}
