// The losses that a tariff repays: make-whole at the dispatch, and the loss that no schedule avoids.
import { periodCosts } from "../../market/check.js";
import type { RevenueContext } from "../../market/revenue.js";
import { sum } from "../../market/schedule.js";
import { TOLERANCE_MONEY } from "../../market/tolerances.js";
import { disallowedCosts, maxProfitAtCarriedCost, type CarriedOffer } from "./carried-offer.js";

/** What the tariff reads of a position. */
export interface Claim extends RevenueContext, CarriedOffer {
  readonly profit: number;
  readonly maxProfit: number;
}

/** Whether the tariff repays the unit nothing, because it committed itself. */
export function isIneligible({ offer, rules }: Pick<Claim, "offer" | "rules">): boolean {
  return rules.selfCommitted === "ineligible" && offer.kind === "thermal" && offer.mustRun;
}

function lossOf(profit: number): number {
  return profit < -TOLERANCE_MONEY ? -profit : 0;
}

/** The profit of each period of each on-run, with the run's start cost spread evenly over it. */
function runProfits(claim: Claim): number[][] {
  const { offer, dispatch, revenue } = claim;
  const { running, start } = periodCosts(offer, dispatch);
  const disallowed = disallowedCosts(claim, dispatch);
  const runs: number[][] = [];
  dispatch.on.forEach((on, t) => {
    if (on && !dispatch.on[t - 1]) runs.push([]);
    if (on) runs.at(-1)!.push(t);
  });
  const earned = (t: number): number =>
    offer.periodHours *
      (revenue.prices.energy[t] * dispatch.outputMw[t] + revenue.prices.reserve[t] * dispatch.reserveMw[t]) +
    (revenue.statusPrices?.[t] ?? 0);
  // A sum that the pricing rule takes back falls on the periods as the energy does.
  const totalMw = sum(dispatch.outputMw.map(Math.abs));
  const owedPerMw = totalMw > 0 ? Math.min(0, revenue.lumpSum ?? 0) / totalMw : 0;
  return runs.map((run) =>
    run.map(
      (t) =>
        earned(t) +
        owedPerMw * Math.abs(dispatch.outputMw[t]) -
        running[t] +
        disallowed[t] -
        start[run[0]] / run.length,
    ),
  );
}

export function makeWholeDue(claim: Claim): number {
  const { rules, revenue, dispatch, model, profit } = claim;
  if (isIneligible(claim)) return 0;
  const overDay = lossOf(claim.carriedOffer ? profit + sum(disallowedCosts(claim, dispatch)) : profit);
  // A store buys in one period to sell in another, so what it pays to charge is no loss.
  if ((rules.makeWholeWindow ?? "day") === "day" || model.storesEnergy) return overDay;
  const runs = runProfits(claim);
  const windows = rules.makeWholeWindow === "run" ? runs.map(sum) : runs.flat();
  const alreadyRepaid = Math.max(0, revenue.lumpSum ?? 0) + (revenue.withinBand ?? 0);
  return Math.max(overDay, lossOf(alreadyRepaid + sum(windows.map((earned) => Math.min(0, earned)))));
}

export function forcedLossDue(claim: Claim): number {
  const { rules, revenue, dispatch, carriedOffer, profit, maxProfit } = claim;
  if (rules.forcedLosses !== "paid" || isIneligible(claim) || lossOf(maxProfit) === 0) return 0;
  if (!carriedOffer) return -maxProfit;
  const best = maxProfitAtCarriedCost({ ...claim, carriedOffer }, revenue.prices, revenue.statusPrices);
  return lossOf(Math.max(maxProfit, best + (revenue.lumpSum ?? 0), profit + sum(disallowedCosts(claim, dispatch))));
}
