// Clearing proper: dive from the dual, improve by branching on it, and prove with the MILP if the gap still needs it.
import type { ScarcityPrices } from "../../market/market.js";
import type { Prices } from "../../market/schedule.js";
import { TOLERANCE_MW } from "../../market/tolerances.js";
import { allows, dispatchCommitment, type Commitment, type Dispatch } from "../dispatch.js";
import { diveFine } from "../fine/dive.js";
import { isFine } from "../fine/relaxation.js";
import { Dual, type HullPrices } from "../hull/dual.js";
import { countChoices, supplyRange, type Problem } from "../problem.js";
import { convexDispatch } from "./convex.js";
import { CAPPED_ROUNDS, roundsFor, SMALL } from "./effort.js";
import { isWithin, type Bounded, type ClearingStep, type Goal, type StepListener } from "./goal.js";
import { prove } from "./prove.js";
import { search, type Searched } from "./search.js";
import { separatePeriods } from "./separate.js";

export interface CommitOptions {
  readonly gap: number;
  readonly targetGap?: number;
  readonly scarcityPrices?: ScarcityPrices;
  readonly hint?: Prices;
  /** A commitment to improve on. */
  readonly start?: Commitment;
  /** Settles for the gap that a little work reaches, and for rough prices. */
  readonly capped?: boolean;
  readonly mostRounds?: number;
  readonly onStep?: StepListener;
}

export interface Committed extends Bounded {
  readonly hull: HullPrices;
  /** The last step that was needed. */
  readonly step: ClearingStep;
}

type Closed = Omit<Committed, "hull">;

function plainlyShort({ coupling: { market }, models }: Problem): boolean {
  return market.demandMw.some((demand, t) => {
    const { least, most } = supplyRange(models, t);
    return demand + market.reserveMw[t] > most + TOLERANCE_MW || demand < least - TOLERANCE_MW;
  });
}

/** A solved relaxation, and the search that goes on from it. */
interface Relaxed {
  readonly hull: HullPrices;
  readonly roughCost: number;
  search(goal: Goal): Searched;
}

function relax(problem: Problem, targetGap: number, options: Partial<CommitOptions>): Relaxed | undefined {
  const { scarcityPrices, hint, onStep, capped } = options;
  const dispatched = (commitment: Commitment | undefined, goal: Goal): Dispatch | undefined =>
    commitment?.every((on, i) => allows(problem.models[i], on))
      ? dispatchCommitment(problem, commitment, goal.scarcityPrices)
      : undefined;
  if (isFine(problem)) {
    const dive = diveFine(problem, scarcityPrices, onStep);
    return (
      dive && {
        hull: dive.hull,
        roughCost: Math.abs(dive.hull.value),
        search: (goal) => ({ dispatch: dispatched(dive.commitment, goal), bound: dive.hull.value, dived: true }),
      }
    );
  }
  const dual = new Dual(problem, { scarcityPrices, hint, onBound: onStep && ((bound) => onStep("dive", { bound })) });
  const hull = capped ? dual.roughPrices(targetGap / 10) : dual.hullPrices();
  const mostRounds = options.mostRounds ?? roundsFor(dual.master.groups.length, problem.coupling.periods);
  return {
    hull,
    roughCost: dual.runningCost(),
    search: (goal) =>
      search(dual, hull, {
        ...goal,
        start: dispatched(options.start, goal),
        mostRounds,
        ...(capped && { cappedRounds: CAPPED_ROUNDS }),
      }),
  };
}

/** Undefined if there is no dispatch, with the scarcity that the goal allows. */
function closeGap(problem: Problem, relaxed: Relaxed, goal: Goal, capped: boolean = false): Closed | undefined {
  const periods = separatePeriods(problem);
  if (periods?.every((period) => countChoices(period) <= SMALL))
    return closeEach(problem, periods, goal.scarcityPrices);
  const searched = relaxed.search(goal);
  const { dispatch, bound } = searched;
  if (bound === Infinity) return undefined;
  if (dispatch && (capped || isWithin(goal.gap, problem, { dispatch, bound })))
    return { dispatch, bound, step: searched.dived ? "dive" : "improve" };
  const proven = prove(problem, relaxed.hull, goal, searched);
  return proven && { ...proven, step: "prove" };
}

function closeEach(
  problem: Problem,
  periods: readonly Problem[],
  scarcityPrices: ScarcityPrices | undefined,
): Closed | undefined {
  const exact = { gap: 0, targetGap: 0, roughCost: 0, scarcityPrices };
  const each = periods.map((period) => closeGap(period, relax(period, 0, { scarcityPrices })!, exact));
  if (!each.every((closed) => closed !== undefined)) return undefined;
  const commitment = problem.models.map((_, i) => each.map(({ dispatch }) => dispatch.schedules[i].on[0]));
  const dispatch = dispatchCommitment(problem, commitment, scarcityPrices);
  if (!dispatch) throw new Error("The periods' commitments do not make a day.");
  return { dispatch, bound: dispatch.objective, step: "improve" };
}

/** Undefined if no dispatch meets the requirements and scarcity has no price. */
export function commit(problem: Problem, options: CommitOptions): Committed | undefined {
  const { scarcityPrices, onStep } = options;
  const short = plainlyShort(problem);
  if (short && !scarcityPrices) return undefined;
  onStep?.("dive");
  const convex = convexDispatch(problem, scarcityPrices);
  if (convex) return { ...convex, step: "dive" };
  const small = countChoices(problem) <= SMALL;
  const gap = small ? 0 : options.gap;
  const targetGap = Math.min(gap, options.targetGap ?? gap);
  const capped = options.capped && !small;
  const relaxed = relax(problem, targetGap, { ...options, capped });
  if (!relaxed) return undefined;
  const { hull, roughCost } = relaxed;
  const goal: Goal = { gap, targetGap, roughCost, onStep };
  const closed =
    (short ? undefined : closeGap(problem, relaxed, goal, capped)) ??
    (scarcityPrices && closeGap(problem, relaxed, { ...goal, scarcityPrices }, capped));
  if (!closed) return undefined;
  const { objective } = closed.dispatch;
  const dualGap = Math.max(0, Math.min(hull.gap, objective - hull.value));
  return { ...closed, bound: Math.min(closed.bound, objective), hull: { ...hull, gap: dualGap } };
}
