// Time zones. Every rule and offset here comes from Intl.
import { midnightBefore, MINUTES_PER_DAY } from "../../calendar.js";

/** Instants and wall-clock times are both in minutes from 1970. */
export interface Zone {
  readonly name: string;
  /** Minutes ahead of UTC. */
  offsetAt(instant: number): number;
}

/** In minutes, from text such as Z, UTC, GMT+1 or -05:00. */
function parseOffset(text: string): number | undefined {
  const parts = /^(?:z|utc|gmt|(?:utc|gmt)? ?([+\-−])(\d\d?)(?::?(\d\d))?(?::\d\d)?)$/i.exec(text);
  if (!parts) return undefined;
  const [, sign = "+", hours = 0, minutes = 0] = parts;
  return (sign === "+" ? 1 : -1) * (Number(hours) * 60 + Number(minutes));
}

/** Such as +01:00. */
export function offsetText(offset: number): string {
  const [hours, minutes] = [Math.floor(Math.abs(offset) / 60), Math.abs(offset) % 60];
  return `${offset < 0 ? "-" : "+"}${String(hours).padStart(2, "0")}:${String(minutes).padStart(2, "0")}`;
}

export function fixedZone(offset: number): Zone {
  return { name: offset === 0 ? "UTC" : `UTC${offsetText(offset)}`, offsetAt: () => offset };
}

function namer(timeZone: string, locale: string, timeZoneName: "short" | "longOffset"): (instant: number) => string {
  const format = new Intl.DateTimeFormat(locale, { timeZone, timeZoneName });
  return (instant) => format.formatToParts(instant * 60_000).find(({ type }) => type === "timeZoneName")!.value;
}

export function isTimeZone(name: string): boolean {
  try {
    return /^[a-z]/i.test(name) && !!namer(name, "en-US", "short");
  } catch {
    return false;
  }
}

/** The zone of an IANA name. Intl is slow, so it is asked once a day, except on the day of a change. */
export function namedZone(name: string): Zone {
  let offsetName: ReturnType<typeof namer> | undefined;
  const known = new Map<number, number>();
  function ask(instant: number): number {
    offsetName ??= namer(name, "en-US", "longOffset");
    if (!known.has(instant)) known.set(instant, parseOffset(offsetName(instant))!);
    return known.get(instant)!;
  }
  function offsetAt(instant: number): number {
    const day = midnightBefore(instant);
    return ask(day) === ask(day + MINUTES_PER_DAY) ? ask(day) : ask(instant);
  }
  return { name, offsetAt };
}

export const wallTime = (zone: Zone, instant: number): number => instant + zone.offsetAt(instant);

/** When the zone's clocks first show a time. For a time that they skip, when they would have shown it. */
export function instantOf(zone: Zone, wall: number): number {
  const instants = [-MINUTES_PER_DAY, MINUTES_PER_DAY].map((away) => wall - zone.offsetAt(wall + away));
  return instants.find((instant) => wallTime(zone, instant) === wall) ?? instants[0];
}

export function changesNear(zone: Zone, minutes: number): boolean {
  return zone.offsetAt(minutes - MINUTES_PER_DAY) !== zone.offsetAt(minutes + MINUTES_PER_DAY);
}

/** Instants in January and July of the year that holds `minutes`. */
function seasons(minutes: number): number[] {
  const year = new Date(minutes * 60_000).getUTCFullYear();
  return [0, 6].map((month) => Date.UTC(year, month, 15) / 60_000);
}

/** The zone with no summer time, as it was in the year that holds `minutes`. */
export function standardTime(zone: Zone, minutes: number): Zone {
  return fixedZone(Math.min(...seasons(minutes).map((instant) => zone.offsetAt(instant))));
}

/** The zones whose abbreviations are read, under a language that uses them. */
const ABBREVIATED = {
  "en-US": ["New_York", "Chicago", "Denver", "Los_Angeles", "Halifax", "Anchorage"].map((city) => `America/${city}`),
  "en-GB": ["Europe/Berlin", "Europe/London", "Europe/Lisbon", "Europe/Helsinki"],
  "en-AU": ["Australia/Sydney", "Australia/Adelaide", "Australia/Perth", "Pacific/Auckland"],
  "de-DE": ["Europe/Berlin"],
};

/** A zone as it was named: with the one offset that the name stands for, unless it covers both seasons. */
export interface ZoneName {
  readonly zone?: Zone;
  readonly offset?: number;
}

let abbreviations: Map<string, ZoneName> | undefined;

function listAbbreviations(): Map<string, ZoneName> {
  const found = new Map<string, ZoneName>();
  for (const [locale, names] of Object.entries(ABBREVIATED)) {
    for (const zone of names.map(namedZone)) {
      const instants = seasons(Date.UTC(2024, 0) / 60_000);
      const [january, july] = instants.map(namer(zone.name, locale, "short"));
      [january, july].forEach((name, k) => found.set(name, { zone, offset: zone.offsetAt(instants[k]) }));
      const prevailing = /^[ECMP]ST$/.test(january) ? [`${january[0]}T`, `${january[0]}PT`] : [];
      for (const name of [`${january}/${july}`, `${july}/${january}`, ...prevailing]) found.set(name, { zone });
    }
  }
  return found;
}

/** What an offset, an abbreviation such as EDT or CET/CEST, or an IANA name stands for. */
export function readZoneName(text: string): ZoneName | undefined {
  const offset = parseOffset(text);
  if (offset !== undefined) return { offset };
  const known = (abbreviations ??= listAbbreviations()).get(text.toUpperCase());
  return known ?? (text.includes("/") && isTimeZone(text) ? { zone: namedZone(text) } : undefined);
}
