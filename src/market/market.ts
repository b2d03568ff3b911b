import { sum } from "./schedule.js";
import { mapSeries, type Unit } from "./unit.js";

/** One horizon to clear. Every series, the units' included, is as long as `demandMw`. */
export interface Market {
  readonly periodHours: number;
  /** Fixed load. Price-sensitive load is among the units. */
  readonly demandMw: readonly number[];
  readonly reserveMw: readonly number[];
  readonly units: readonly Unit[];
}

/** What the operator counts for each MWh that it fails to match. Nobody is paid these. */
export interface ScarcityPrices {
  readonly unservedPerMwh: number;
  readonly spillPerMwh: number;
  readonly shortReservePerMwh: number;
}

/** What a dispatch leaves unmatched in each period. */
export interface Scarcity {
  readonly unservedMw: number[];
  readonly spilledMw: number[];
  readonly shortReserveMw: number[];
}

export function scarcityCost(scarcity: Scarcity, prices: ScarcityPrices, periodHours: number): number {
  return (
    periodHours *
    (sum(scarcity.unservedMw) * prices.unservedPerMwh +
      sum(scarcity.spilledMw) * prices.spillPerMwh +
      sum(scarcity.shortReserveMw) * prices.shortReservePerMwh)
  );
}

/** Periods `from` (counted from 0) up to `to`, cut short where the data ends. The units' states are left as they are. */
export function sliceMarket(market: Market, from: number, to: number): Market {
  const cut = (series: readonly number[]): number[] => series.slice(from, to);
  return {
    periodHours: market.periodHours,
    demandMw: cut(market.demandMw),
    reserveMw: cut(market.reserveMw),
    units: market.units.map((unit) => mapSeries(unit, cut)),
  };
}
