// Finds the clock by which a table's rows are one unbroken run, and so the instant of each.
import { dateText, midnightBefore, MINUTES_PER_DAY } from "../../calendar.js";
import { changesNear, fixedZone, instantOf, namedZone, standardTime, wallTime, type Zone } from "./zones.js";

/** A table's rows, as the wall-clock times at which they say that they begin. */
export interface Labels {
  readonly starts: readonly number[];
  readonly step: number;
  /** They were given by their ends, and the end at a change may be read off the clock before it or after it. */
  readonly ending?: boolean;
  /** They may count on through a change, as hours numbered to 23 or 25 do. */
  readonly numbered?: boolean;
  /** They are in UTC, so a local day may begin at any of them. */
  readonly absolute?: boolean;
}

/** The rows as one zone's clocks would have them. */
export interface Run {
  readonly zone: Zone;
  readonly instants: number[];
  /** The rows that do not follow on from the one before. */
  readonly breaks: number[];
  readonly skippedDates: string[];
}

const MOST_BREAKS = 1000;

/** The date of the whole day that is missing from `start`, if it is 29 February. */
function leapDayFrom(start: number, absolute = false): string | undefined {
  const date = dateText(start + MINUTES_PER_DAY / 2);
  return date.endsWith("-02-29") && (absolute || start === midnightBefore(start)) ? date : undefined;
}

export function runUnder(zone: Zone, { starts, step, ending, numbered, absolute }: Labels): Run {
  const run: Run = { zone, instants: [], breaks: [], skippedDates: [] };
  let at = instantOf(zone, starts[0]);
  let day = { midnight: NaN, offset: 0, counts: undefined as boolean | undefined };
  for (const [i, start] of starts.entries()) {
    const wall = wallTime(zone, at);
    if (midnightBefore(wall) !== day.midnight)
      day = { midnight: midnightBefore(wall), offset: wall - at, counts: undefined };
    const counted = at + day.offset;
    // After a change, a day's rows all count on or all follow the clock.
    if (counted !== wall) day.counts ??= !!numbered && start === counted;
    const follows = start === (day.counts ? counted : wall);
    const byNextClock = at + zone.offsetAt(at + step);
    if (!follows && !((ending || numbered) && byNextClock !== wall && start === byNextClock)) {
      const leapDay = start === wall + MINUTES_PER_DAY && leapDayFrom(wall, absolute);
      if (leapDay) run.skippedDates.push(leapDay);
      else if (run.breaks.push(i) >= MOST_BREAKS) break;
      at = instantOf(zone, start);
    }
    run.instants.push(at);
    at += step;
  }
  return run;
}

/** The clocks of the US all change at one local time, and those of the EU at one instant, in three zones. */
const USUAL_ZONES = ["America/New_York", "Europe/Berlin", "Europe/London", "Europe/Helsinki"];

/**
 * The zones to try, the likeliest first. Those of `own` are the table's own, and any other only stands in for a zone
 * with the same changes. `marked` is a time at which the table itself says that the clocks change.
 */
export function* zonesToTry(labels: Labels, own: readonly Zone[], marked?: number): Generator<Zone> {
  yield* own;
  const lastEnd = labels.starts.at(-1)! + labels.step;
  // A last day of 23 or 25 numbered hours has no break to show its change.
  const endsOddly = labels.numbered && Math.abs(lastEnd - midnightBefore(lastEnd + 60)) === 60;
  const usual = USUAL_ZONES.map(namedZone);
  if (endsOddly) yield* usual.filter((zone) => changesNear(zone, lastEnd - MINUTES_PER_DAY / 2));
  yield fixedZone(0);
  yield* usual;
  if (marked === undefined) return;
  for (const zone of Intl.supportedValuesOf("timeZone").map(namedZone)) if (changesNear(zone, marked)) yield zone;
}

/** A zone's local time, and then its standard time, which some operators keep all year. */
export function localOrStandard(zone: Zone, minutes: number): Zone[] {
  return [zone, standardTime(zone, minutes)];
}

/** The order that puts each second pass through an hour after the whole of the first. */
export function repeatsInOrder(starts: readonly number[], marked: readonly boolean[]): number[] {
  const unmarked = new Set(starts.filter((_, i) => !marked[i]));
  // A flag that is set all summer marks no repeat.
  const trusted = marked.includes(true) && starts.every((start, i) => !marked[i] || unmarked.has(start));
  const seen = new Set<number>();
  const isSecond = starts.map((start, i) => (trusted ? marked[i] : seen.size === seen.add(start).size));
  const lastOfHour = new Map(starts.flatMap((start, i) => (isSecond[i] ? [] : [[Math.floor(start / 60), i] as const])));
  const places = starts.map((start, i) => (isSecond[i] ? lastOfHour.get(Math.floor(start / 60))! + 0.5 : i));
  return starts.map((_, i) => i).sort((a, b) => places[a] - places[b]);
}
