import type { Market, ScarcityPrices } from "../market/market.js";
import type { Prices, Schedule } from "../market/schedule.js";
import type { ClearingOptions } from "./clear.js";
import { dispatchCommitment } from "./dispatch.js";
import { checked, type Dispatched } from "./dispatched.js";
import { fineHullPrices } from "./fine/hull.js";
import { isFine } from "./fine/relaxation.js";
import { Dual, type HullPrices } from "./hull/dual.js";
import { pooledProblem, type ModelLimit } from "./problem.js";
import { commit } from "./search/commit.js";
import { convexDispatch } from "./search/convex.js";
import type { StepListener } from "./search/goal.js";

export interface RedispatchOptions extends Omit<ClearingOptions, "variant"> {
  /** Narrows what each unit may do. It must leave its costs as they are. */
  readonly limit?: ModelLimit;
  /** One for each unit. Their statuses are the commitment to improve on. */
  readonly start?: readonly Schedule[];
}

/**
 * Clears with capped work and no hull prices, as real time and balancing do. With no status free it is one LP.
 * Undefined if there is no dispatch and scarcity has no price.
 */
export function redispatch(
  market: Market,
  { hint, limit, start, ...options }: RedispatchOptions,
  onStep?: StepListener,
): Dispatched | undefined {
  const problem = pooledProblem(market, { near: hint?.prices, limit });
  const committed = commit(problem, {
    ...options,
    hint: hint?.prices,
    start: start && problem.pool(start),
    capped: true,
    onStep,
  });
  return committed && checked(market, problem, committed, options);
}

/** The marginal prices of the schedules' commitment. */
export function marginalPricesOf(
  market: Market,
  schedules: readonly Schedule[],
  scarcityPrices?: ScarcityPrices,
  near?: Prices,
): Prices {
  const problem = pooledProblem(market, { near });
  const dispatch = dispatchCommitment(problem, problem.pool(schedules), scarcityPrices);
  if (!dispatch) throw new Error("The settled periods have no dispatch of their own, so there are no prices.");
  return dispatch.marginalPrices;
}

export function hullPricesOf(market: Market, scarcityPrices?: ScarcityPrices, hint?: Prices): HullPrices {
  const problem = pooledProblem(market, { near: hint });
  const convex = convexDispatch(problem, scarcityPrices);
  if (convex) return convex.hull;
  return isFine(problem)
    ? fineHullPrices(problem, scarcityPrices)
    : new Dual(problem, { scarcityPrices, hint }).hullPrices();
}
