import type { Prices } from "../market/schedule.js";
import { modelCost, type UnitModel } from "../response/unit-model.js";
import type { Workspace } from "../response/workspace.js";

/** A feasible schedule of one model, with its cost. */
export interface Column {
  readonly on: readonly number[];
  readonly outputMw: readonly number[];
  readonly reserveMw: readonly number[];
  readonly starts: number;
  readonly cost: number;
}

/** A copy of the responder's latest answer. */
export function columnOf(model: UnitModel, answer: Workspace): Column {
  const [on, outputMw, reserveMw]: number[][] = [[], [], []];
  let starts = 0;
  for (let t = 0; t < model.periods; t++) {
    if (answer.on[t] && !(t === 0 ? model.initial.on : answer.on[t - 1])) starts++;
    on.push(answer.on[t]);
    outputMw.push(answer.outputMw[t]);
    reserveMw.push(answer.reserveMw[t]);
  }
  return { on, outputMw, reserveMw, starts, cost: modelCost(model, on, outputMw) };
}

export function columnProfit({ outputMw, reserveMw, cost }: Column, prices: Prices, periodHours: number): number {
  let revenue = 0;
  for (let t = 0; t < outputMw.length; t++)
    revenue += prices.energy[t] * outputMw[t] + prices.reserve[t] * reserveMw[t];
  return periodHours * revenue - cost;
}

export function isAnswer({ on, outputMw }: Column, answer: Workspace): boolean {
  for (let t = 0; t < on.length; t++) {
    if (on[t] !== answer.on[t] || Math.abs(outputMw[t] - answer.outputMw[t]) > 1e-9) return false;
  }
  return true;
}
