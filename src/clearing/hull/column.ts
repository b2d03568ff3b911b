import type { PackedModel } from "../../resources/response/packed.js";
import type { Workspace } from "../../resources/response/workspace.js";

/** A feasible schedule of one model, with its cost. */
export interface Column {
  readonly on: Uint8Array;
  /** What it supplies to each requirement: the periods' output, and then their reserve. */
  readonly mw: Float64Array;
  readonly starts: number;
  readonly cost: number;
}

/** A copy of the responder's latest answer. */
export function columnOf(model: PackedModel, { on, outputMw, reserveMw }: Workspace): Column {
  const { periods } = model;
  const mw = new Float64Array(2 * periods);
  let starts = 0;
  let cost = model.fixedCost;
  let off = model.initialOn ? 0 : Math.max(1, model.initialPeriods);
  for (let t = 0; t < periods; t++, off++) {
    if (!on[t]) continue;
    if (off > 0) starts++;
    cost += model.costAt(t, outputMw[t]) + (off > 0 ? model.startCost(off, t) : 0);
    off = -1;
    mw[t] = outputMw[t];
    mw[periods + t] = reserveMw[t];
  }
  return { on: on.slice(), mw, starts, cost };
}

export function isAnswer({ on, mw }: Column, answer: Workspace): boolean {
  for (let t = 0; t < on.length; t++) {
    if (on[t] !== answer.on[t] || Math.abs(mw[t] - answer.outputMw[t]) > 1e-9) return false;
  }
  return true;
}
