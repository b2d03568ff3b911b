// Clearing proper: dive from the dual, improve by branching on it, and prove with the MILP if the gap still needs it.
import type { ScarcityPrices } from "../../market/market.js";
import type { Prices } from "../../market/schedule.js";
import { TOLERANCE_MW } from "../../market/tolerances.js";
import { allows, dispatchCommitment, type Commitment } from "../dispatch.js";
import { Dual, type HullPrices } from "../hull/dual.js";
import { countChoices, supplyRange, type Problem } from "../problem.js";
import { CAPPED_ROUNDS, roundsFor, SMALL } from "./effort.js";
import { isWithin, type Bounded, type ClearingStep, type Goal, type StepListener } from "./goal.js";
import { prove } from "./prove.js";
import { search } from "./search.js";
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

/** Undefined if there is no dispatch, with the scarcity that the goal allows. */
function closeGap(dual: Dual, hull: HullPrices, goal: Goal, options: Partial<CommitOptions> = {}): Closed | undefined {
  const { problem, master } = dual;
  const periods = separatePeriods(problem);
  if (periods?.every((period) => countChoices(period) <= SMALL))
    return closeEach(problem, periods, goal.scarcityPrices);
  const capped = options.capped && countChoices(problem) > SMALL;
  const possible = options.start?.every((on, i) => allows(problem.models[i], on));
  const searched = search(dual, hull, {
    ...goal,
    start: possible ? dispatchCommitment(problem, options.start!, goal.scarcityPrices) : undefined,
    mostRounds: options.mostRounds ?? roundsFor(master.groups.length, problem.coupling.periods),
    ...(capped && { cappedRounds: CAPPED_ROUNDS }),
  });
  const { dispatch, bound } = searched;
  if (bound === Infinity) return undefined;
  if (dispatch && (capped || isWithin(goal.gap, problem, { dispatch, bound })))
    return { dispatch, bound, step: searched.dived ? "dive" : "improve" };
  const proven = prove(problem, hull, goal, searched);
  return proven && { ...proven, step: "prove" };
}

function closeEach(
  problem: Problem,
  periods: readonly Problem[],
  scarcityPrices: ScarcityPrices | undefined,
): Closed | undefined {
  const each = periods.map((period) => {
    const dual = new Dual(period, { scarcityPrices });
    return closeGap(dual, dual.hullPrices(), { gap: 0, targetGap: 0, roughCost: 0, scarcityPrices });
  });
  if (!each.every((closed) => closed !== undefined)) return undefined;
  const commitment = problem.models.map((_, i) => each.map(({ dispatch }) => dispatch.schedules[i].on[0]));
  const dispatch = dispatchCommitment(problem, commitment, scarcityPrices);
  if (!dispatch) throw new Error("The periods' commitments do not make a day.");
  return { dispatch, bound: dispatch.objective, step: "improve" };
}

/** Whether no bus's price, reserve price or shadow price passes what scarcity costs. */
function withinScarcity({ energy, reserve, byBus, congestion }: Prices, limits: ScarcityPrices): boolean {
  const within = (series: readonly number[][], least: number, most: number): boolean =>
    series.every((own) => own.every((price) => price >= least && price <= most));
  const overload = limits.overloadPerMwh ?? Infinity;
  return (
    within(byBus ? Object.values(byBus) : [energy], -limits.spillPerMwh, limits.unservedPerMwh) &&
    within([reserve], 0, limits.shortReservePerMwh) &&
    within(Object.values(congestion?.lines ?? {}), -overload, overload)
  );
}

/** With no status to choose and no store's modes binding, the market is one LP, whose duals are the hull prices too. */
function convexDispatch(problem: Problem, { scarcityPrices, capped }: CommitOptions): Committed | undefined {
  if (countChoices(problem) > 0) return undefined;
  const commitment = problem.models.map(({ status }) => status as (0 | 1)[]);
  const firm = dispatchCommitment(problem, commitment);
  const dispatch = firm ?? (scarcityPrices && dispatchCommitment(problem, commitment, scarcityPrices));
  if (!dispatch || dispatch.modesBind) return undefined;
  const { marginalPrices: prices, objective } = dispatch;
  if (firm && scarcityPrices && !capped && !withinScarcity(prices, scarcityPrices)) return undefined;
  return { dispatch, bound: objective, hull: { prices, value: objective, gap: 0 }, step: "dive" };
}

/** Undefined if no dispatch meets the requirements and scarcity has no price. */
export function commit(problem: Problem, options: CommitOptions): Committed | undefined {
  const { scarcityPrices, hint, onStep } = options;
  const short = plainlyShort(problem);
  if (short && !scarcityPrices) return undefined;
  onStep?.("dive");
  const convex = convexDispatch(problem, options);
  if (convex) return convex;
  const gap = countChoices(problem) <= SMALL ? 0 : options.gap;
  const targetGap = Math.min(gap, options.targetGap ?? gap);
  const dual = new Dual(problem, { scarcityPrices, hint, onBound: onStep && ((bound) => onStep("dive", { bound })) });
  const hull = options.capped && gap > 0 ? dual.roughPrices(targetGap / 10) : dual.hullPrices();
  const goal: Goal = { gap, targetGap, roughCost: dual.runningCost(), onStep };
  const closed =
    (short ? undefined : closeGap(dual, hull, goal, options)) ??
    (scarcityPrices && closeGap(dual, hull, { ...goal, scarcityPrices }, options));
  if (!closed) return undefined;
  const { objective } = closed.dispatch;
  const dualGap = Math.max(0, Math.min(hull.gap, objective - hull.value));
  return { ...closed, bound: Math.min(closed.bound, objective), hull: { ...hull, gap: dualGap } };
}
