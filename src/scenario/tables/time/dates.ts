// Reads a table's dates. A date whose order cannot be told is never guessed.
import { show } from "../../problems.js";
import type { Cell } from "../grid.js";
import type { Column, Row, Table } from "../table.js";
import { parseClock, parseStamp, type DateOrder, type Stamp } from "./stamps.js";

const DATE_ORDERS: readonly DateOrder[] = ["day-first", "month-first"];

export interface DateCell {
  readonly row: Row;
  readonly column: Column;
}

/** Dates in minutes, each with what was written beside it. */
export interface Dates {
  readonly minutes: number[];
  readonly stamps: readonly Stamp[];
}

/** In "00:00-01:00, 01:00-02:00", what looks like each time's offset is the next time. */
function endsAsOffsets([first, second]: readonly (Stamp | undefined)[]): boolean {
  if (!first?.zone?.startsWith("-") || !second || first.zone === second.zone) return false;
  const next = (second["day-first"] ?? second["month-first"])!;
  return (next - (parseClock(first.zone.slice(1))?.minutes ?? NaN)) % (24 * 60) === 0;
}

/**
 * The cells' dates, all read in one order; nothing if there is a problem, which is reported.
 * Where both orders give real dates, `plausible` may rule one out.
 */
export function readDates(
  table: Table,
  cells: readonly DateCell[],
  plausible?: (minutes: number[]) => boolean,
): Dates | undefined {
  const text = (i: number): Cell => cells[i].row.cells[cells[i].column.index] ?? "";
  const fail = (i: number, message: string, remedy: string): undefined =>
    void table.report(cells[i].row, cells[i].column, `${show(text(i))} ${message}`, remedy);
  const { dayShift = 0 } = table.grid;
  const isSerial = (cell: Cell): cell is number => typeof cell === "number" && cell < 1e6;
  const parsed = cells.map((_, i) => text(i)).map((cell) => parseStamp(isSerial(cell) ? cell + dayShift : cell));
  parsed.forEach((stamp, i) => stamp ?? fail(i, "is not a date", "Write it as YYYY-MM-DD, or YYYY-MM-DD HH:MM."));
  if (!parsed.every((stamp) => stamp !== undefined)) return undefined;
  const stamps = endsAsOffsets(parsed) ? parsed.map((stamp) => ({ ...stamp, zone: undefined, opens: true })) : parsed;
  const orders = table.setup.dateOrder ? [table.setup.dateOrder] : DATE_ORDERS;
  const misfits = orders.map((order) => stamps.findIndex((stamp) => stamp[order] === undefined));
  const readings = orders.filter((_, k) => misfits[k] < 0).map((order) => stamps.map((stamp) => stamp[order]!));
  if (readings.length === 0) {
    const message = `does not have day and month in the order of ${orders.length > 1 ? "the dates before it" : "dateOrder"}`;
    return fail(Math.max(...misfits), message, "Write every date as YYYY-MM-DD.");
  }
  const unclear = readings.length === 1 ? -1 : readings[0].findIndex((minutes, i) => minutes !== readings[1][i]);
  const likely = unclear < 0 ? [readings[0]] : readings.filter((minutes) => plausible?.(minutes));
  if (likely.length === 1) return { minutes: likely[0], stamps };
  const remedy = table.setRemedy("dateOrder: day-first or dateOrder: month-first", "Write dates as YYYY-MM-DD.");
  return fail(unclear, "is ambiguous: the day or the month could come first", remedy);
}
