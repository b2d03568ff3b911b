// What a table says of its own clock: in its times, its headers, a column of zones or a flag for the repeated hour.
import { show } from "../../problems.js";
import type { Column, Table } from "../table.js";
import { yesOrNo } from "../yes-no.js";
import { timeRole, zoneInHeader } from "./roles.js";
import type { Marks } from "./stamps.js";
import { instantOf, readZoneName, type ZoneName } from "./zones.js";

export interface RowZones {
  /** Each row's minutes ahead of UTC, if the rows give them. */
  readonly offsets?: readonly number[];
  /** Otherwise, the zone that the table names for all its rows. */
  readonly named?: ZoneName;
  /** Which rows are marked as the second pass through an hour. */
  readonly repeats: readonly boolean[];
}

const zoneOfHeader = ({ name, header }: Column): string | undefined => zoneInHeader(name) ?? zoneInHeader(header);

/** Whether the column's times are in UTC, going by its header and one of them. */
export function isUtc(column: Column, { zone = zoneOfHeader(column) }: Marks): boolean {
  return zone !== undefined && readZoneName(zone)?.offset === 0;
}

/**
 * `used` are those of the time `columns` that gave the rows' `times`, the most telling first.
 * Nothing if there is a problem, which is reported.
 */
export function readZones(
  table: Table,
  columns: readonly Column[],
  used: readonly Column[],
  times: readonly number[],
  marks: readonly Marks[],
): RowZones | undefined {
  const [zones, flags] = ["zone", "repeat"].map((role) => columns.find(({ name }) => timeRole(name) === role));
  const cell = (i: number, column?: Column): string => String(table.rows[i].cells[column?.index ?? -1] ?? "");
  const repeats = times.map((_, i) => marks[i]?.repeats || (!!flags && yesOrNo(cell(i, flags)) === true));
  const header = used.map(zoneOfHeader).find(Boolean);
  const texts = times.map((_, i) => marks[i]?.zone ?? cell(i, zones).replace(/^(?=\d)/, "+"));
  if (texts.every((text) => text === "")) return { repeats, named: header ? readZoneName(header) : undefined };
  const names = new Map<string, ZoneName>();
  for (const text of new Set(texts)) {
    // A time that has no offset takes the one that all the others have.
    const others = text === "" ? new Set(texts.filter(Boolean)) : new Set([text]);
    const name = others.size === 1 ? readZoneName([...others][0]) : undefined;
    if (name) names.set(text, name);
    else {
      const message = text ? `${show(text.toUpperCase())} is not a known time zone` : "has no offset, as other rows do";
      const remedy = "Write an offset such as +01:00, or a name such as Europe/Berlin.";
      return void table.report(table.rows[texts.indexOf(text)], zones ?? used[0], message, remedy);
    }
  }
  if (names.size === 1) return { repeats, named: [...names.values()][0] };
  const offsets = texts.map((text, i) => {
    const { offset, zone } = names.get(text)!;
    return offset ?? times[i] - instantOf(zone!, times[i]);
  });
  return { repeats, offsets };
}
