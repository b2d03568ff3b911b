// What the header of a time column says.
import { headerKey } from "../headers.js";

const EDGE = "(start(ing)?|begin(ning)?|end(ing)?|from|to|until|von|bis|anfang|beginn|ende)";
const SPAN = "(delivery|trading|settlement|operating|opr|oper|market|gas)";
const STAMP = "(date(per|and)?time(stamp)?|time(stamp)?|date|datum|(uhr)?zeit(stempel)?|hora|heure)";

const ROLES = Object.entries({
  date: `${SPAN}?(date|datum|fecha)|${SPAN}(day|dt)`,
  year: "year",
  month: "month",
  day: "day",
  hour: `${SPAN}?(hour(s|ofday|beginning|starting|end(ing)?)?|hr(end(ing)?)?)|he|hb|stunde`,
  minute: "minute",
  period: `${SPAN}?(period|interval)|time(index|step)|step`,
  time: `(${SPAN}?(interval|period))?(${STAMP}?${EDGE}?|${EDGE}${STAMP})|mtu|snapshot`,
  zone: "timezone|tz|(utc)?offset",
  repeat: "(repeated|duplicate)hour(flag)?|(is)?dst(flag|indicator)?",
}).map(([role, pattern]) => [role as Role, new RegExp(`^(${pattern})$`)] as const);

export type Role = "date" | "year" | "month" | "day" | "hour" | "minute" | "period" | "time" | "zone" | "repeat";

const ABBREVIATION = "(?:[ecmp][sdp]?t|[cew]es?t|bst|gmt|a[ecw][sd]t|nz[sd]t|mes?z)";
const ZONE = new RegExp(
  `(?<![a-z])(?:(?:africa|america|asia|atlantic|australia|europe|pacific|us|etc)/[\\w/+-]+|` +
    `(?:utc|gmt) ?[+\\-−]\\d[\\d:]*|${ABBREVIATION}(?:[/_]${ABBREVIATION})?(?![a-z]))|^(?:utc|gmt)|(?:utc|gmt)(?![a-z])`,
  "i",
);

/** The zone that a header names, as in "Time (UTC+1)" or "cet_cest_timestamp". */
export function zoneInHeader(header: string): string | undefined {
  return ZONE.exec(header)?.[0].replace(/^([a-z]{3,4})_/i, "$1/");
}

/** Without its zone, or a format in brackets. */
function bareKey(header: string): string {
  const text = header.slice(0, 200).replace(ZONE, "");
  return headerKey(text.replace(/(?<=\S ?)[([].*[)\]]/, "")).replace(/^local|local$/, "");
}

export function timeRole(header: string): Role | undefined {
  const key = bareKey(header);
  // Alone, an abbreviation such as CT is more likely a unit.
  if (key === "" && !/^(utc|gmt|local)?$/.test(headerKey(header))) return undefined;
  return ROLES.find(([, pattern]) => pattern.test(key))?.[0];
}

/** Whether the column's times are the ends of their periods. */
export function marksEnd(header: string): boolean {
  return (
    /^he$|(end(ing|e)?|to|until|bis)(date|time|stamp)*$/.test(bareKey(header)) ||
    /[([][^)\]]*\bend(ing)?\b/i.test(header)
  );
}
