import { dateText, minutesOf } from "../../calendar.js";
import { LIMITS } from "../../limits.js";
import { show } from "../../problems.js";
import { unfoldDays } from "../../tables/day-rows.js";
import { MEASURES, Vocabulary } from "../../tables/headers.js";
import * as series from "../../tables/series.js";
import type { Column, Row, Table } from "../../tables/table.js";
import { readAxis } from "../../tables/time-axis.js";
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

/** A column of a series that may have several. */
interface Part {
  readonly column: Column;
  readonly kind: series.SeriesKind;
  readonly mw: number[];
}

/** A total may differ from the sum of its rounded parts by this share. */
const ROUNDING = 1e-3;

const addUp = (parts: readonly Part[]): number[] =>
  parts.map(({ mw }) => mw).reduce((total, mw) => total.map((value, t) => value + mw[t]));

/** The parts to add up. A column that has a series' name by itself, beside `zones` that were renamed to it, may be their total. */
function withoutTotal(table: Table, [named, ...zones]: readonly Part[]): Part[] {
  if (zones.length === 0) return [named];
  const header = show(named.column.header);
  const isTotal = addUp(zones).every((total, t) => Math.abs(total - named.mw[t]) <= ROUNDING * Math.abs(total));
  if (isTotal && zones.length > 1 && named.mw.some(Boolean)) {
    table.note(`column ${header} is the total of the renamed columns, and is left out; to add it, rename it too`);
    return zones;
  }
  const added = `column ${header} is added to the renamed column ${show(zones[0].column.header)}`;
  table.note(`${added}; ignore it if it is a total, or rename it too if it is not`);
  return [named, ...zones];
}

/** Columns that the user has all renamed to the same series, such as zones of load, add up. */
function readSums(
  table: Table,
  vocabulary: Vocabulary<series.SeriesKind>,
  rows: readonly Row[],
): Map<series.SeriesKind, number[]> {
  const { data } = series.splitColumns(table, vocabulary);
  const renamed = data.filter(
    ({ name, header }) =>
      (name !== header || Object.hasOwn(table.setup.columns ?? {}, header)) && vocabulary.match(name),
  );
  const plain = table.match(
    vocabulary,
    data.filter((column) => !renamed.includes(column)),
  );
  const columns = [...plain, ...renamed.flatMap((column) => table.match(vocabulary, [column]))];
  // Values come back by target, so each column needs one of its own.
  const distinct = columns.map((column) => ({ ...column, target: { ...column.target } }));
  const values = series.readColumns(table, distinct, rows);
  const parts = columns.map((column, k): Part => ({
    column,
    kind: column.target,
    mw: values.get(distinct[k].target)!,
  }));
  const sums = new Map<series.SeriesKind, number[]>();
  for (const kind of new Set(parts.map((part) => part.kind))) {
    const own = parts.filter((part) => part.kind === kind);
    sums.set(kind, addUp(plain.some(({ target }) => target === kind) ? withoutTotal(table, own) : own));
  }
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
