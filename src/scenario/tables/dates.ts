// Dates and times as people write them. A date whose order cannot be told is never guessed.
import { MINUTES_PER_DAY } from "../calendar.js";
import { show } from "../problems.js";
import type { Cell } from "./grid.js";
import type { Column, Row, Table, TableOptions } from "./table.js";

export type DateOrder = NonNullable<TableOptions["dateOrder"]>;
const DATE_ORDERS: readonly DateOrder[] = ["day-first", "month-first"];

/** A date in minutes under each order, where it is a real date in that order. */
export interface Stamp extends Partial<Record<DateOrder, number>> {
  readonly hasClock: boolean;
  /** Minutes ahead of UTC, if it says. */
  readonly zone?: number;
}

const MONTHS = "january february march april may june july august september october november december".split(" ");
const CLOCK =
  /(?:^|[ t_])(\d{1,2})(?::(\d\d)(?::(\d\d)(?:[.,]\d+)?)? ?([ap]m)?| ?([ap]m)) ?(z|utc|gmt|[+-]\d\d:?(?:\d\d)?)?$/;

export function dayMinutes(year: number, month: number, day: number): number | undefined {
  const date = new Date(Date.UTC(year, month - 1, day));
  const real = year >= 1900 && year <= 2500 && date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
  return real ? date.getTime() / 60_000 : undefined;
}

const tidy = (cell: Cell): string =>
  String(cell)
    .slice(0, 100)
    .toLowerCase()
    .replace(/\s+/g, " ")
    .replace(/([ap])\.m\.?/, "$1m");

function clockMinutes([, hour, minute = "0", second = "0", half, bareHalf]: RegExpExecArray): number | undefined {
  const noon = half ?? bareHalf;
  if (Number(minute) > 59 || Number(second) > 59 || (noon && Number(hour) > 12)) return undefined;
  const hours = noon ? (Number(hour) % 12) + (noon === "pm" ? 12 : 0) : Number(hour);
  const minutes = Math.round(hours * 60 + Number(minute) + Number(second) / 60);
  return minutes <= MINUTES_PER_DAY ? minutes : undefined;
}

/** A time of day with no date, in minutes. */
export function parseClock(cell: Cell): number | undefined {
  const clock = CLOCK.exec(tidy(cell));
  return clock?.index === 0 && !clock[6] ? clockMinutes(clock) : undefined;
}

function parseDay(text: string): (number | undefined)[] {
  const words = text
    .replace(/^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /, "")
    .replace(/(\d)(st|nd|rd|th)\b/, "$1")
    .replace(/^(\d{4})(\d\d)(\d\d)$/, "$1-$2-$3");
  if (/[^a-z\d ,./-]/.test(words)) return [];
  const parts = words.match(/\d+|[a-z]+/g) ?? [];
  if (parts.length !== 3) return [];
  const month = (word: string): number =>
    word.length < 3 ? Number(word) : MONTHS.findIndex((name) => name.startsWith(word)) + 1;
  const [a, b, c] = parts;
  const year = c.length === 2 ? Number(c) + (Number(c) < 70 ? 2000 : 1900) : Number(c);
  const both = (minutes?: number): (number | undefined)[] => [minutes, minutes];
  if (/^\d{4}$/.test(a)) return both(dayMinutes(Number(a), month(b), Number(c)));
  const [dayFirst, monthFirst] = [dayMinutes(year, month(b), Number(a)), dayMinutes(year, month(a), Number(b))];
  if (/[a-z]/.test(a + b)) return both(dayFirst ?? monthFirst);
  // No country writes 03.04.2020 month first.
  return /^\d+\. ?\d+\./.test(words) && dayFirst !== undefined ? [dayFirst, undefined] : [dayFirst, monthFirst];
}

/** Excel's day numbers from 1982 to 2091, which is what a date cell shows once it loses its format. */
function parseSerial(text: string): Stamp | undefined {
  const serial = /^[3-6]\d{4}([.,]\d+)?$/.test(text) ? Number(text.replace(",", ".")) : undefined;
  if (serial === undefined) return undefined;
  const minutes = Math.round((serial - 25_569) * MINUTES_PER_DAY);
  return { "day-first": minutes, "month-first": minutes, hasClock: !Number.isInteger(serial) };
}

