// Finds the columns that say when a row is, and turns them into one number for each row.
import { MINUTES_PER_DAY } from "../../calendar.js";
import { show } from "../../problems.js";
import type { Cell } from "../grid.js";
import type { Column, Table } from "../table.js";
import { readDates, type Dates } from "./dates.js";
import { marksEnd, timeRole, type Role } from "./roles.js";
import { isUtc, readZones, type RowZones } from "./row-zones.js";
import { dayMinutes, parseClock, parseStamp, type Marks } from "./stamps.js";

export const PERIOD_MINUTES = [5, 15, 30, 60] as const;

/** When each row is. */
export interface RowTimes extends RowZones {
  /** Minutes from 1970 if `dated`, else from the start of the data; periods from 0 if `counted`. */
  readonly values: number[];
  readonly dated: boolean;
  readonly counted?: boolean;
  /** The values are the ends of their periods. */
  readonly ending?: boolean;
  /** The values may count a day's periods, and so run on through a clock change. */
  readonly numbered?: boolean;
  /** The first date whose numbers run past 24 hours. */
  readonly longDay?: number;
  /** Where the columns themselves show it. */
  readonly periodMinutes?: number;
  /** Where periods are numbered within numbered days, or within dates. */
  readonly periodsPerDay?: number;
  readonly periodsPerDate?: number;
  readonly column: Column;
}

function readEach<Value>(table: Table, column: Column, what: string, parse: (cell: Cell) => Value | undefined) {
  return table.rows.map((row) => {
    const cell = row.cells[column.index] ?? "";
    return parse(cell) ?? void table.report(row, column, `${show(cell)} is not ${what}`, "Correct it.");
  });
}

const WHOLE_NUMBER = /^(?:he ?|h)?(\d{1,7}|\d{1,3}[,. ]\d{3})(?:[.,]0{1,2})? ?(?:a|(b|x|\*|dst))?$/i;

function wholeNumbers(table: Table, column: Column): number[] {
  const found = readEach(table, column, "a whole number", (cell) => WHOLE_NUMBER.exec(String(cell))?.[1]);
  return found.map((digits) => Number(digits?.replace(/\D/g, "")));
}

/** A day's hours or periods, where 2X and 2B mark a second pass, as does a 25 that stands among the early hours. */
function withRepeats(table: Table, column: Column): { numbers: number[]; marks: Marks[] } {
  const given = wholeNumbers(table, column);
  const isEarly25 = (i: number): boolean => given[i] === 25 && given[i - 1] <= 4 && given[i + 1] === given[i - 1] + 1;
  return {
    numbers: given.map((number, i) => (isEarly25(i) ? given[i - 1] : number)),
    marks: table.rows.map(({ cells }, i) => ({
      repeats: isEarly25(i) || !!WHOLE_NUMBER.exec(String(cells[column.index]))?.[2],
    })),
  };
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
  return periods * periodMinutes <= MINUTES_PER_DAY + Math.max(60, 2 * periodMinutes);
}

const noDayMissing = (minutes: number[]): boolean =>
  minutes.every((value, i) => i === 0 || Math.abs(value - minutes[i - 1]) <= MINUTES_PER_DAY);

function datesIn(table: Table, column: Column, sparse: boolean): Dates | undefined {
  const cells = table.rows.map((row) => ({ row, column }));
  return readDates(table, cells, sparse ? undefined : noDayMissing);
}

function datesOfParts(table: Table, parts: readonly Column[]): Dates {
  const [years, months, days] = parts.map((column) => wholeNumbers(table, column));
  const minutes = table.rows.map((row, i) => {
    const date = dayMinutes(years[i], months[i], days[i]);
    if (date !== undefined || Number.isNaN(years[i] + months[i] + days[i])) return date ?? NaN;
    table.report(row, parts[2], `${years[i]}-${months[i]}-${days[i]} is not a date`, "Correct it.");
    return NaN;
  });
  return { minutes, stamps: [] };
}

