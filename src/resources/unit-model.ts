// A unit as the solvers see it, and what a schedule costs and leaves free there.
import type { Schedule } from "../market/schedule.js";
import type { Unit } from "../market/unit.js";
import { costAt } from "./curve.js";
import { resourceOf } from "./kinds.js";
import type { UnitModel } from "./model.js";
import { levelAfter } from "./store/level.js";

export { FREE, type UnitModel } from "./model.js";

export function unitModel(unit: Unit, periods: number): UnitModel {
  return resourceOf(unit).model(unit, periods);
}

/** The cost of a start in period t. */
export function startCost({ startCosts }: UnitModel, offPeriods: number, t: number): number {
  let k = startCosts.length - 1;
  while (k > 0 && startCosts[k].offPeriods > offPeriods) k--;
  return startCosts[k].byPeriod?.[t] ?? startCosts[k].cost;
}

export function modelCost(model: UnitModel, on: ArrayLike<number>, outputMw: ArrayLike<number>): number {
  let cost = model.fixedCost;
  let off = model.initial.on ? 0 : model.initial.periods;
  for (let t = 0; t < model.periods; t++) {
    if (on[t])
      cost +=
        costAt(model.curves[t], outputMw[t]) +
        ((t === 0 ? !model.initial.on : !on[t - 1]) ? startCost(model, off, t) : 0);
    off = on[t] ? 0 : off + 1;
  }
  return cost;
}

/** The most output plus reserve in period t under a commitment. */
export function topMw(model: UnitModel, on: ArrayLike<number>, t: number): number {
  const starts = t === 0 ? !model.initial.on : !on[t - 1];
  const stops = t + 1 < model.periods && !on[t + 1];
  return Math.min(starts ? model.startHigh[t] : model.high[t], stops ? model.stopHigh[t] : Infinity);
}

/** The most output in period t under a commitment, leaving ramps between on-periods aside. */
export function topOutputMw(model: UnitModel, on: ArrayLike<number>, t: number): number {
  return Math.min(topMw(model, on, t), t + 1 < model.periods && !on[t + 1] ? model.stopOutput[t] : Infinity);
}

/** The most reserve that the unit can hold in period t beside its output. */
export function headroomMw(model: UnitModel, on: ArrayLike<number>, outputMw: ArrayLike<number>, t: number): number {
  if (!on[t] || !model.holdsReserve) return 0;
  const running = t === 0 ? model.initial.on : on[t - 1];
  const reach = running ? (t === 0 ? model.initial.outputMw : outputMw[t - 1]) + model.rampUp : Infinity;
  const { reservoir } = model;
  const stored = reservoir ? levelAfter(reservoir, outputMw, t) / reservoir.drawnPerMw : Infinity;
  return Math.max(0, Math.min(Math.min(topMw(model, on, t), reach) - outputMw[t], model.maxReserveMw[t], stored));
}

/** A solver's answer with its rounding noise removed: outputs within their limits, and reserve within the headroom. */
export function cleanSchedule(
  model: UnitModel,
  on: (0 | 1)[],
  output: (t: number) => number,
  reserve: (t: number) => number,
): Schedule {
  const outputMw = on.map((status, t) =>
    status ? Math.max(model.low[t], Math.min(output(t), topOutputMw(model, on, t))) + 0 : 0,
  );
  return {
    on,
    outputMw,
    reserveMw: on.map((_, t) => Math.max(0, Math.min(reserve(t), headroomMw(model, on, outputMw, t)))),
  };
}
