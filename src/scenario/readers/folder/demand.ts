import { dateText, minutesOf } from "../../calendar.js";
import { LIMITS } from "../../limits.js";
import { show } from "../../problems.js";
import { unfoldDays } from "../../tables/time/day-rows.js";
import { Vocabulary } from "../../tables/headers.js";
import { MEASURES } from "../../tables/measures.js";
import * as series from "../../tables/series.js";
import { horizonOf, rowsFor, type Horizon } from "../../tables/time/horizon.js";
import type { Column, Row, Table } from "../../tables/table.js";
import { readAxis } from "../../tables/time/axis.js";
import { timelineFrom } from "../../tables/time/timeline.js";
import { zeros } from "../../../market/schedule.js";
import { busRemedy } from "../../network-checks.js";
import { isByBus } from "./schema.js";
import type { Source } from "./source.js";

const DEMAND: series.SeriesKind = { measure: MEASURES.meanMw, min: -LIMITS.mw, max: LIMITS.mw };
const ACTUAL: series.SeriesKind = { ...DEMAND };
const RESERVE: series.SeriesKind = { measure: MEASURES.mw, ...series.MW_SERIES };

const DEMAND_HEADERS = ["demand", "load", "consumption"].flatMap((word) => [
  word,
  ...["system", "total", "net", "forecast"].map((kind) => `${kind} ${word}`),
  `${word} forecast`,
  `day-ahead total ${word} forecast`,
]);
const ACTUAL_HEADERS = ["actual demand", "actual load", "actual total load", "demand actual", "load actual"];
const RESERVE_HEADERS = ["reserve", "reserves", "spinning reserve", "reserve requirement"];

const withReserve = (): Vocabulary<series.SeriesKind> =>
  new Vocabulary<series.SeriesKind>().add(RESERVE, "reserveMw", RESERVE_HEADERS, MEASURES.mw);

export interface Demand {
  readonly horizon: Horizon;
  readonly demandMw: readonly number[];
  readonly reserveMw?: readonly number[];
  readonly actualMw?: readonly number[];
  /** Where it is given by bus or zone. */
  readonly byPlace?: ReadonlyMap<string, readonly number[]>;
}

/** A column of a series that may have several. */
interface Part {
  readonly column: Column;
  readonly kind: series.SeriesKind;
  readonly mw: number[];
}

/** A total may differ from the sum of its rounded parts by this share. */
const ROUNDING = 1e-3;

const addUp = (parts: readonly { readonly mw: readonly number[] }[]): number[] =>
  parts.map(({ mw }) => [...mw]).reduce((total, mw) => total.map((value, t) => value + mw[t]));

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
  periodMinutes?: number,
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
  const values = series.readColumns(table, distinct, rows, periodMinutes);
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

/** `places` are the buses and zones that may have columns. */
async function demandTable(source: Source, places: readonly string[]): Promise<Demand | undefined> {
  const vocabulary = withReserve().add(DEMAND, "demandMw", [...DEMAND_HEADERS, ""], DEMAND.measure);
  vocabulary.add(ACTUAL, "actualDemandMw", ACTUAL_HEADERS, ACTUAL.measure);
  const kinds = new Map(places.map((place) => [place, { ...DEMAND }]));
  for (const [place, kind] of kinds) {
    vocabulary.add(kind, `${place} demand`, [place, `${place} demand`, `${place} load`, `bus ${place}`], kind.measure);
  }
  const table = await source.table("demand", series.recogniseSeries(vocabulary));
  if (!table) return undefined;
  if (!table.columns.some(({ name }) => /^\d/.test(name) && vocabulary.match(name))) unfoldDays(table, "demandMw");
  const { periodMinutes, settings } = source.outline;
  const axis = readAxis(table, series.splitColumns(table, vocabulary).time, periodMinutes);
  const { horizon, rows = table.rows } = axis ? horizonOf(table, axis, periodMinutes, settings?.periods) : {};
  const sums = readSums(table, vocabulary, rows, horizon?.periodMinutes);
  const byPlace = new Map([...kinds].flatMap(([place, kind]) => (sums.has(kind) ? [[place, sums.get(kind)!]] : [])));
  const placed = byPlace.size > 0 ? addUp([...byPlace.values()].map((mw) => ({ mw }))) : undefined;
  const forecast = sums.get(DEMAND) ?? placed;
  const t = placed?.findIndex((mw, k) => Math.abs(mw - forecast![k]) > ROUNDING * Math.abs(mw) + 1e-6) ?? -1;
  if (t >= 0) {
    const message = `the buses' columns sum to ${Number(placed![t].toFixed(4))} MW, but demand is ${forecast![t]}`;
    table.report(rows[t], undefined, message, "Give every bus's column, or delete the total.");
  }
  // Alone, a column of actuals is the demand.
  const demandMw = forecast ?? sums.get(ACTUAL) ?? noColumn(table, "demandMw");
  const more = { reserveMw: sums.get(RESERVE), actualMw: forecast && sums.get(ACTUAL), byPlace: placed && byPlace };
  if (axis && !axis.periodMinutes && !periodMinutes) {
    table.note("its rows have no times, so each is taken as 60 minutes; periodMinutes in scenario.yaml sets that");
  }
  return horizon && demandMw && { horizon, demandMw, ...more };
}

