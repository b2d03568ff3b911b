import { InputError } from "../base/input-error.js";
import { sliceMarket, type Market, type ScarcityPrices } from "../market/market.js";
import type { Prices } from "../market/schedule.js";
import { checked, type Dispatched } from "./dispatched.js";
import type { HullPrices } from "./hull/dual.js";
import { pooledProblem, supplyRange } from "./problem.js";
import { commit } from "./search/commit.js";
import type { StepListener } from "./search/goal.js";
import { rollingSchedules } from "./search/rolling.js";
import { variantOf } from "./search/variants.js";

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
export interface Clearing extends Dispatched {
  readonly hull: HullPrices;
  readonly hint: ClearingHint;
}

function tryClear(market: Market, options: ClearingOptions, onStep?: StepListener): Clearing | undefined {
  const settings = { ...options, hint: options.hint?.prices, onStep };
  const problem = pooledProblem(market, { near: settings.hint });
  const rolled = rollingSchedules(market, options);
  // Over many days the work that a target allows would not be enough for one plunge.
  const usual = commit(problem, rolled ? { ...settings, targetGap: undefined, start: problem.pool(rolled) } : settings);
  if (!usual) return undefined;
  const committed = options.variant ? variantOf(problem, usual, options.variant, settings) : usual;
  const { hull } = committed;
  const { energy, reserve, congestion } = hull.prices;
  return {
    ...checked(market, problem, committed, options),
    hull,
    hint: { prices: { energy, reserve, ...(congestion && { congestion }) } },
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
  const { least, most } = supplyRange(pooledProblem(market).models, met);
  const [demand, reserve] = [market.demandMw[met], market.reserveMw[met]];
  const mw = (value: number): string => `${Number(value.toFixed(3))} MW`;
  const cause =
    demand + reserve > most
      ? `the fleet can supply at most ${mw(most)}`
      : demand < least
        ? `the fleet must produce at least ${mw(least)}`
        : `${market.network ? "the network's limits, " : ""}minimum outputs, ramps or minimum times rule it out`;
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
