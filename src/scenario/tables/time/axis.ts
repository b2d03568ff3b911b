// Checks that a table's rows are one unbroken run of periods.
import { MINUTES_PER_DAY, timeText } from "../../calendar.js";
import { LIMITS } from "../../limits.js";
import { isBlank } from "../numbers.js";
import type { Column, Row, Table } from "../table.js";
import { PERIOD_MINUTES, readTimes, type RowTimes } from "./columns.js";
import { bestPlacing, timelineOf, type Timeline } from "./timeline.js";

export interface TimeAxis extends Pick<RowTimes, "periodMinutes" | "periodsPerDay" | "periodsPerDate"> {
  /** One for each period, earliest first. */
  readonly rows: readonly Row[];
  /** The rows after those, which have no values. */
  readonly empty: number;
  /** If the table has dates. */
  readonly timeline?: Timeline;
  /** When the first period begins by the table's own clock. */
  readonly ownStart?: number;
}

export function usualStep(values: readonly number[]): number | undefined {
  const counts = new Map<number, number>();
  values.forEach((value, i) => {
    const step = Math.abs(value - values[i - 1]);
    if (step > 0) counts.set(step, (counts.get(step) ?? 0) + 1);
  });
  return [...counts].sort((a, b) => b[1] - a[1] || a[0] - b[0])[0]?.[0];
}

function describe({ dated, counted }: RowTimes, value: number): string {
  if (counted) return `period ${value + 1}`;
  return dated ? timeText(value) : `day ${Math.floor(value / MINUTES_PER_DAY) + 1} ${timeText(value).slice(11)}`;
}

/** Says how a row fails to follow on from the `previous` one. */
function reportBreak(table: Table, times: RowTimes, step: number, previous: number, row: number): void {
  const { values, offsets, dated, column } = times;
  const jump = values[row] - values[previous] - step - (offsets ? offsets[row] - offsets[previous] : 0);
  const [now, before] = [describe(times, values[row]), describe(times, values[previous])];
  const missing = jump / step;
  const report = (message: string, remedy: string): void => {
    const zoned = offsets || times.named || table.reading.timeZone;
    const hint = dated && !zoned && Math.abs(jump) === 60 ? " If the clocks changed then, set timeZone." : "";
    table.report(table.rows[row], column, message, remedy + hint);
  };
  if (jump === 0) {
    const message = `${now} passes over a clock change, though the table follows others`;
    report(message, "Give both passes through a repeated hour, and no values for an hour that is skipped.");
  } else if (missing === -1) {
    report(`${now} is repeated from row ${table.rows[previous].number}`, "Keep one row for each period.");
  } else if (missing > 0 && Number.isInteger(missing)) {
    const gap = `${missing} ${missing > 1 ? "periods" : "period"}`;
    report(`there is a gap of ${gap} between ${before} and ${now}`, "Add the missing rows.");
  } else report(`${now} does not follow on from ${before}`, "Give one row for each period, in order of time.");
}

/** Whether a row has anything beside its time. */
export function valueTest(table: Table, time: readonly Column[]): (row: Row) => boolean {
  const data = table.columns.filter((column) => !time.includes(column));
  return ({ cells }) => data.length === 0 || data.some(({ index }) => !isBlank(cells[index]));
}

function noteEmpty(table: Table, rows: readonly Row[]): void {
  const [first, last] = [rows[0], rows.at(-1)].map((row) => row?.number).sort((a, b) => a! - b!);
  if (rows.length === 1) table.note(`row ${first} has no values, and is left out`);
  else if (rows.length > 1) table.note(`rows ${first} to ${last} have no values, and are left out`);
}

function untimedAxis(table: Table, empty: number): TimeAxis | undefined {
  const { rows } = table;
  const hole = rows.findIndex((row, i) => i > 0 && row.number !== rows[i - 1].number + 1);
  const doubleSpaced = rows.length > 2 && rows.every((row, i) => row.number === rows[0].number + 2 * i);
  if (hole < 0 || doubleSpaced) return { rows, empty };
  const message = "follows an empty row, which may be a missing period";
  return void table.report(rows[hole], undefined, message, "Fill in or delete that row, or add a time column.");
}

/**
 * The table's periods; nothing if there is a problem, which is reported. `given` is the period length, if known.
 * The table loses the rows at its end that have no values.
 */
export function readAxis(table: Table, columns: readonly Column[], given?: number): TimeAxis | undefined {
  const fail = (message: string, remedy: string, row?: Row, column?: Column): undefined =>
    void table.report(row, column, message, remedy);
  const hasValues = valueTest(table, columns);
  const tail = table.rows.splice(table.rows.findLastIndex(hasValues) + 1 || table.rows.length);
  noteEmpty(table, tail);
  const count = table.rows.length;
  if (count === 0) return fail("has no rows of data", "Add one for each period.");
  if (count > LIMITS.periods)
    return fail(`has ${count} periods, and the limit is ${LIMITS.periods}`, "Use fewer days.");
  if (columns.length === 0) return untimedAxis(table, tail.length);
  const times = readTimes(table, columns, given);
  if (!times) return undefined;
  const { values, dated, counted, periodsPerDay, periodsPerDate } = times;
  const step = counted ? 1 : (times.periodMinutes ?? usualStep(values) ?? given ?? 60);
  if (!counted && !PERIOD_MINUTES.some((length) => length === step)) {
    return fail(`its rows are ${step} minutes apart`, "Give one row for each period of 5, 15, 30 or 60 minutes.");
  }
  if (!counted && given !== undefined && step !== given) {
    const message = `its rows are ${step} minutes apart, but the scenario's periods last ${given}`;
    return fail(message, "Give every series the same period, and let periodMinutes match it.");
  }
  const all = table.rows.map((_, i) => i);
  if (values[0] > values[count - 1] && values[0] >= values[1]) all.reverse();
  const future = all.splice(all.findLastIndex((i) => hasValues(table.rows[i])) + 1 || count);
  noteEmpty(
    table,
    future.map((i) => table.rows[i]),
  );
  const twice = (i: number): boolean => values[i] === values[i - 60 / step] || values[i] === values[i + 60 / step];
  const filled = all.filter((i, k) => k === 0 || hasValues(table.rows[i]) || twice(i));
  const placing = dated
    ? bestPlacing(table, times, step, filled.length < all.length ? [all, filled] : [all])
    : undefined;
  const order = placing?.order ?? all;
  const breaks = placing?.breaks ?? all.flatMap((i, k) => (k > 0 && values[i] !== values[all[k - 1]] + step ? k : []));
  for (const k of breaks) reportBreak(table, times, step, order[Math.max(0, k - 1)], order[k]);
  const rows = order.map((i) => table.rows[i]);
  const first = values[order[0]] - (times.ending ? step : 0);
  if (!dated && first !== 0) {
    const remedy = first === step && !counted ? endingRemedy(table) : "Begin with the first period of day 1.";
    return fail(`begins at ${describe(times, first)}`, remedy, rows[0], times.column);
  }
  if (breaks.length > 0) return undefined;
  return {
    ...{ rows, empty: tail.length + future.length, periodsPerDay, periodsPerDate },
    ...(placing && { timeline: timelineOf(table, times, placing), ownStart: first }),
    periodMinutes: counted ? undefined : step,
  };
}

export function endingRemedy(table: Table): string {
  const remedy = table.setRemedy("timestamps: ending", "Give the time at which it begins.");
  return `Does each time mark the end of its period? ${remedy}`;
}
