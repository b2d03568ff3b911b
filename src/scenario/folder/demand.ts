import { dateText, minutesOf } from "../calendar.js";
import { LIMITS } from "../limits.js";
import { unfoldDays } from "../table/day-rows.js";
import { MEASURES, Vocabulary } from "../table/headers.js";
import * as series from "../table/series.js";
import type { Row, Table } from "../table/table.js";
import { readAxis } from "../table/time-axis.js";
import type { Source } from "./source.js";

const DEMAND: series.SeriesKind = { measure: MEASURES.mw, min: -LIMITS.mw, max: LIMITS.mw };
const RESERVE: series.SeriesKind = { measure: MEASURES.mw, ...series.MW_SERIES };

export const DEMAND_HEADERS = ["demand", "load"].flatMap((word) => [
  word,
  ...["system", "total", "net", "actual", "forecast"].map((kind) => `${kind} ${word}`),
  `${word} forecast`,
]);
export const RESERVE_HEADERS = ["reserve", "reserves", "spinning reserve", "reserve requirement"];

const withReserve = (): Vocabulary<series.SeriesKind> =>
  new Vocabulary<series.SeriesKind>().add(RESERVE, "reserveMw", RESERVE_HEADERS, MEASURES.mw);

export interface Demand {
  readonly horizon: series.Horizon;
  readonly demandMw: readonly number[];
  readonly reserveMw?: readonly number[];
}

/** Columns that the user has all renamed to the same series, such as zones of load, add up. */
function readSums(table: Table, vocabulary: Vocabulary<series.SeriesKind>, rows: readonly Row[]) {
  const { data } = series.splitColumns(table, vocabulary);
  const renamed = data.filter(({ name, header }) => name !== header && vocabulary.match(name));
  const plain = table.match(
    vocabulary,
    data.filter((column) => !renamed.includes(column)),
  );
  const parts = [...plain, ...renamed.flatMap((column) => table.match(vocabulary, [column]))];
  const values = series.readColumns(
    table,
    parts.map((part) => ({ ...part, target: { ...part.target, whole: part.target } })),
    rows,
  );
  const sums = new Map<series.SeriesKind, number[]>();
  values.forEach((column, { whole }) => sums.set(whole, sums.get(whole)?.map((mw, t) => mw + column[t]) ?? column));
  return sums;
}

function noColumn(table: Table, name: string): undefined {
  const remedy = table.setRemedy(`columns: { "Your header": ${name} }`, "Add it.");
  return void table.report(table.headerRow, undefined, `has no column for ${name}`, remedy);
}

async function demandTable(source: Source): Promise<Demand | undefined> {
  const vocabulary = withReserve().add(DEMAND, "demandMw", [...DEMAND_HEADERS, ""], MEASURES.mw);
  const table = await source.table("demand", series.recogniseSeries(vocabulary));
  if (!table) return undefined;
  unfoldDays(table, "demandMw");
  const { periodMinutes } = source.outline;
  const axis = readAxis(table, series.splitColumns(table, vocabulary).time, periodMinutes);
  const horizon = axis && series.horizonOf(table, axis, periodMinutes);
  const sums = readSums(table, vocabulary, axis?.rows ?? table.rows);
  const demandMw = sums.get(DEMAND) ?? noColumn(table, "demandMw");
  if (axis && !axis.periodMinutes && !periodMinutes) {
    table.note("its rows have no times, so each is taken as 60 minutes; periodMinutes in scenario.yaml sets that");
  }
  return horizon && demandMw && { horizon, demandMw, reserveMw: sums.get(RESERVE) };
}

/** Demand, which sets the scenario's periods. Nothing if they cannot be told, which is reported. */
export async function readDemand(source: Source): Promise<Demand | undefined> {
  const { demand: given, periodMinutes = 60, firstDate, settings } = source.outline;
  const demand = Array.isArray(given)
    ? { horizon: { periods: given.length, periodMinutes }, demandMw: given }
    : await demandTable(source);
  if (!demand) return undefined;
  const horizon: series.Horizon = demand.horizon;
  const start = horizon.start ?? (firstDate ? minutesOf(firstDate) : undefined);
  if (firstDate && start !== minutesOf(firstDate)) {
    const message = `${firstDate} is not ${dateText(start!)}, on which demand begins`;
    source.report("firstDate", message, "Remove it. To begin a run later, use the setting start.");
  }
  return { ...demand, horizon: { ...horizon, start, periodsPerDay: settings?.periods ?? horizon.periodsPerDay } };
}

async function reserveTable(source: Source, horizon?: series.Horizon): Promise<number[] | undefined> {
  const vocabulary = new Vocabulary<series.SeriesKind>().add(
    RESERVE,
    "reserveMw",
    [...RESERVE_HEADERS, ""],
    MEASURES.mw,
  );
  const table = await source.table("reserve", series.recogniseSeries(vocabulary));
  if (!table) return undefined;
  unfoldDays(table, "reserveMw");
  const rows = horizon && series.rowsFor(table, series.splitColumns(table, vocabulary).time, horizon);
  const values = readSums(table, vocabulary, rows ?? table.rows).get(RESERVE) ?? noColumn(table, "reserveMw");
  return rows && values;
}

export async function readReserve(source: Source, demand?: Demand): Promise<number[] | undefined> {
  const { reserve: given, reserveShare = 0 } = source.outline;
  if (source.has("reserve") && demand?.reserveMw) {
    source.report("reserve", "is also a column of the demand table", "Give it in one place.");
  }
  const inline = typeof given === "number" || Array.isArray(given);
  const values = inline
    ? given
    : source.has("reserve")
      ? await reserveTable(source, demand?.horizon)
      : demand?.reserveMw;
  if (!demand) return undefined;
  const reserveMw = source.series(values ?? 0, demand.horizon, source.locate(["reserve"]));
  return reserveMw.map((mw, t) => mw + reserveShare * Math.max(0, demand.demandMw[t]));
}
