import type { Schedule } from "../../market/schedule.js";
import { topMw, topOutputMw, type UnitModel } from "../unit-model.js";

/** One limit of a committed unit: the weighted output, reserve and previous output of a period are at most `bound`. */
export interface Limit {
  readonly name:
    | "minimum"
    | "maximum"
    | "capacity"
    | "no negative reserve"
    | "no reserve"
    | "reserve limit"
    | "ramp-up"
    | "ramp-down";
  /** Counted from 0. */
  readonly period: number;
  readonly output: number;
  readonly reserve: number;
  readonly previous: number;
  readonly bound: number;
}

/** The polytope of outputs and reserves under a commitment, over its on-periods. A store's level is not in it. */
export function commitmentLimits(model: UnitModel, on: readonly number[]): Limit[] {
  const limits: Limit[] = [];
  on.forEach((status, period) => {
    if (!status) return;
    const add = (name: Limit["name"], output: number, reserve: number, previous: number, bound: number): void => {
      // The output before the day is a constant.
      if (period === 0)
        limits.push({ name, period, output, reserve, previous: 0, bound: bound - previous * model.initial.outputMw });
      else limits.push({ name, period, output, reserve, previous, bound });
    };
    add("minimum", -1, 0, 0, -model.low[period]);
    add("maximum", 1, 0, 0, topOutputMw(model, on, period));
    add("no negative reserve", 0, -1, 0, 0);
    if (model.holdsReserve) add("capacity", 1, 1, 0, topMw(model, on, period));
    else add("no reserve", 0, 1, 0, 0);
    if (model.holdsReserve && model.maxReserveMw[period] < Infinity)
      add("reserve limit", 0, 1, 0, model.maxReserveMw[period]);
    if (!model.rampsBind || !(period === 0 ? model.initial.on : on[period - 1])) return;
    add("ramp-up", 1, 1, -1, model.rampUp);
    add("ramp-down", -1, 0, 1, model.rampDown[period]);
  });
  return limits;
}

export function slackAt(
  { period, output, reserve, previous, bound }: Limit,
  { outputMw, reserveMw }: Schedule,
): number {
  return (
    bound -
    output * outputMw[period] -
    reserve * reserveMw[period] -
    (previous === 0 ? 0 : previous * outputMw[period - 1])
  );
}