/** What each column is for, going by its header and first row. A start comes before an end, and local time before UTC. */
function assign(table: Table, columns: readonly Column[]) {
  const sample = (column: Column): Cell => table.rows[0].cells[column.index] ?? "";
  const inUtc = (column: Column): boolean => isUtc(column, parseStamp(sample(column)) ?? {});
  const rank = (column: Column): number => 2 * Number(marksEnd(column.name)) + Number(inUtc(column));
  const ranked = columns.filter(({ name }) => timeRole(name) !== "zone").sort((a, b) => rank(a) - rank(b));
  const clock = ranked.find((column) => parseClock(sample(column)));
  const stamps = ranked.filter((column) => parseStamp(sample(column)));
  const others = ranked.filter((column) => !parseClock(sample(column)) && !stamps.includes(column));
  const find = (role: Role): Column | undefined => others.find(({ name }) => timeRole(name) === role);
  const bareTime = /^\d+$/.test(String(sample(find("time") ?? columns[0]))) ? find("time") : undefined;
  const timed = stamps.filter((column) => parseStamp(sample(column))!.hasClock && timeRole(column.name) !== "date");
  const stamp = timed[0] ?? stamps[0] ?? find("date") ?? (bareTime ? undefined : find("time"));
  const utc = timed.find((other) => rank(other) === rank(stamp!) + 1 && inUtc(other));
  const [year, month, day, hour, minute] = (["year", "month", "day", "hour", "minute"] as const).map(find);
  return { stamp, utc, clock, year, month, day, hour, minute, period: find("period") ?? bareTime };
}

/**
 * Reads the time columns of a table that has rows. Nothing if there is a problem, which is reported.
 * In a `sparse` table a row need not follow on from the one before.
 */
export function readTimes(
  table: Table,
  columns: readonly Column[],
  given?: number,
  sparse = false,
): RowTimes | undefined {
  const { stamp, utc, clock, year, month, day, hour, minute, period } = assign(table, columns);
  const dates = stamp ? datesIn(table, stamp, sparse) : year && month && day && datesOfParts(table, [year, month, day]);
  if (stamp && !dates) return undefined;
  const dayNumbers = !dates && day ? fromZero(wholeNumbers(table, day)) : undefined;
  const days = dates?.minutes ?? dayNumbers?.map((number) => number * MINUTES_PER_DAY) ?? table.rows.map(() => 0);
  const plus = (minutes: number[]): number[] => days.map((start, i) => start + minutes[i]);
  const ends = (column: Column, first?: Marks): boolean =>
    !first?.opens && (table.setup.timestamps ?? (marksEnd(column.name) && "ending")) === "ending";
  function result(column: Column, values: number[], marks: readonly Marks[], more?: Partial<RowTimes>) {
    if (values.some(Number.isNaN)) return undefined;
    const zones = readZones(table, columns, [column, stamp ?? column], values, marks);
    const isPast = (day: number, i: number): boolean => values[i] - day >= MINUTES_PER_DAY + (more?.ending ? 1 : 0);
    return zones && { values, column, dated: !!dates, longDay: days.find(isPast), ...zones, ...more };
  }

  if (stamp && days.some((minutes) => minutes % MINUTES_PER_DAY !== 0)) {
    const instants = utc && datesIn(table, utc, sparse)?.minutes;
    const offsets = instants && days.map((minutes, i) => minutes - instants[i]);
    return result(stamp, days, dates!.stamps, { ending: ends(stamp, dates!.stamps[0]), ...(offsets && { offsets }) });
  }
  if (clock) {
    const times = readEach(table, clock, "a time of day", parseClock).map((time) => time ?? { minutes: NaN });
    const ending = ends(clock, times[0]);
    return result(clock, plus(times.map(({ minutes }) => minutes)), times, { ending, numbered: ending });
  }
  const periods = period && withRepeats(table, period);
  const withinHour =
    periods && [2, 4, 12].find((last) => periods.numbers[last - 1] === last && periods.numbers[last] === 1);
  if (hour && (minute || !periods || (dates && withinHour))) {
    const intervals = (withinHour && periods.numbers.map((number) => ((number - 1) * 60) / withinHour)) || undefined;
    const minutes = minute ? wholeNumbers(table, minute) : intervals;
    const { numbers: hours, marks } = withRepeats(table, hour);
    const times = fromZero(hours).map((h, i) => h * 60 + (minutes?.[i] ?? 0));
    // Hours that count from 1 name their periods, whichever end is meant, unless the minutes run up to 60.
    const ending = table.setup.timestamps === "ending" && (hours.includes(0) || !!minutes?.includes(60));
    return result(hour, plus(times), marks, { ending, numbered: true, periodMinutes: minutes ? undefined : 60 });
  }
  if (!periods) return result(stamp ?? day ?? columns[0], days, dates?.stamps ?? []);
  const numbers = fromZero(periods.numbers);
  const length = usualLength(days, numbers);
  if (!dates) {
    const counts = numbers.map((p, i) => p + (dayNumbers?.[i] ?? 0) * length);
    return result(period, counts, [], { counted: true, periodsPerDay: dayNumbers && length });
  }
  const periodMinutes = given ?? PERIOD_MINUTES.findLast((minutes) => fitsDay(length, minutes)) ?? 5;
  const times = plus(numbers.map((p) => p * periodMinutes));
  return result(period, times, periods.marks, { numbered: true, periodMinutes, periodsPerDate: length });
}
