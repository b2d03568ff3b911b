// The periods of a scenario, which its demand sets, and the rows of other tables that belong to them.
import { dateText, midnightBefore, MINUTES_PER_DAY, timeText } from "../../calendar.js";
import type { Column, Row, Table } from "../table.js";
import { endingRemedy, readAxis, type TimeAxis } from "./axis.js";
import { fitsDay } from "./columns.js";
import { periodsOf, type Timeline } from "./timeline.js";
import { instantOf, type Zone } from "./zones.js";

export interface Horizon {
  readonly periods: number;
  readonly periodMinutes: number;
  /** Midnight of the first day's date, in minutes from 1970, if there are dates. */
  readonly start?: number;
  /** Where the data's own days are not 24 hours long. */
  readonly periodsPerDay?: number;
  /** Where demand has times of its own, or a first date and a zone. */
  readonly timeline?: Timeline;
  /** The rows of demand that are left out: a part of a day before its periods, and empty ones after them. */
  readonly leftOut?: readonly [before: number, after: number];
}

const isMidnight = (minutes: number): boolean => minutes === midnightBefore(minutes);

/** The rows of a part-day that come before the first whole one. What is done about a late start is noted. */
function partDay(table: Table, { walls }: Timeline, ownStart: number, step: number, periodsPerDay?: number): number {
  if (isMidnight(walls[0])) return 0;
  const spans = [walls.length * step, walls.at(-1)! + step - walls[0]];
  const whole = spans.some(isMidnight) || walls.length % (periodsPerDay ?? Infinity) === 0;
  const before = whole || isMidnight(ownStart) ? 0 : Math.max(0, walls.findIndex(isMidnight));
  const outcome =
    before > 0
      ? `the part-day before ${timeText(walls[before])} is left out`
      : `each day begins at ${timeText(walls[0]).slice(11)}`;
  const doubt = isMidnight(ownStart - step) ? `. ${endingRemedy(table).slice(0, -1)}` : "";
  table.note(`the data begins at ${timeText(walls[0])}, not at midnight, so ${outcome}${doubt}`);
  return before;
}

/** The horizon that the leading table sets, and its rows. `dayPeriods` is the length of a day, if that is set. */
export function horizonOf(
  table: Table,
  axis: TimeAxis,
  given?: number,
  dayPeriods?: number,
): { horizon: Horizon; rows: readonly Row[] } {
  const { periodsPerDay, periodMinutes = given ?? 60 } = axis;
  const before = axis.timeline ? partDay(table, axis.timeline, axis.ownStart!, periodMinutes, dayPeriods) : 0;
  const rows = axis.rows.slice(before);
  const timeline = axis.timeline && periodsOf(axis.timeline, (t) => t >= before);
  // A day takes the date on which most of it lies.
  const start =
    timeline && midnightBefore(timeline.walls[0] + Math.min(rows.length * periodMinutes, MINUTES_PER_DAY) / 2);
  const leftOut = [before, axis.empty] as const;
  return { horizon: { periods: rows.length, periodMinutes, start, periodsPerDay, timeline, leftOut }, rows };
}

/** Of undated values, those for the horizon's periods: there must be one for each, or one for each row of demand. */
export function byPosition<Value>(values: readonly Value[], horizon: Horizon): readonly Value[] | undefined {
  const { periods, leftOut: [before, after] = [0, 0] } = horizon;
  if (values.length === periods) return values;
  return [0, after].includes(values.length - periods - before) ? values.slice(before, before + periods) : undefined;
}

/** The start of each period by the clock. */
export function wallsOf({ timeline, start, periods, periodMinutes }: Horizon): readonly number[] {
  return timeline?.walls ?? Array.from({ length: periods }, (_, t) => start! + t * periodMinutes);
}

export const SET_TIME_ZONE = "In scenario.yaml, set timeZone to the zone of the local times, such as Europe/Berlin.";