export function parseStamp(cell: Cell): Stamp | undefined {
  const text = tidy(cell);
  const clock = CLOCK.exec(text);
  const time = clock ? clockMinutes(clock) : 0;
  const [dayFirst, monthFirst] = parseDay(text.slice(0, clock?.index).replace(/[, ]+$/, ""));
  if (time === undefined || (dayFirst ?? monthFirst) === undefined) return parseSerial(text);
  const [, sign, hours = 0, minutes = 0] = /([+-])(\d\d):?(\d\d)?/.exec(clock?.[6] ?? "") ?? [];
  return {
    "day-first": dayFirst === undefined ? undefined : dayFirst + time,
    "month-first": monthFirst === undefined ? undefined : monthFirst + time,
    hasClock: clock !== null,
    zone: clock?.[6] ? (sign === "-" ? -1 : 1) * (Number(hours) * 60 + Number(minutes)) : undefined,
  };
}

export interface DateCell {
  readonly row: Row;
  readonly column: Column;
}

function checkZone(table: Table, cells: readonly DateCell[], stamps: readonly Stamp[]): boolean {
  const { reading, grid } = table;
  const odd = stamps.findIndex(({ zone }) => {
    if (zone === undefined) return false;
    reading.zone ??= { minutes: zone, file: grid.file };
    return zone !== reading.zone.minutes;
  });
  if (odd < 0) return true;
  const { row, column } = cells[odd];
  const cause = reading.zone!.file === grid.file ? "the rows before it: a clock change" : reading.zone!.file;
  const message = `${show(row.cells[column.index])} has another offset from UTC than ${cause}`;
  table.report(row, column, message, "Export every table in UTC, or in standard time all year.");
  return false;
}

/**
 * The cells' dates in minutes, all read in one order; nothing if there is a problem, which is reported.
 * Where both orders give real dates, `plausible` may rule one out.
 */
export function readDates(
  table: Table,
  cells: readonly DateCell[],
  plausible?: (minutes: number[]) => boolean,
): number[] | undefined {
  const text = (i: number): Cell => cells[i].row.cells[cells[i].column.index] ?? "";
  const fail = (i: number, message: string, remedy: string): undefined =>
    void table.report(cells[i].row, cells[i].column, `${show(text(i))} ${message}`, remedy);
  const parsed = cells.map((_, i) => parseStamp(text(i)));
  parsed.forEach((stamp, i) => stamp ?? fail(i, "is not a date", "Write it as YYYY-MM-DD, or YYYY-MM-DD HH:MM."));
  const stamps = parsed.filter((stamp) => stamp !== undefined);
  if (stamps.length < cells.length || !checkZone(table, cells, stamps)) return undefined;
  const orders = table.setup.dateOrder ? [table.setup.dateOrder] : DATE_ORDERS;
  const misfits = orders.map((order) => stamps.findIndex((stamp) => stamp[order] === undefined));
  const readings = orders.filter((_, k) => misfits[k] < 0).map((order) => stamps.map((stamp) => stamp[order]!));
  if (readings.length === 0) {
    const message = `does not have day and month in the order of ${orders.length > 1 ? "the dates before it" : "dateOrder"}`;
    return fail(Math.max(...misfits), message, "Write every date as YYYY-MM-DD.");
  }
  const unclear = readings.length === 1 ? -1 : readings[0].findIndex((minutes, i) => minutes !== readings[1][i]);
  if (unclear < 0) return readings[0];
  const likely = readings.filter((minutes) => plausible?.(minutes));
  if (likely.length === 1) return likely[0];
  const remedy = table.setRemedy("dateOrder: day-first or dateOrder: month-first", "Write dates as YYYY-MM-DD.");
  return fail(unclear, "is ambiguous: the day or the month could come first", remedy);
}
