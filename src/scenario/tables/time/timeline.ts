// Places the rows of a dated table in time, through any clock change.
import { dateText } from "../../calendar.js";
import type { Table } from "../table.js";
import { localOrStandard, repeatsInOrder, runUnder, zonesToTry, type Labels, type Run } from "./clock-changes.js";
import type { RowTimes } from "./columns.js";
import { fixedZone, instantOf, wallTime, type Zone } from "./zones.js";

/** When some periods begin, in minutes from 1970. */
export interface Timeline {
  /** By the clocks of `timeZone`, or else by the table's own. */
  readonly walls: readonly number[];
  /** In UTC, if the table's offset is known. */
  readonly instants?: readonly number[];
  /** The dates on which the table's clock changes. */
  readonly changes: readonly string[];
  readonly skippedDates: readonly string[];
  /** Names the table in messages. */
  readonly name: string;
}

/** A run through some of a table's rows, which `order` lists. */
export interface Placing extends Run {
  readonly order: readonly number[];
  /** Whether the zone is the table's own. */
  readonly known: boolean;
}

function ownZones(table: Table, { named, offsets, values }: RowTimes): Zone[] {
  if (offsets) return [fixedZone(0)];
  const zone = named ? named.zone : table.reading.timeZone;
  // "CET" heads many a column that keeps summer time too.
  if (named?.offset !== undefined) return [fixedZone(named.offset), ...(zone ? [zone] : [])];
  return zone ? localOrStandard(zone, values[0]) : [];
}

/** The orders in which the rows may run. Some exports sort the two passes through an hour together. */
function* ordersToTry(times: RowTimes, labels: Labels, rows: readonly number[]): Generator<readonly number[]> {
  const { offsets, repeats, values } = times;
  if (offsets) {
    const byWall = rows.every((row, i) => i === 0 || values[row] >= values[rows[i - 1]]);
    return yield byWall ? rows.toSorted((a, b) => labels.starts[a] - labels.starts[b]) : rows;
  }
  const [starts, marked] = [rows.map((row) => labels.starts[row]), rows.map((row) => repeats[row])];
  if (!marked.includes(true)) yield rows;
  yield repeatsInOrder(starts, marked).map((i) => rows[i]);
  yield rows;
}

/**
 * The run with the fewest breaks. `choices` are lists of rows, earliest first: all of them, and then those with values,
 * as some exports keep an empty row for the hour that the clocks skip.
 */
export function bestPlacing(table: Table, times: RowTimes, step: number, choices: readonly number[][]): Placing {
  const { values, offsets, named, ending, numbered, repeats } = times;
  const starts = values.map((value, i) => value - (offsets?.[i] ?? 0) - (ending ? step : 0));
  const absolute = !!offsets || named?.offset === 0;
  const labels: Labels = { starts, step, ending, numbered, absolute };
  const own = ownZones(table, times);
  const marked = repeats.includes(true) ? starts[repeats.indexOf(true)] : times.longDay;
  let best: Placing | undefined;
  for (const rows of choices.toReversed()) {
    for (const order of ordersToTry(times, labels, rows)) {
      const ordered = { ...labels, starts: order.map((row) => starts[row]) };
      for (const zone of offsets || named ? own : zonesToTry(ordered, own, marked)) {
        const run = { ...runUnder(zone, ordered), order, known: own.includes(zone) };
        if (run.breaks.length === 0) return run;
        if (rows === choices[0] && run.breaks.length < (best?.breaks.length ?? Infinity)) best = run;
      }
    }
  }
  return best!;
}

function noteClock(table: Table, times: RowTimes, { zone, known }: Placing, { changes, skippedDates }: Timeline): void {
  const { timeZone } = table.reading;
  const [first] = times.values;
  if (changes.length > 0) {
    const dates = changes.length > 4 ? `${changes.slice(0, 4).join(", ")} and later` : changes.join(" and ");
    const elsewhere = timeZone && !known ? `, which is not how the clocks of ${timeZone.name} change` : "";
    table.note(
      `a clock change is read on ${dates}${elsewhere}; every row is one period, and a simulated day still has 24 hours`,
    );
  }
  for (const date of skippedDates) table.note(`has no rows for ${date}, so it is read as a 365-day year`);
  const local = times.offsets ? undefined : times.named ? times.named.zone : timeZone;
  if (!known || !local || zone === local) return;
  if (times.named && zone.offsetAt(first) === local.offsetAt(instantOf(local, first))) return;
  const cause = times.named ? "it names one season's time" : "it keeps no clock change";
  table.note(`${cause}, so its times are read as ${zone.name} throughout, and not by the clocks of ${local.name}`);
}

/** The timeline of an unbroken run. What was assumed is noted. */
export function timelineOf(table: Table, times: RowTimes, placing: Placing): Timeline {
  const { zone, instants, order, known, skippedDates } = placing;
  const { timeZone } = table.reading;
  const offsets = instants.map((instant, i) => times.offsets?.[order[i]] ?? zone.offsetAt(instant));
  const own = instants.map((instant, i) => instant + offsets[i]);
  const timeline = {
    walls: known && timeZone ? instants.map((instant) => wallTime(timeZone, instant)) : own,
    instants: known ? instants : undefined,
    changes: own.filter((_, i) => i > 0 && offsets[i] !== offsets[i - 1]).map(dateText),
    skippedDates,
    name: table.name,
  };
  noteClock(table, times, placing, timeline);
  return timeline;
}

/** The periods of data that has no times of its own, from the midnight `start`. */
export function timelineFrom(start: number, periods: number, step: number, timeZone: Zone): Timeline {
  const first = instantOf(timeZone, start);
  const instants = Array.from({ length: periods }, (_, t) => first + t * step);
  const walls = instants.map((instant) => wallTime(timeZone, instant));
  return { walls, instants, changes: [], skippedDates: [], name: "demand" };
}

/** The timeline of the periods that `keep` accepts. */
export function periodsOf(timeline: Timeline, keep: (t: number) => boolean): Timeline {
  const pick = (minutes: readonly number[]): number[] => minutes.filter((_, t) => keep(t));
  const walls = pick(timeline.walls);
  return {
    ...timeline,
    walls,
    instants: timeline.instants && pick(timeline.instants),
    skippedDates: timeline.skippedDates.filter((date) => date > dateText(walls[0])),
  };
}