function matchTimes(table: Table, axis: TimeAxis, own: Timeline, horizon: Horizon): readonly Row[] | undefined {
  const fail = (message: string, remedy: string): undefined => void table.report(undefined, undefined, message, remedy);
  const { timeline: lead, periods, periodMinutes } = horizon;
  const walls = wallsOf(horizon);
  if (lead && !lead.instants !== !own.instants) {
    const [zoned, local] = lead.instants ? [lead, own] : [own, lead];
    return fail(
      `${zoned.name} gives its offset from UTC and ${local.name} does not, so their times cannot be matched`,
      SET_TIME_ZONE,
    );
  }
  const [wanted, found] = lead?.instants ? [lead.instants, own.instants!] : [walls, own.walls];
  const span = (times: readonly number[]): string =>
    `${timeText(times[0])} to ${timeText(times.at(-1)! + periodMinutes)}${lead?.instants ? " UTC" : ""}`;
  const rows: Row[] = [];
  for (let t = 0, k = found.indexOf(wanted[0]); t < periods; t++, k++) {
    // Demand with no times of its own fixes only where the series begins.
    const differs = k >= 0 && lead !== undefined && found[k] !== wanted[t];
    if (differs && lead.skippedDates.length > 0 && found[k + MINUTES_PER_DAY / periodMinutes] === wanted[t])
      k += MINUTES_PER_DAY / periodMinutes;
    else if (differs && k < found.length) {
      const date = dateText(walls[t]);
      if (found[k] - wanted[t] === MINUTES_PER_DAY)
        return fail(`has no rows for ${own.skippedDates.join(", ")}, but demand has`, "Add them, or delete demand's.");
      if (!own.changes.includes(date) || !lead.changes.includes(date))
        return fail(`${own.name} and ${lead.name} disagree on the clock change of ${date}`, SET_TIME_ZONE);
    }
    if (k < 0 || k >= found.length) {
      const remedy =
        found[0] - wanted[0] === periodMinutes ? endingRemedy(table) : "Give a row for each period of demand.";
      return fail(`covers ${span(found)}, but demand covers ${span(wanted)}`, remedy);
    }
    rows.push(axis.rows[k]);
  }
  return rows;
}

/** The table's rows for the horizon's periods. A dated table may reach beyond it at either end. */
export function rowsFor(table: Table, time: readonly Column[], horizon: Horizon): readonly Row[] | undefined {
  const { periods, periodMinutes, start } = horizon;
  const axis = readAxis(table, time, periodMinutes);
  if (!axis) return undefined;
  const fail = (message: string, remedy: string): undefined => void table.report(undefined, undefined, message, remedy);
  if (!axis.timeline || start === undefined) {
    const message = `has ${axis.rows.length} periods, but demand has ${periods}`;
    return byPosition(axis.rows, horizon) ?? fail(message, "Give one row for each period.");
  }
  if (axis.rows.length > periods && !fitsDay(axis.periodsPerDate ?? 0, periodMinutes)) {
    const message = `has ${axis.periodsPerDate} periods on a date, but the scenario's periods last ${periodMinutes} minutes`;
    return fail(message, "Give every series the same period.");
  }
  return matchTimes(table, axis, axis.timeline, horizon);
}

/**
 * How many periods come before a time, which is read by demand's clock unless an `offset` or `timeZone` says otherwise.
 * Nothing if it has an offset and demand's times have none.
 */
export function positionOf(horizon: Horizon, wall: number, offset?: number, timeZone?: Zone): number | undefined {
  const { timeline, start, periodMinutes } = horizon;
  if (!timeline) return (wall - start!) / periodMinutes;
  if (!timeline.instants && offset !== undefined) return undefined;
  const instant = offset === undefined ? timeZone && instantOf(timeZone, wall) : wall - offset;
  const [times, time] =
    timeline.instants && instant !== undefined ? [timeline.instants, instant] : [timeline.walls, wall];
  let [low, high] = [0, times.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (times[middle] + periodMinutes > time) high = middle;
    else low = middle + 1;
  }
  const into = (time - times[low]) / periodMinutes;
  // A time that the data passes over falls where the data goes on.
  return low + (low > 0 ? Math.max(0, into) : into);
}
