import type { ScarcityPrices } from "../../market/market.js";
import { sum } from "../../market/schedule.js";
import { TOLERANCE_MONEY } from "../../market/tolerances.js";
import { modelCost } from "../../resources/unit-model.js";
import type { Dispatch } from "../dispatch.js";
import type { Problem } from "../problem.js";

export type ClearingStep = "dive" | "improve" | "prove";

/** How far a search has got. There is no cost or gap until it has a dispatch. */
export interface SearchProgress {
  readonly bound: number;
  readonly cost?: number;
  readonly gap?: number;
}

/** Told of each step as it begins, and again as it goes on. */
export type StepListener = (step: ClearingStep, progress?: SearchProgress) => void;

export interface Goal {
  /** The relative gap that must be reached, and the one to aim for while the limit on work allows. */
  readonly gap: number;
  readonly targetGap: number;
  /** What the gap is a share of, as far as it can be told before there is a dispatch. */
  readonly roughCost: number;
  readonly scarcityPrices?: ScarcityPrices;
  readonly onStep?: StepListener;
}

export interface Bounded {
  readonly dispatch: Dispatch;
  readonly bound: number;
}

/** The sum of money that the gap is a share of: the cost of production. */
export function gapBase({ models }: Problem, { schedules }: Dispatch): number {
  return Math.abs(
    sum(schedules.map(({ on, outputMw }, i) => (models[i].produces ? modelCost(models[i], on, outputMw) : 0))),
  );
}

/** The money by which a dispatch of this cost may lie above the bound. */
export function allowance(gap: number, cost: number): number {
  return Math.max(gap * cost, TOLERANCE_MONEY);
}

export function isWithin(gap: number, problem: Problem, { dispatch, bound }: Bounded): boolean {
  return dispatch.objective - bound <= allowance(gap, gapBase(problem, dispatch));
}

export function progressOf(bound: number, cost: number | undefined): SearchProgress {
  return cost === undefined
    ? { bound }
    : { bound, cost, gap: Math.max(0, cost - bound) / Math.max(Math.abs(cost), TOLERANCE_MONEY) };
}
