// Tables with a row for each period and a column for each series.
import { LIMITS } from "../limits.js";
import { show } from "../problems.js";
import type { Match, Vocabulary } from "./headers.js";
import { isEnergy, SHARES, type Measure } from "./measures.js";
import { Numbers } from "./numbers.js";
import type { Column, Row, Table } from "./table.js";
import { timeRole } from "./time/roles.js";
import { looksDated } from "./time/stamps.js";

/** What a column of numbers is for. */
export interface SeriesKind {
  readonly measure: Measure;
  readonly min: number;
  readonly max: number;
  /** Names `max` in messages. */
  readonly maxName?: string;
}

export function recogniseSeries<Kind>(vocabulary: Vocabulary<Kind>): (header: string) => boolean {
  return (header) => vocabulary.match(header) !== undefined || timeRole(header) !== undefined;
}

/** Where no header names the dates, the one column that holds dates gives them, whatever it is called. */
export function splitColumns<Kind>(table: Table, vocabulary: Vocabulary<Kind>): { time: Column[]; data: Column[] } {
  const unknown = table.columns.filter(({ name }) => !vocabulary.match(name));
  const time = unknown.filter(({ name }) => timeRole(name));
  const dated = unknown.filter(({ index }) => looksDated(table.rows[0]?.cells[index]));
  const named = time.some(({ name }) => timeRole(name) === "year") || time.some((column) => dated.includes(column));
  if (dated.length === 1 && !named) time.unshift(dated[0]);
  return { time, data: table.columns.filter((column) => !time.includes(column)) };
}

/** The column with a factor that gives MW, where it holds each period's energy or a share of `max`. */
function inMegawatts<Kind extends SeriesKind>(
  column: Column & Match<Kind>,
  periodMinutes: number,
): Column & Match<Kind> {
  const { measure, max } = column.target;
  const rate = (spelling: string): number =>
    isEnergy(spelling) ? 60 / periodMinutes : Object.hasOwn(SHARES, spelling) ? max : 1;
  if (!measure.spellings.mw) return column;
  const spellings = Object.entries(measure.spellings).map(([spelling, factor]) => [spelling, factor * rate(spelling)]);
  const target = { ...column.target, measure: { ...measure, spellings: Object.fromEntries(spellings) } };
  return { ...column, target, factor: column.factor * rate(column.spelling) };
}

function noteDoubts(table: Table, column: Column & Match<SeriesKind>, values: number[], periodMinutes: number): void {
  const { header, spelling, target } = column;
  if (/^(percent|pct)/.test(spelling) && values.some(Boolean) && values.every((mw) => mw <= target.max / 100))
    table.note(`column ${show(header)} never passes 1%; if it holds shares, write (p.u.) in its header`);
  const words = [header, ...table.grid.rows.slice(0, table.headerRow.number - 1).flat()].join(" ");
  if (
    spelling === "" &&
    target.measure.spellings.mw &&
    target.measure.spellings.mwh &&
    periodMinutes !== 60 &&
    /[kmg]wh|energy/i.test(words)
  )
    table.note(`column ${show(header)} is read as MW; if it holds each period's energy, write (MWh) in its header`);
}

/** Each column's values in the given rows. A value that is out of range is reported; so is one that is no number. */
export function readColumns<Kind extends SeriesKind>(
  table: Table,
  columns: readonly (Column & Match<Kind>)[],
  rows: readonly Row[],
  periodMinutes = 60,
): Map<Kind, number[]> {
  const numbers = new Numbers(table, columns);
  function read(given: Column & Match<Kind>): number[] {
    const column = inMegawatts(given, periodMinutes);
    const { measure, min, max, maxName = "the limit" } = column.target;
    const isShare = Object.hasOwn(SHARES, column.spelling);
    const remedy = isShare
      ? "Give shares from 0 to 1 under (p.u.), or 0 to 100 under (%)."
      : `Give it in ${measure.label}.`;
    const values = rows.map((row) => {
      const value = numbers.read(row, column, measure);
      // A conversion can move the last digit.
      if (Math.abs(value - max) <= 1e-14 * max) return max;
      if (value < min) table.report(row, column, `${value} is too small`, `It must be at least ${min}.`);
      if (value > max) table.report(row, column, `${value} is above ${maxName} of ${max}`, remedy);
      return value + 0;
    });
    noteDoubts(table, column, values, periodMinutes);
    return values;
  }
  return new Map(columns.map((column) => [column.target, read(column)]));
}

export const MW_SERIES = { min: 0, max: LIMITS.mw } as const;
