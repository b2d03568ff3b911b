// Clearing proper: dive from the dual, improve by branching on it, and prove with the MILP if the gap still needs it.
import type { ScarcityPrices } from "../market/market.js";
import type { Prices } from "../market/schedule.js";
import { TOLERANCE_MONEY, TOLERANCE_MW } from "../market/tolerances.js";
import { FREE } from "../response/unit-model.js";
import type { Dispatch } from "./dispatch.js";
import { withDual, type HullPrices } from "./dual.js";
import { supplyRange, type Problem } from "./problem.js";
import { prove, type Bounded } from "./prove.js";
import { search } from "./search.js";

export type ClearingStep = "dive" | "improve" | "prove";

/** Told of each step as it begins, and again as it goes on if it knows the gap so far. */
export type StepListener = (step: ClearingStep, gap?: number) => void;

export interface CommitOptions {
  readonly gap: number;
  /** The sum of money that the gap is a share of. */
  readonly gapBase: (dispatch: Dispatch) => number;
  readonly scarcityPrices?: ScarcityPrices;
  readonly hint?: Prices;
  readonly mostRounds?: number;
  readonly onStep?: StepListener;
}

export interface Committed extends Bounded {
  readonly hull: HullPrices;
  /** The last step that was needed. */
  readonly step: ClearingStep;
}

/** With this few statuses to choose, a proven optimum costs next to nothing, so the gap is not used. */
const SMALL = 64;
/** The solves of the master that branching may use before the MILP takes over. */
const MOST_ROUNDS = 20_000;

function plainlyShort(problem: Problem): boolean {
  return problem.demandMw.some((demand, t) => {
    const { least, most } = supplyRange(problem, t);
    return demand + problem.reserveMw[t] > most + TOLERANCE_MW || demand < least - TOLERANCE_MW;
  });
}

/** Undefined if no dispatch meets the requirements and scarcity has no price. */
export function commit(problem: Problem, options: CommitOptions): Committed | undefined {
  const { gapBase, hint, onStep } = options;
  const short = plainlyShort(problem);
  if (short && !options.scarcityPrices) return undefined;
  const choices = problem.models.reduce(
    (count, { status }) => count + status.filter((fixed) => fixed === FREE).length,
    0,
  );
  const gap = choices <= SMALL ? 0 : options.gap;
  const allowed = (dispatch: Dispatch): number => Math.max(gap * gapBase(dispatch), TOLERANCE_MONEY);
  onStep?.("dive");
  return withDual(problem, { scarcityPrices: options.scarcityPrices, hint }, (dual) => {
    const hull = dual.hullPrices();
    const attempt = (scarcityPrices: ScarcityPrices | undefined): Committed | undefined => {
      const roughlyAllowed = Math.max(gap * dual.runningCost(), TOLERANCE_MONEY);
      const searched = search(dual, hull, {
        allowed,
        roughlyAllowed,
        scarcityPrices,
        mostRounds: options.mostRounds ?? MOST_ROUNDS,
        onImprove: (open) => onStep?.("improve", open),
      });
      if (searched.bound === Infinity) return undefined;
      const { dispatch, bound } = searched;
      const done = dispatch && dispatch.objective - bound <= allowed(dispatch);
      if (!done) onStep?.("prove");
      const found = done ? { dispatch, bound } : prove(problem, hull, { allowed, scarcityPrices }, searched);
      if (!found) return undefined;
      const { objective } = found.dispatch;
      return {
        dispatch: found.dispatch,
        bound: Math.min(found.bound, objective),
        hull: { ...hull, gap: Math.max(0, Math.min(hull.gap, objective - hull.value)) },
        step: !done ? "prove" : searched.dived ? "dive" : "improve",
      };
    };
    return (short ? undefined : attempt(undefined)) ?? (options.scarcityPrices && attempt(options.scarcityPrices));
  });
}
