// After O'Neill, Sotkiewicz, Hobbs, Rothkopf and Stewart (2005). The duals of the rows that fix the commitment are
// arbitrary, so the status prices are instead the least that do their job.
import { dot, pricesAt, zeros, type Prices } from "../market/schedule.js";
import { TOLERANCE_MONEY } from "../market/tolerances.js";
import { bestResponse } from "../resources/response/best-response.js";
import { withStatus, withStatusPrices } from "../resources/terms.js";
import { FREE, unitModel, type UnitModel } from "../resources/unit-model.js";
import { leastSquares, type Cover } from "./least-squares.js";
import type { PricingRule } from "./contract.js";

const MOST_ROUNDS = 1000;

/** A set of periods, and each of its unbroken stretches if it has several. */
function withStretches(flips: readonly number[]): (readonly number[])[] {
  const stretches: number[][] = [];
  flips.forEach((flip, t) => {
    if (flip && !flips[t - 1]) stretches.push(zeros(flips.length));
    if (flip) stretches.at(-1)![t] = 1;
  });
  return stretches.length > 1 ? [flips, ...stretches] : [flips];
}

/**
 * The status prices with the least sum of squares at which no other commitment earns more than `on`.
 * They reward the cleared status, so their signs are known and only their sizes are sought. Each better commitment
 * gives a cut: the sizes in the periods that it flips must add up to its gain.
 */
export function statusPrices(
  model: UnitModel,
  prices: Prices,
  on: readonly number[],
  mostRounds: number = MOST_ROUNDS,
): { prices: number[]; least: boolean } {
  const profitWith = (status: readonly number[]): number => {
    const fixed = withStatus(model, status);
    return (fixed && bestResponse(fixed, prices)?.profit) ?? -Infinity;
  };
  const held = profitWith(on);
  const signed = (sizes: readonly number[]): number[] => sizes.map((size, t) => (on[t] ? size : 0 - size));
  const cuts: Cover[] = [];
  let sizes = zeros(model.periods);
  for (let round = 0; ; round++) {
    const best = bestResponse(withStatusPrices(model, signed(sizes)), prices)!;
    const gain = best.profit - held - dot(signed(sizes), on);
    if (gain <= TOLERANCE_MONEY / 10) return { prices: signed(sizes), least: true };
    const rounding = gain <= 1e-11 * (Math.abs(held) + Math.abs(best.profit) + Math.max(...sizes));
    if (rounding || round === mostRounds) {
      // Every other commitment flips some free period, so this ends its gain.
      return {
        prices: signed(sizes.map((size, t) => (model.status[t] === FREE ? size + gain : size))),
        least: rounding,
      };
    }
    for (const weights of withStretches(best.schedule.on.map((status, t) => Number(status !== on[t])))) {
      const least = profitWith(on.map((status, t) => status ^ weights[t])) - held;
      if (least > dot(weights, sizes)) cuts.push({ weights, least });
    }
    sizes = leastSquares(model.periods, cuts)!;
  }
}

export const ip: PricingRule = {
  name: "ip",
  summary: "Marginal prices, plus a price on each unit's status",
  price(input) {
    const { market, schedules } = input;
    const prices = input.marginalPrices();
    const warnings: string[] = [];
    const revenues = market.units.map((unit, i) => {
      const model = unitModel(unit, market.demandMw.length);
      const own = pricesAt(prices, unit);
      if (!model.status.includes(FREE)) return { prices: own };
      const found = statusPrices(model, own, schedules[i].on);
      if (!found.least)
        warnings.push(`ip did not converge for ${unit.name}: its status prices are larger than they need be.`);
      return found.prices.some((price) => price !== 0) ? { prices: own, statusPrices: found.prices } : { prices: own };
    });
    return { prices, revenues, warnings };
  },
};
