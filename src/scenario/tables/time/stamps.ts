// Dates and times as people write them.
import { MINUTES_PER_DAY } from "../../calendar.js";
import type { Cell } from "../grid.js";

export type DateOrder = "day-first" | "month-first";

/** What may be written beside a time. */
export interface Marks {
  /** An offset or an abbreviation, as written. */
  readonly zone?: string;
  /** It is marked as the second pass through an hour, as in 2B:00. */
  readonly repeats?: boolean;
  /** It opens an interval, "from - to". */
  readonly opens?: boolean;
}

/** A date in minutes under each order, where it is a real date in that order. */
export interface Stamp extends Partial<Record<DateOrder, number>>, Marks {
  readonly hasClock: boolean;
}

const MONTHS = "january february march april may june july august september october november december".split(" ");
const CLOCK = new RegExp(
  String.raw`(?:^|[ t_])(?<hour>\d{1,2})(?<pass>[abx])?` +
    String.raw`(?::(?<minute>\d\d)(?::(?<second>\d\d)(?:[.,]\d+)?)? ?(?<half>[ap]m)?| ?(?<bareHalf>[ap]m))` +
    String.raw`(?: ?(?<mark>[abx*]|dst))?(?: ?\(?(?<zone>z|(?:utc|gmt)(?:[+-][\d:]+)?|[+-]\d\d:?(?:\d\d)?|[a-z]{2,3}[tz])\)?)?$`,
);

/** What joins the ends of an interval. A bare hyphen before a time of day is an offset's sign, if a date is there. */
const JOIN = / (?:-|to|bis) | ?[–—] ?|(?<=:\d\dz?) ?[/-] ?(?=\d{1,4}[-./]\d\d?[-./])|(?<=^\d\d?:\d\d(?::\d\d)?)-/;

export function dayMinutes(year: number, month: number, day: number): number | undefined {
  const date = new Date(Date.UTC(year, month - 1, day));
  const real = year >= 1900 && year <= 2500 && date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
  return real ? date.getTime() / 60_000 : undefined;
}

/** The cell's text; of an interval, its beginning. */
function tidy(cell: Cell): { text: string; opens: boolean } {
  const whole = String(cell)
    .slice(0, 100)
    .toLowerCase()
    .replace(/\s+/g, " ")
    .replace(/([ap])\.m\.?/g, "$1m");
  const [from, to] = whole.split(JOIN);
  const opens = to !== undefined && /:\d\d|[ap]m/.test(from);
  return { text: opens ? from : whole, opens };
}

/** A time of day, in minutes. */
export interface Clock extends Marks {
  readonly minutes: number;
}

function clockOf({ groups }: RegExpExecArray, latest: number): Clock | undefined {
  const { hour, minute = "0", second = "0", half, bareHalf, pass, mark = pass, zone } = groups!;
  const noon = half ?? bareHalf;
  if (Number(minute) > 59 || Number(second) > 59 || (noon && Number(hour) > 12)) return undefined;
  const hours = noon ? (Number(hour) % 12) + (noon === "pm" ? 12 : 0) : Number(hour);
  const minutes = Math.round(hours * 60 + Number(minute) + Number(second) / 60);
  return minutes <= latest ? { minutes, zone, repeats: mark !== undefined && mark !== "a" } : undefined;
}

/** A time of day with no date, or an interval of them such as "00 - 01". The longest day ends at 25:00. */
export function parseClock(cell: Cell): Clock | undefined {
  const { text, opens } = tidy(String(cell).replace(/^(\d\d?[abx]?) ?[-–] ?(\d\d?)[abx]?$/i, "$1:00 - $2:00"));
  const found = CLOCK.exec(text);
  const clock = found?.index === 0 ? clockOf(found, MINUTES_PER_DAY + 60) : undefined;
  return clock && { ...clock, opens };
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

/** The day number that Excel gives to 1970-01-01. */
export const EXCEL_1970 = 25_569;

/** Excel's day numbers from 1982 to 2091, which is what a date cell shows once it loses its format. */
function parseSerial(text: string): Stamp | undefined {
  const serial = /^[3-6]\d{4}([.,]\d+)?$/.test(text) ? Number(text.replace(",", ".")) : undefined;
  if (serial === undefined) return undefined;
  const minutes = Math.round((serial - EXCEL_1970) * MINUTES_PER_DAY);
  return { "day-first": minutes, "month-first": minutes, hasClock: !Number.isInteger(serial) };
}

export function parseStamp(cell: Cell): Stamp | undefined {
  const { text, opens } = tidy(cell);
  const found = CLOCK.exec(text);
  const clock = found ? clockOf(found, MINUTES_PER_DAY) : { minutes: 0 };
  const [dayFirst, monthFirst] = parseDay(text.slice(0, found?.index).replace(/[, -]+$/, ""));
  if (!clock || (dayFirst ?? monthFirst) === undefined) return parseSerial(text);
  return {
    "day-first": dayFirst === undefined ? undefined : dayFirst + clock.minutes,
    "month-first": monthFirst === undefined ? undefined : monthFirst + clock.minutes,
    hasClock: found !== null,
    zone: clock.zone,
    repeats: clock.repeats,
    opens,
  };
}

/** Whether a cell is a date by its look alone, as a bare number never is. */
export function looksDated(cell: Cell = ""): boolean {
  return !/^\d+[.,]?\d*$/.test(`${cell}`) && parseStamp(cell) !== undefined;
}
