import { assertNoViolations, checkDispatch, scheduleCost } from "../market/check.js";
import { InputError } from "../base/input-error.js";
import {
  scarcityCost,
  sliceMarket,
  type Market,
  type Flows,
  type Scarcity,
  type ScarcityPrices,
} from "../market/market.js";
import { sum, type Prices, type Schedule } from "../market/schedule.js";
import { TOLERANCE_MONEY } from "../market/tolerances.js";
import { commit, type ClearingStep, type StepListener } from "./search/commit.js";
import type { HullPrices } from "./hull/dual.js";
import { pooledProblem, supplyRange } from "./problem.js";

/** What one day's clearing passes to the next to save time. It never depends on the pricing rule. */
export interface ClearingHint {
  readonly prices: Prices;
}

export interface ClearingOptions {
  /** The widest relative gap to accept. */
  readonly gap: number;
  /** Used only for a market that has no dispatch without scarcity. Without them, such a market is an error. */
  readonly scarcityPrices?: ScarcityPrices;
  readonly hint?: ClearingHint;
  /** A tighter gap to aim for, within a limit on work. */
  readonly targetGap?: number;
  /** Above 0, steers the search to another dispatch within the gap. */
  readonly variant?: number;
}

/** Plain JSON, and a pure function of the market and the options. */
export interface Clearing {
  /** One for each unit. */
  readonly schedules: Schedule[];
  readonly scarcity: Scarcity;
  /** The offered cost of production, and the offered value of the bids that are served. */
  readonly cost: number;
  readonly bidValue: number;
  /** `cost`, less the most that another dispatch could improve the objective. */
  readonly lowerBound: number;
  /** That difference as a share of `cost`. */
  readonly gap: number;
  readonly step: ClearingStep;
  /** Present where a limit on work stopped the search short of the gap that it aimed for. */
  readonly limited?: true;
  /** Present on a network. */
  readonly flows?: Flows;
  readonly marginalPrices: Prices;
  readonly hull: HullPrices;
  readonly hint: ClearingHint;
}

function tryClear(market: Market, options: ClearingOptions, onStep?: StepListener): Clearing | undefined {
  const problem = pooledProblem(market);
  const committed = commit(problem, { ...options, hint: options.hint?.prices, onStep });
  if (!committed) return undefined;
  const { dispatch, bound, hull, step } = committed;
  const { scarcity, marginalPrices, objective } = dispatch;
  const schedules = problem.unpool(dispatch.schedules);
  assertNoViolations("The dispatch", checkDispatch(market, schedules, scarcity));
  const costOf = (bids: boolean): number =>
    sum(market.units.map((unit, i) => ((unit.kind === "bid") === bids ? scheduleCost(unit, schedules[i]) : 0)));
  const [cost, bidValue] = [costOf(false), 0 - costOf(true)];
  const checked =
    cost - bidValue + (options.scarcityPrices ? scarcityCost(scarcity, options.scarcityPrices, market.periodHours) : 0);
  if (!(Math.abs(checked - objective) <= TOLERANCE_MONEY + 1e-8 * Math.abs(objective))) {
    throw new Error(`The dispatch failed the independent check: it costs ${checked}, not ${objective}.`);
  }
  const open = objective - bound > TOLERANCE_MONEY ? objective - bound : 0;
  const gap = open === 0 ? 0 : open / Math.max(Math.abs(cost), open);
  return {
    schedules,
    scarcity,
    cost,
    bidValue,
    lowerBound: cost - open,
    gap,
    step,
    marginalPrices,
    hull,
    hint: { prices: hull.prices },
  };
}

/** Names the first period that cannot be met together with those before it. */
function shortfall(market: Market): InputError {
  const clears = (cut: Market): boolean => tryClear(cut, { gap: 0.99 }) !== undefined;
  let [met, unmet] = [0, market.demandMw.length];
  while (unmet - met > 1) {
    const middle = (met + unmet) >> 1;
    if (clears(sliceMarket(market, 0, middle))) met = middle;
    else unmet = middle;
  }
  const { least, most } = supplyRange(pooledProblem(market), met);
  const [demand, reserve] = [market.demandMw[met], market.reserveMw[met]];
  const mw = (value: number): string => `${Number(value.toFixed(3))} MW`;
  const cause =
    demand + reserve > most
      ? `the fleet can supply at most ${mw(most)}`
      : demand < least
        ? `the fleet must produce at least ${mw(least)}`
        : "minimum outputs, ramps or minimum times rule it out";
  return new InputError({
    place: `period ${unmet}`,
    message: `demand of ${mw(demand)}${reserve > 0 ? ` with reserve of ${mw(reserve)}` : ""} cannot be met: ${cause}`,
    remedy: "Change the demand or the fleet, or use `uplift run`, which prices scarcity.",
  });
}

/** The least-cost dispatch to within the gap, with its marginal and convex hull prices. The solver must be loaded. */
export function clearMarket(market: Market, options: ClearingOptions, onStep?: StepListener): Clearing {
  const clearing = tryClear(market, options, onStep);
  if (!clearing) throw shortfall(market);
  return clearing;
}
