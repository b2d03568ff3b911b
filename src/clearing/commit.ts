// Clearing proper: dive from the dual, improve with a small MILP, and prove with a larger one if the gap needs it.
import type { ScarcityPrices } from "../market/market.js";
import type { Prices } from "../market/schedule.js";
import { TOLERANCE_MONEY, TOLERANCE_MW } from "../market/tolerances.js";
import { priceRevenue } from "../response/formulation.js";
import { FREE } from "../response/unit-model.js";
import { dispatchCommitment, type Dispatch } from "./dispatch.js";
import { dive } from "./dive.js";
import { withDual, type HullPrices } from "./dual.js";
import { valueFlips, withinBudget } from "./flips.js";
import { solveMilp } from "./milp.js";
import { supplyRange, type Problem } from "./problem.js";

export type ClearingStep = "dive" | "improve" | "prove";

export interface CommitOptions {
  readonly gap: number;
  /** The sum of money that the gap is a share of. */
  readonly gapBase: (dispatch: Dispatch) => number;
  readonly scarcityPrices?: ScarcityPrices;
  readonly hint?: Prices;
  readonly onStep?: (step: ClearingStep) => void;
}

export interface Committed {
  readonly dispatch: Dispatch;
  readonly bound: number;
  readonly hull: HullPrices;
  /** The last step that was needed. */
  readonly step: ClearingStep;
}

/** With this few statuses to choose, a proven optimum costs next to nothing, so the gap is not used. */
const SMALL = 64;

function plainlyShort(problem: Problem): boolean {
  return problem.demandMw.some((demand, t) => {
    const { least, most } = supplyRange(problem, t);
    return demand + problem.reserveMw[t] > most + TOLERANCE_MW || demand < least - TOLERANCE_MW;
  });
}

/** Undefined if no dispatch meets the requirements and scarcity has no price. */
export function commit(problem: Problem, options: CommitOptions): Committed | undefined {
  const { gapBase, scarcityPrices, hint, onStep } = options;
  const short = plainlyShort(problem);
  if (short && !scarcityPrices) return undefined;
  const choices = problem.models.reduce(
    (count, { status }) => count + status.filter((fixed) => fixed === FREE).length,
    0,
  );
  const gap = choices <= SMALL ? 0 : options.gap;
  onStep?.("dive");
  const { hull, dived } = withDual(problem, { scarcityPrices, hint }, (dual) => {
    const hull = dual.hullPrices();
    return { hull, dived: dive(dual, hull.prices, 1e-4 * Math.abs(hull.value)) };
  });
  const allowed = (dispatch: Dispatch): number => Math.max(gap * gapBase(dispatch), TOLERANCE_MONEY);

  const search = (prices: ScarcityPrices | undefined): Committed | undefined => {
    let dispatch = dispatchCommitment(problem, dived.commitment, prices);
    let bound = hull.value;
    let step: ClearingStep = "dive";
    const flips =
      dispatch && dispatch.objective - bound <= allowed(dispatch) ? [] : valueFlips(problem.models, hull.prices);
    for (let pass = 0; !dispatch || dispatch.objective - bound > allowed(dispatch); pass++) {
      onStep?.((step = "prove"));
      const start = dispatch?.schedules.map(({ on }) => on);
      const margin = dispatch && pass < 3 ? 0.999 * allowed(dispatch) : 0;
      const budget = dispatch ? dispatch.objective - margin - hull.value : Infinity;
      const models = problem.models.map((model, i) => withinBudget(model, flips[i], budget, start?.[i]));
      const found = solveMilp(
        { ...problem, models },
        {
          scarcityPrices: prices,
          start,
          solver: { mip_abs_gap: 0.99 * margin, mip_rel_gap: dispatch ? 0 : gap },
          tighten: (program, terms, i) =>
            void program.atMost(
              priceRevenue(terms, hull.prices, problem.periodHours).plus(terms.cost, -1),
              flips[i].maxProfit + 1e-6,
            ),
        },
      );
      const next = found && dispatchCommitment(problem, found.commitment, prices);
      if (!found || !next) {
        if (dispatch || found) throw new Error("The solver lost a feasible commitment.");
        return undefined;
      }
      if (!dispatch || next.objective < dispatch.objective) dispatch = next;
      bound = Math.max(bound, Math.min(found.bound, hull.value + budget));
      if (margin === 0 && start) break;
    }
    return (
      dispatch && {
        dispatch,
        bound: Math.min(bound, dispatch.objective),
        hull: { ...hull, gap: Math.max(0, Math.min(hull.gap, dispatch.objective - hull.value)) },
        step,
      }
    );
  };
  return (short ? undefined : search(undefined)) ?? (scarcityPrices && search(scarcityPrices));
}
