import { PackedModel, PackedPrices } from "../../resources/response/packed.js";
import { Workspace } from "../../resources/response/workspace.js";
import type { LikeUnits } from "./like-units.js";

/** A feasible schedule of one model, with its cost. */
export interface Column {
  /** Each period's status, then whether it starts there, then the number of starts. Branches and cuts are on these. */
  readonly events: Uint16Array;
  readonly on: Uint16Array;
  readonly outputMw: Float64Array;
  readonly reserveMw: Float64Array;
  readonly cost: number;
}

/** A copy of the responder's latest answer. */
export function columnOf(model: PackedModel, { on, outputMw, reserveMw }: Workspace): Column {
  const { periods } = model;
  const buffer = new ArrayBuffer(20 * periods + 2);
  const events = new Uint16Array(buffer, 16 * periods);
  const output = new Float64Array(buffer, 0, periods);
  const reserve = new Float64Array(buffer, 8 * periods, periods);
  let cost = model.fixedCost;
  let off = model.initialOn ? 0 : model.initialPeriods;
  for (let t = 0; t < periods; t++, off++) {
    if (!on[t]) continue;
    events[t] = 1;
    const starts = t === 0 ? !model.initialOn : !on[t - 1];
    if (starts) events[2 * periods] += events[periods + t] = 1;
    cost += model.costAt(t, outputMw[t]) + (starts ? model.startCost(off, t) : 0);
    off = -1;
    output[t] = outputMw[t];
    reserve[t] = reserveMw[t];
  }
  return { events, on: events.subarray(0, periods), outputMw: output, reserveMw: reserve, cost };
}

export function isAnswer({ on, outputMw, reserveMw }: Column, answer: Workspace): boolean {
  for (let t = 0; t < on.length; t++) {
    if (
      on[t] !== answer.on[t] ||
      Math.abs(outputMw[t] - answer.outputMw[t]) + Math.abs(reserveMw[t] - answer.reserveMw[t]) > 1e-9
    )
      return false;
  }
  return true;
}

/** What the column earns at the prices and at what the model is now paid for statuses and starts. */
export function columnProfit(
  { events, outputMw, reserveMw, cost }: Column,
  model: PackedModel,
  { energy, reserve }: PackedPrices,
): number {
  const { periods, statusPrice, startCharge } = model;
  let profit = model.startPrice * events[2 * periods] - cost;
  for (let t = 0; t < periods; t++) {
    if (events[t])
      profit +=
        energy[t] * outputMw[t] + reserve[t] * reserveMw[t] + statusPrice[t] - events[periods + t] * startCharge[t];
  }
  return profit;
}

/** Like units, whose columns' weights add up to their number. A column enters the master as its difference from the reference. */
export interface Group extends LikeUnits {
  readonly index: number;
  readonly reference: Column;
  /** What a unit earns by being on in each period at the master's last duals, leaving starts and ramps aside. */
  readonly periodProfit: Float64Array;
}

export type Mix = readonly { readonly column: Column; readonly weight: number }[];
