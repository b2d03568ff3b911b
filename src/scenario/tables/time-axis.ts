// Checks that a table's rows are one unbroken run of periods.
import { MINUTES_PER_DAY, timeText } from "../calendar.js";
import { LIMITS } from "../limits.js";
import type { Column, Row, Table } from "./table.js";
import { PERIOD_MINUTES, readTimes, type RowTimes } from "./time-columns.js";

export interface TimeAxis extends Pick<RowTimes, "periodMinutes" | "periodsPerDay" | "periodsPerDate"> {
  /** One for each period, earliest first. */
  readonly rows: readonly Row[];
  /** When the first period begins, in minutes from 1970, if the table has dates. */
  readonly start?: number;
}

function usualStep(values: readonly number[]): number | undefined {
  const counts = new Map<number, number>();
  values.forEach((value, i) => {
    const step = value - values[i - 1];
    if (step > 0) counts.set(step, (counts.get(step) ?? 0) + 1);
  });
  return [...counts].sort((a, b) => b[1] - a[1] || a[0] - b[0])[0]?.[0];
}

function describe({ dated, counted }: RowTimes, value: number): string {
  if (counted) return `period ${value + 1}`;
  return dated ? timeText(value) : `day ${Math.floor(value / MINUTES_PER_DAY) + 1} ${timeText(value).slice(11)}`;
}

/** Clocks change by an hour, at a weekend, in spring or autumn. */
function mayBeClockChange(minutes: number, jump: number): boolean {
  const date = new Date(minutes * 60_000);
  return Math.abs(jump) === 60 && [0, 1, 6].includes(date.getUTCDay()) && [2, 3, 8, 9, 10].includes(date.getUTCMonth());
}

function checkRun(table: Table, times: RowTimes, rows: readonly Row[], values: readonly number[], step: number): void {
  for (let i = 1; i < values.length; i++) {
    const jump = values[i] - values[i - 1] - step;
    if (jump === 0) continue;
    const [now, before] = [describe(times, values[i]), describe(times, values[i - 1])];
    const missing = jump / step;
    const [message, remedy] =
      missing === -1
        ? [`${now} is repeated from row ${rows[i - 1].number}`, "Keep one row for each period."]
        : missing > 0 && Number.isInteger(missing)
          ? [
              `there is a gap of ${missing} ${missing > 1 ? "periods" : "period"} between ${before} and ${now}`,
              "Add the missing rows.",
            ]
          : [`${now} does not follow on from ${before}`, "Give one row for each period, in order of time."];
    if (times.dated && mayBeClockChange(values[i], jump)) {
      const cure = "Export the data in UTC, or in standard time all year.";
      table.report(rows[i], times.column, `${message}, which looks like a clock change`, cure);
    } else table.report(rows[i], times.column, message, remedy);
  }
}

/** The table's periods; nothing if there is a problem, which is reported. `given` is the period length, if known. */
export function readAxis(table: Table, columns: readonly Column[], given?: number): TimeAxis | undefined {
  const fail = (message: string, remedy: string, row?: Row, column?: Column): undefined =>
    void table.report(row, column, message, remedy);
  const count = table.rows.length;
  if (count === 0) return fail("has no rows of data", "Add one for each period.");
  if (count > LIMITS.periods)
    return fail(`has ${count} periods, and the limit is ${LIMITS.periods}`, "Use fewer days.");
  if (columns.length === 0) {
    const hole = table.rows.findIndex((row, i) => i > 0 && row.number !== table.rows[i - 1].number + 1);
    const doubleSpaced = count > 2 && table.rows.every((row, i) => row.number === table.rows[0].number + 2 * i);
    if (hole < 0 || doubleSpaced) return { rows: table.rows };
    const message = "follows an empty row, which may be a missing period";
    return fail(message, "Fill in or delete that row, or add a time column.", table.rows[hole]);
  }
  const times = readTimes(table, columns, given);
  if (!times) return undefined;
  const newestFirst = times.values[0] > times.values[count - 1] && times.values[0] >= times.values[1];
  const rows = newestFirst ? table.rows.toReversed() : table.rows;
  const values = newestFirst ? times.values.toReversed() : times.values;
  const step = times.counted ? 1 : (times.periodMinutes ?? usualStep(values) ?? given ?? 60);
  if (!times.counted && !PERIOD_MINUTES.some((length) => length === step)) {
    return fail(`its rows are ${step} minutes apart`, "Give one row for each period of 5, 15, 30 or 60 minutes.");
  }
  if (!times.counted && given !== undefined && step !== given) {
    const message = `its rows are ${step} minutes apart, but the scenario's periods last ${given}`;
    return fail(message, "Give every series the same period, and let periodMinutes match it.");
  }
  const before = table.reading.problems.count;
  checkRun(table, times, rows, values, step);
  const first = values[0] - (times.ending ? step : 0);
  if (!times.dated && first !== 0) {
    const remedy = first === step && !times.counted ? endingRemedy(table) : "Begin with the first period of day 1.";
    fail(`begins at ${describe(times, first)}`, remedy, rows[0], times.column);
  }
  if (table.reading.problems.count > before) return undefined;
  const { dated, counted, periodsPerDay, periodsPerDate } = times;
  return {
    rows,
    start: dated ? first : undefined,
    periodMinutes: counted ? undefined : step,
    periodsPerDay,
    periodsPerDate,
  };
}

export function endingRemedy(table: Table): string {
  const remedy = table.setRemedy("timestamps: ending", "Give the time at which it begins.");
  return `Does each time mark the end of its period? ${remedy}`;
}
