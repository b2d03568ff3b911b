// Clearing proper: dive from the dual, improve by branching on it, and prove with the MILP if the gap still needs it.
import type { ScarcityPrices } from "../../market/market.js";
import { sum, type Prices } from "../../market/schedule.js";
import { TOLERANCE_MONEY, TOLERANCE_MW } from "../../market/tolerances.js";
import { FREE, modelCost } from "../../resources/unit-model.js";
import { dispatchCommitment, type Dispatch } from "../dispatch.js";
import { withDual, type Dual, type HullPrices } from "../hull/dual.js";
import { supplyRange, type Problem } from "../problem.js";
import { prove, type Bounded } from "./prove.js";
import { search, type Goal } from "./search.js";
import { separatePeriods } from "./separate.js";

export type ClearingStep = "dive" | "improve" | "prove";

/** Told of each step as it begins, and again as it goes on if it knows the gap so far. */
export type StepListener = (step: ClearingStep, gap?: number) => void;

export interface CommitOptions {
  readonly gap: number;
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

/**
 * The solves of the master that branching may use before the MILP takes over. Branching wins on real fleets by far, but
 * with a few units the MILP is cheap, and its cuts settle many loosely linked periods at once where branching cannot.
 */
function roundsFor(groups: number, periods: number): number {
  return Math.min(20_000, 60 + 8 * groups ** 2 * Math.max(1, periods / 24));
}

function plainlyShort(problem: Problem): boolean {
  return problem.demandMw.some((demand, t) => {
    const { least, most } = supplyRange(problem, t);
    return demand + problem.reserveMw[t] > most + TOLERANCE_MW || demand < least - TOLERANCE_MW;
  });
}

/** The sum of money that the gap is a share of: the cost of the thermal units, which alone hold reserve. */
export function gapBase({ models }: Problem, { schedules }: Dispatch): number {
  return Math.abs(
    sum(schedules.map(({ on, outputMw }, i) => (models[i].holdsReserve ? modelCost(models[i], on, outputMw) : 0))),
  );
}

function countChoices({ models }: Problem): number {
  return sum(models.map(({ status }) => status.filter((fixed) => fixed === FREE).length));
}

type Closed = Bounded & Pick<Committed, "step">;

/** Undefined if there is no dispatch, with the scarcity that the goal allows. */
function closeGap(
  dual: Dual,
  hull: HullPrices,
  goal: Goal,
  { onStep, mostRounds }: Partial<CommitOptions> = {},
): Closed | undefined {
  const { problem, master } = dual;
  const periods = separatePeriods(problem);
  if (periods?.every((period) => countChoices(period) <= SMALL))
    return closeEach(problem, periods, goal.scarcityPrices);
  const searched = search(dual, hull, {
    ...goal,
    mostRounds: mostRounds ?? roundsFor(master.plan.groups.length, problem.periods),
    onImprove: (open) => onStep?.("improve", open),
  });
  const { dispatch, bound } = searched;
  if (bound === Infinity) return undefined;
  if (dispatch && dispatch.objective - bound <= goal.allowed(dispatch))
    return { dispatch, bound, step: searched.dived ? "dive" : "improve" };
  onStep?.("prove");
  const proven = prove(problem, hull, goal, searched);
  return proven && { ...proven, step: "prove" };
}

function closeEach(
  problem: Problem,
  periods: readonly Problem[],
  scarcityPrices: ScarcityPrices | undefined,
): Closed | undefined {
  const exact = { allowed: () => TOLERANCE_MONEY, roughlyAllowed: TOLERANCE_MONEY, scarcityPrices };
  const each = periods.map((period) =>
    withDual(period, { scarcityPrices }, (dual) => closeGap(dual, dual.hullPrices(), exact)),
  );
  if (!each.every((closed) => closed !== undefined)) return undefined;
  const commitment = problem.models.map((_, i) => each.map(({ dispatch }) => dispatch.schedules[i].on[0]));
  const dispatch = dispatchCommitment(problem, commitment, scarcityPrices);
  if (!dispatch) throw new Error("The periods' commitments do not make a day.");
  return { dispatch, bound: dispatch.objective, step: "improve" };
}

/** Undefined if no dispatch meets the requirements and scarcity has no price. */
export function commit(problem: Problem, options: CommitOptions): Committed | undefined {
  const { scarcityPrices, hint, onStep } = options;
  const short = plainlyShort(problem);
  if (short && !scarcityPrices) return undefined;
  const gap = countChoices(problem) <= SMALL ? 0 : options.gap;
  onStep?.("dive");
  return withDual(problem, { scarcityPrices, hint }, (dual) => {
    const hull = dual.hullPrices();
    const goal: Goal = {
      allowed: (dispatch) => Math.max(gap * gapBase(problem, dispatch), TOLERANCE_MONEY),
      roughlyAllowed: Math.max(gap * dual.runningCost(), TOLERANCE_MONEY),
    };
    const closed =
      (short ? undefined : closeGap(dual, hull, goal, options)) ??
      (scarcityPrices && closeGap(dual, hull, { ...goal, scarcityPrices }, options));
    if (!closed) return undefined;
    const { objective } = closed.dispatch;
    const dualGap = Math.max(0, Math.min(hull.gap, objective - hull.value));
    return { ...closed, bound: Math.min(closed.bound, objective), hull: { ...hull, gap: dualGap } };
  });
}
