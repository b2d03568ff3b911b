import type { Prices } from "../market/schedule.js";
import { FREE, modelCost, type UnitModel } from "../response/unit-model.js";
import type { Workspace } from "../response/workspace.js";

/** A feasible schedule of one model, with its cost. */
export interface Column {
  readonly on: Uint8Array;
  readonly outputMw: Float64Array;
  readonly reserveMw: Float64Array;
  readonly cost: number;
}

/** A copy of the responder's latest answer. */
export function columnOf(model: UnitModel, { on, outputMw, reserveMw }: Workspace): Column {
  return {
    on: on.slice(),
    outputMw: outputMw.slice(),
    reserveMw: reserveMw.slice(),
    cost: modelCost(model, on, outputMw),
  };
}

export function columnProfit({ outputMw, reserveMw, cost }: Column, prices: Prices, periodHours: number): number {
  let revenue = 0;
  for (let t = 0; t < outputMw.length; t++)
    revenue += prices.energy[t] * outputMw[t] + prices.reserve[t] * reserveMw[t];
  return periodHours * revenue - cost;
}

export function sameColumn(a: Column, b: Pick<Column, "on" | "outputMw">): boolean {
  for (let t = 0; t < a.on.length; t++)
    if (a.on[t] !== b.on[t] || Math.abs(a.outputMw[t] - b.outputMw[t]) > 1e-9) return false;
  return true;
}

export function allows(model: UnitModel, { on }: Column): boolean {
  return model.status.every((status, t) => status === FREE || status === on[t]);
}