function listsByPlace(
  source: Source,
  given: Record<string, number[]>,
  places: readonly string[],
  periodMinutes: number,
): Demand {
  const horizon = { periods: Object.values(given)[0].length, periodMinutes };
  const known = new Set(places);
  const byPlace = new Map<string, readonly number[]>();
  for (const [place, mw] of Object.entries(given)) {
    const at = source.locate(["demand", place]);
    if (known.has(place)) byPlace.set(place, source.series(mw, horizon, at));
    else
      source.problems.add({
        ...at,
        message: `unknown bus ${show(place)}`,
        remedy: busRemedy(place, known, source.problems),
      });
  }
  return { horizon, byPlace, demandMw: addUp([zeros(horizon.periods), ...byPlace.values()].map((mw) => ({ mw }))) };
}

/** Demand, which sets the scenario's periods. Nothing if they cannot be told, which is reported. */
export async function readDemand(source: Source, places: readonly string[]): Promise<Demand | undefined> {
  const { demand: given, periodMinutes = 60, firstDate, settings } = source.outline;
  const demand: Demand | undefined = Array.isArray(given)
    ? { horizon: { periods: given.length, periodMinutes }, demandMw: given }
    : isByBus(given)
      ? listsByPlace(source, given, places, periodMinutes)
      : await demandTable(source, places);
  if (!demand) return undefined;
  const horizon: Horizon = demand.horizon;
  const start = horizon.start ?? (firstDate ? minutesOf(firstDate) : undefined);
  if (firstDate && start !== minutesOf(firstDate)) {
    const message = `${firstDate} is not ${dateText(start!)}, on which demand begins`;
    source.report("firstDate", message, "Remove it. To begin a run later, use the setting start.");
  }
  const { timeZone } = source;
  const placed =
    !horizon.timeline && start !== undefined && timeZone
      ? timelineFrom(start, horizon.periods, horizon.periodMinutes, timeZone)
      : undefined;
  if (timeZone && start === undefined)
    source.notes.push("timeZone has no effect, as demand has no dates. Set firstDate.");
  const periodsPerDay = settings?.periods ?? horizon.periodsPerDay;
  return { ...demand, horizon: { ...horizon, start, periodsPerDay, timeline: horizon.timeline ?? placed } };
}

/** The tables that hold one series: its kind, its column's name, and that column's other headers. */
const LONE = {
  reserve: [RESERVE, "reserveMw", RESERVE_HEADERS],
  actualDemand: [ACTUAL, "actualDemandMw", [...ACTUAL_HEADERS, ...DEMAND_HEADERS, "actual"]],
} as const;

async function loneTable(source: Source, key: keyof typeof LONE, horizon?: Horizon): Promise<number[] | undefined> {
  const [kind, name, headers] = LONE[key];
  const vocabulary = new Vocabulary<series.SeriesKind>().add(kind, name, [...headers, ""], kind.measure);
  const table = await source.table(key, series.recogniseSeries(vocabulary));
  if (!table) return undefined;
  unfoldDays(table, name);
  const rows = horizon && rowsFor(table, series.splitColumns(table, vocabulary).time, horizon);
  const values =
    readSums(table, vocabulary, rows ?? table.rows, horizon?.periodMinutes).get(kind) ?? noColumn(table, name);
  return rows && values;
}

/** The series that the key gives, or else the `column` of the demand table. */
async function readBeside(
  source: Source,
  key: keyof typeof LONE,
  column?: readonly number[],
  horizon?: Horizon,
): Promise<readonly number[] | undefined> {
  const given = source.outline[key];
  if (source.has(key) && column) source.report(key, "is also a column of the demand table", "Give it in one place.");
  const inline = typeof given === "number" || Array.isArray(given);
  const values = inline ? given : source.has(key) ? await loneTable(source, key, horizon) : column;
  return values === undefined ? undefined : horizon && source.series(values, horizon, source.locate([key]));
}

export function readActualDemand(source: Source, demand?: Demand): Promise<readonly number[] | undefined> {
  return readBeside(source, "actualDemand", demand?.actualMw, demand?.horizon);
}

export async function readReserve(source: Source, demand?: Demand): Promise<number[] | undefined> {
  const { reserveShare = 0 } = source.outline;
  const reserveMw = await readBeside(source, "reserve", demand?.reserveMw, demand?.horizon);
  return demand?.demandMw.map((mw, t) => (reserveMw?.[t] ?? 0) + reserveShare * Math.max(0, mw));
}
