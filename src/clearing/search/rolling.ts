// A search over a week at once must get every day right in one dive. Clearing it a day at a time, with two days'
// look-ahead, gives it a good dispatch to start from.
import { sliceMarket, type Market } from "../../market/market.js";
import { firstPeriods, type Prices, type Schedule } from "../../market/schedule.js";
import { endState, openingState, withState } from "../../resources/kinds.js";
import { pooledProblem } from "../problem.js";
import { commit, type CommitOptions } from "./commit.js";

/** Each window keeps one of its days. A horizon that fits in one window is searched directly. */
const WINDOW_DAYS = 3;

/** Each unit's statuses, or undefined for a short horizon or where some window has no dispatch. */
export function rollingSchedules(
  market: Market,
  options: Pick<CommitOptions, "gap" | "scarcityPrices">,
): Pick<Schedule, "on">[] | undefined {
  const periods = market.demandMw.length;
  const day = Math.round(24 / market.periodHours);
  const window = WINDOW_DAYS * day;
  if (periods <= window) return undefined;
  const whole = market.units.map(() => ({ on: [] as (0 | 1)[] }));
  let states = market.units.map(openingState);
  let hint: Prices | undefined;
  for (let from = 0; from < periods;) {
    const kept = from + window >= periods ? periods - from : day;
    const cut = sliceMarket(market, from, from + window);
    const units = cut.units.map((unit, i) => withState(unit, states[i]));
    const problem = pooledProblem({ ...cut, units }, { near: hint });
    const committed = commit(problem, {
      gap: options.gap / 4,
      scarcityPrices: options.scarcityPrices,
      hint,
      capped: true,
    });
    if (!committed) return undefined;
    const schedules = problem.unpool(committed.dispatch.schedules).map((schedule) => firstPeriods(schedule, kept));
    schedules.forEach(({ on }, i) => whole[i].on.push(...on));
    states = units.map((unit, i) => endState(unit, schedules[i]));
    hint = committed.hull.prices;
    from += kept;
  }
  return whole;
}
