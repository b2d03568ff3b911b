// What supplies power in one period with no tie to any other: renewables, divisible bids, links, and scarcity at a bus.
import type { ScarcityPrices } from "../../market/market.js";
import { sum } from "../../market/schedule.js";
import { costAt, segments } from "../../resources/curve.js";
import type { UnitModel } from "../../resources/model.js";
import { Coupling, type Duals } from "../coupling/coupling.js";
import { scarcityRange } from "../coupling/program-rows.js";
import { isDirect, supplyRange, type Problem } from "../problem.js";

export interface PeriodOffer {
  readonly period: number;
  readonly bus: number;
  /** Where a link takes the power from. */
  readonly source?: number;
  /** The least that it supplies and what that costs, and then what it can add, cheapest first. */
  readonly leastMw: number;
  readonly leastCost: number;
  readonly pieces: readonly { readonly mw: number; readonly slope: number }[];
}

export function directOffers({ coupling, models, buses }: Problem): PeriodOffer[] {
  const offers: PeriodOffer[] = [];
  models.forEach((model, i) => {
    if (!isDirect(model)) return;
    model.curves.forEach((curve, period) => {
      const leastMw = model.low[period];
      const pieces = segments(curve, leastMw, model.high[period]).map(({ from, to, slope }) => ({
        mw: to - from,
        slope,
      }));
      offers.push({
        period,
        bus: buses[i],
        leastMw,
        leastCost: costAt(curve, leastMw) + (period === 0 ? model.fixedCost : 0),
        pieces,
      });
    });
  });
  const { grid, links, loadMw, periods } = coupling;
  for (let period = 0; period < periods && links.length > 0; period++) {
    const { least, most } = supplyRange(models, period);
    const ample = 2 * (Math.abs(least) + Math.abs(most) + sum(loadMw.map((load) => Math.abs(load[period]))));
    for (const { from, to, limitMw = ample } of links) {
      offers.push({
        period,
        bus: grid.busOf(to),
        source: grid.busOf(from),
        leastMw: -limitMw,
        leastCost: 0,
        pieces: [{ mw: 2 * limitMw, slope: 0 }],
      });
    }
  }
  return offers;
}

/** Spill and then shedding at each bus. */
export function scarcityOffers(
  { coupling, models, buses }: Problem,
  period: number,
  prices: ScarcityPrices,
): PeriodOffer[] {
  const at = coupling.grid.buses.map((): UnitModel[] => []);
  models.forEach((model, i) => at[buses[i]].push(model));
  const [spill, shed] = [prices.spillPerMwh, prices.unservedPerMwh].map((price) => price * coupling.periodHours);
  return at.map((own, bus) => {
    const { shedMw, spillMw } = scarcityRange(coupling.loadMw[bus][period], supplyRange(own, period));
    const pieces = [
      { mw: spillMw, slope: -spill },
      { mw: shedMw, slope: shed },
    ];
    return { period, bus, leastMw: -spillMw, leastCost: spill * spillMw, pieces: pieces.filter(({ mw }) => mw > 0) };
  });
}

export function offerPrice(coupling: Coupling, duals: Duals, { bus, source, period }: PeriodOffer): number {
  return coupling.priceAt(duals, bus, period) - (source === undefined ? 0 : coupling.priceAt(duals, source, period));
}

/** Adds what this much of the offer supplies to each row. */
export function supplyOffer(
  coupling: Coupling,
  byRow: Float64Array,
  { bus, source, period }: PeriodOffer,
  mw: number,
): void {
  coupling.supply(byRow, bus, period, mw);
  if (source !== undefined) coupling.supply(byRow, source, period, -mw);
}
