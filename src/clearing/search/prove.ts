import { priceRevenue } from "../../resources/program/formulation.js";
import { dispatchCommitment, type Dispatch } from "../dispatch.js";
import type { HullPrices } from "../hull/dual.js";
import { solveMilp } from "../milp.js";
import type { Problem } from "../problem.js";
import { MILP_NODES } from "./effort.js";
import { valueFlips, withinBudget } from "./flips.js";
import { allowance, gapBase, progressOf, type Bounded, type Goal } from "./goal.js";

/** A better dispatch can shrink the sum that the gap is a share of, so one pass may not be enough. The last is exact. */
const PASSES = 4;

/**
 * Closes the gap with the MILP, or returns undefined if there is no dispatch. The hull prices make the MILP smaller, by
 * the statuses that they rule out, and tighter, as no unit can earn more at them than its best response.
 */
export function prove(
  problem: Problem,
  hull: HullPrices,
  goal: Goal,
  known: { dispatch: Dispatch | undefined; bound: number },
): Bounded | undefined {
  const { gap, roughCost, scarcityPrices } = goal;
  const allowed = (dispatch?: Dispatch): number => allowance(gap, dispatch ? gapBase(problem, dispatch) : roughCost);
  goal.onStep?.("prove", progressOf(known.bound, known.dispatch?.objective));
  const flips = valueFlips(problem, hull.prices);
  let { dispatch, bound } = known;
  for (let pass = 1; pass <= PASSES && (!dispatch || dispatch.objective - bound > allowed(dispatch)); pass++) {
    const start = dispatch?.schedules.map(({ on }) => on);
    const margin = pass < PASSES ? 0.999 * allowed(dispatch) : 0;
    const budget = dispatch ? dispatch.objective - margin - hull.value : Infinity;
    const models = problem.models.map((model, i) => withinBudget(model, flips[i], budget, start?.[i]));
    const found = solveMilp(
      { ...problem, models },
      {
        scarcityPrices,
        start,
        solver: { mip_abs_gap: 0.99 * margin, mip_max_nodes: MILP_NODES },
        onProgress:
          goal.onStep &&
          ((reached, objective) =>
            goal.onStep!(
              "prove",
              progressOf(Math.max(bound, Math.min(reached, hull.value + budget)), objective ?? dispatch?.objective),
            )),
        tighten: (program, terms, i) =>
          void program.atMost(
            priceRevenue(terms, flips[i].prices, problem.coupling.periodHours).plus(terms.cost, -1),
            flips[i].maxProfit + 1e-6,
          ),
      },
    );
    if (!found && !dispatch) return undefined;
    const next = found && dispatchCommitment(problem, found.commitment, scarcityPrices);
    if (!found || !next) throw new Error("The solver lost a feasible commitment.");
    if (!dispatch || next.objective < dispatch.objective) dispatch = next;
    bound = Math.max(bound, Math.min(found.bound, hull.value + budget));
    if (!found.optimal) break;
  }
  return dispatch && { dispatch, bound };
}
