import { checkDispatch } from "../market/check-dispatch.js";
import { assertNoViolations, scheduleCost } from "../market/check.js";
import { scarcityCost, type Flows, type Market, type Scarcity } from "../market/market.js";
import { sum, type Prices, type Schedule } from "../market/schedule.js";
import { TOLERANCE_MONEY } from "../market/tolerances.js";
import { dispatchFlows } from "./coupling/flows.js";
import type { PooledProblem } from "./problem.js";
import type { CommitOptions, Committed } from "./search/commit.js";
import type { ClearingStep } from "./search/goal.js";

/** A market's dispatch, checked, and how near it is to the best. Plain JSON. */
export interface Dispatched {
  /** One for each unit. */
  readonly schedules: Schedule[];
  readonly scarcity: Scarcity;
  /** Present on a network. */
  readonly flows?: Flows;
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
  readonly marginalPrices: Prices;
}

/** Gives each unit its schedule, and has the independent checker confirm the schedules, the flows and the cost. */
export function checked(
  market: Market,
  problem: PooledProblem,
  { dispatch, bound, step }: Committed,
  options: Pick<CommitOptions, "gap" | "targetGap" | "scarcityPrices">,
): Dispatched {
  const { scarcity, marginalPrices, objective, linkFlows } = dispatch;
  const schedules = problem.unpool(dispatch.schedules);
  const flows = market.network && dispatchFlows(market, schedules, scarcity, linkFlows);
  assertNoViolations("The dispatch", checkDispatch(market, schedules, scarcity, flows));
  const costOf = (bids: boolean): number =>
    sum(market.units.map((unit, i) => ((unit.kind === "bid") === bids ? scheduleCost(unit, schedules[i]) : 0)));
  const [cost, bidValue] = [costOf(false), 0 - costOf(true)];
  const total =
    cost - bidValue + (options.scarcityPrices ? scarcityCost(scarcity, options.scarcityPrices, market.periodHours) : 0);
  if (!(Math.abs(total - objective) <= TOLERANCE_MONEY + 1e-8 * Math.abs(objective))) {
    throw new Error(`The dispatch failed the independent check: it costs ${total}, not ${objective}.`);
  }
  const open = objective - bound > TOLERANCE_MONEY ? objective - bound : 0;
  const gap = open === 0 ? 0 : open / Math.max(Math.abs(cost), open);
  const limited = gap > Math.min(options.gap, options.targetGap ?? 1) + 1e-9;
  return {
    schedules,
    scarcity,
    ...(flows && { flows }),
    cost,
    bidValue,
    lowerBound: cost - open,
    gap,
    step,
    ...(limited && { limited }),
    marginalPrices,
  };
}
