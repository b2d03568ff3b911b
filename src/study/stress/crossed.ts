// Two runs whose dispatches differ should each prefer their own. Where one could save money by the other's commitment,
// the difference comes from the clearing gap and not from the attack.
import { dispatchCommitment } from "../../clearing/dispatch.js";
import { pooledProblem } from "../../clearing/problem.js";
import type { ScarcityPrices } from "../../market/market.js";
import { zeros } from "../../market/schedule.js";
import { TOLERANCE_MONEY } from "../../market/tolerances.js";
import { bestResponse } from "../../resources/response/best-response.js";
import { withStatus } from "../../resources/terms.js";
import type { DayResult } from "../../simulation/events.js";

/** The least cost of a day's offers under some day's commitment, or Infinity if they do not allow it. */
function costUnder(day: DayResult, committed: DayResult, scarcityPrices: ScarcityPrices): number {
  const problem = pooledProblem({ ...day, units: day.units.map(({ offer }) => offer) });
  const commitment = problem.pool(committed.units.map(({ dispatch }) => dispatch));
  const none = zeros(day.demandMw.length);
  const allowed = problem.models.every((model, i) => {
    const fixed = withStatus(model, commitment[i]);
    return fixed && bestResponse(fixed, { energy: none, reserve: none });
  });
  return (allowed ? dispatchCommitment(problem, commitment, scarcityPrices)?.objective : undefined) ?? Infinity;
}

/** Whether either day's operator would have done better with the other's commitment. */
export function crossed(one: DayResult, other: DayResult, scarcityPrices: ScarcityPrices): boolean {
  const regrets = (own: DayResult, theirs: DayResult): boolean =>
    own.clearing.gap > 0 &&
    costUnder(own, theirs, scarcityPrices) < costUnder(own, own, scarcityPrices) - TOLERANCE_MONEY;
  return regrets(one, other) || regrets(other, one);
}
