import { fittedLoads, type Network } from "./network.js";
import { sum } from "./schedule.js";
import { mapSeries, type Unit } from "./unit.js";

/** One horizon to clear. Every series, the units' included, is as long as `demandMw`. */
export interface Market {
  readonly periodHours: number;
  /** Fixed load. Price-sensitive load is among the units. */
  readonly demandMw: readonly number[];
  readonly reserveMw: readonly number[];
  readonly units: readonly Unit[];
  /** Without it the market is one bus, and the units' buses are not read. */
  readonly network?: Network;
}

/** What the operator counts for each MWh that it fails to match. Nobody is paid these. */
export interface ScarcityPrices {
  readonly unservedPerMwh: number;
  readonly spillPerMwh: number;
  readonly shortReservePerMwh: number;
  /** For flow beyond a line's limit. Without it, limits are hard. */
  readonly overloadPerMwh?: number;
}

/** What a dispatch leaves unmatched in each period. */
export interface Scarcity {
  readonly unservedMw: number[];
  readonly spilledMw: number[];
  readonly shortReserveMw: number[];
  /** On a network: unserved load less spill, at each bus that has either. */
  readonly byBus?: Record<string, number[]>;
  /** On a network: flow beyond the lines' limits, summed over lines. */
  readonly overloadMw?: number[];
}

/** By line and link, in MW for each period. */
export type Flows = Record<string, number[]>;

export function isScarce({ unservedMw, spilledMw, shortReserveMw, overloadMw = [] }: Scarcity): boolean {
  return [unservedMw, spilledMw, shortReserveMw, overloadMw].some((series) => series.some((mw) => mw > 0));
}

export function scarcityCost(scarcity: Scarcity, prices: ScarcityPrices, periodHours: number): number {
  return (
    periodHours *
    (sum(scarcity.unservedMw) * prices.unservedPerMwh +
      sum(scarcity.spilledMw) * prices.spillPerMwh +
      sum(scarcity.shortReserveMw) * prices.shortReservePerMwh +
      sum(scarcity.overloadMw ?? []) * (prices.overloadPerMwh ?? 0))
  );
}

/** The first periods of each series. */
export function firstOfEach(
  series: Readonly<Record<string, readonly number[]>>,
  periods: number,
): Record<string, number[]> {
  return Object.fromEntries(Object.entries(series).map(([name, own]) => [name, own.slice(0, periods)]));
}

export function firstScarcity({ byBus, ...totals }: Scarcity, periods: number): Scarcity {
  return { ...totals, ...firstOfEach(totals, periods), ...(byBus && { byBus: firstOfEach(byBus, periods) }) };
}

/** Periods `from` (counted from 0) up to `to`, cut short where the data ends. The units' states are left as they are. */
export function sliceMarket(market: Market, from: number, to: number): Market {
  const cut = (series: readonly number[]): number[] => series.slice(from, to);
  const { network } = market;
  // Every field is required here, so a new one is a compile error until it is cut too.
  const sliced: Required<Omit<Market, "network">> = {
    periodHours: market.periodHours,
    demandMw: cut(market.demandMw),
    reserveMw: cut(market.reserveMw),
    units: market.units.map((unit) => mapSeries(unit, cut)),
  };
  if (!network) return sliced;
  return { ...sliced, network: { ...network, loads: network.loads.map((load) => ({ ...load, mw: cut(load.mw) })) } };
}

/** Power that enters at a bus whatever the operator does. */
export interface Injection {
  readonly bus?: string;
  readonly mw: readonly number[];
}

/** The market with the injections netted from its demand, each at its own bus. */
export function withInjections(market: Market, injections: readonly Injection[]): Market {
  const { network } = market;
  const demandMw = market.demandMw.map((demand, t) => demand - sum(injections.map(({ mw }) => mw[t])));
  if (!network) return { ...market, demandMw };
  const netted = injections.map(({ bus, mw }) => ({ mw: mw.map((own) => 0 - own), shares: { [bus!]: 1 } }));
  return { ...market, demandMw, network: { ...network, loads: [...fittedLoads(network, market.demandMw), ...netted] } };
}
