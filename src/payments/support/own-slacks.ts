// The inequalities and bounds of a unit's MILP in pglib-uc's formulation, each as its slack, which is never negative.
import type { ThermalUnit } from "../../market/unit.js";
import type { UnitModel } from "../../resources/unit-model.js";
import { Linear } from "../../solver/linear.js";
import { pointsBetween, type ScheduleTerms } from "./schedule-terms.js";
import type { Position } from "../position.js";

function total(terms: readonly Linear[], from: number, to: number): Linear {
  return terms.slice(Math.max(0, from), Math.max(0, to + 1)).reduce((sum, term) => sum.plus(term), new Linear());
}

/** The weight on each point of the cost curve. With two points, these are the first two constraints of (33). */
function curveSlacks(model: UnitModel, x: ScheduleTerms, t: number): Linear[] {
  const points = pointsBetween(model.low[t], model.high[t], model.curves[t].mw);
  return points.map((point, k) =>
    x.whileOn(t, (mw) => {
      const neighbour = points[mw < point ? k - 1 : k + 1];
      return neighbour === undefined ? 1 : Math.max(0, (mw - neighbour) / (point - neighbour));
    }),
  );
}

/** Each kind of start, and the stops that allow it. */
function startSlacks({ startCosts, initial }: UnitModel, x: ScheduleTerms, t: number): Linear[] {
  return startCosts.flatMap(({ offPeriods }, k) => {
    const [from, to] = [k === 0 ? 0 : offPeriods, startCosts[k + 1]?.offPeriods ?? Infinity];
    const chosen = x.atStart(t, (off) => Number(off >= from && off < to));
    if (t + 1 < to || (!initial.on && initial.periods + t < to)) return [chosen];
    return [chosen, total(x.stop, t - to + 1, t - Math.max(1, from)).plus(chosen, -1)];
  });
}

function thermalSlacks(unit: ThermalUnit, model: UnitModel, x: ScheduleTerms, t: number): Linear[] {
  const { low, high, initial, outage } = model;
  const above = (s: number): Linear =>
    s < 0 ? new Linear().plus(x.one, initial.on ? initial.outputMw - low[0] : 0) : x.output[s].with(x.on[s], -low[s]);
  const headroom = (): Linear => new Linear().plus(x.on[t], high[t]).plus(x.output[t], -1).plus(x.reserve[t], -1);
  const rise = above(t).plus(above(t - 1), -1);
  const upSince = Math.max(t - model.minUp + 1, outage.lastIndexOf(true, t) + 1);
  return [
    x.stop[t],
    x.reserve[t],
    ...(model.maxReserveMw[t] < Infinity
      ? [new Linear().plus(x.on[t], model.maxReserveMw[t]).plus(x.reserve[t], -1)]
      : []),
    ...startSlacks(model, x, t),
    x.on[t].with(total(x.start, upSince, t), -1),
    x.one.with(x.on[t], -1).plus(total(x.stop, t - model.minDown + 1, t), -1),
    headroom().plus(x.start[t], -Math.max(0, high[t] - unit.startupLimitMw)),
    ...(t + 1 < model.periods ? [headroom().plus(x.stop[t + 1], model.stopHigh[t] - high[t])] : []),
    new Linear().plus(x.one, model.rampUp).plus(rise, -1).plus(x.reserve[t], -1),
    ...(outage[t] ? [] : [rise.with(x.one, model.rampDown[t])]),
  ];
}

/** The same list, in the same order, whatever x is. Bounds that the others imply are left out. */
export function ownSlacks({ offer, model }: Position, x: ScheduleTerms): Linear[] {
  return model.status.flatMap((_, t) => [
    ...curveSlacks(model, x, t),
    ...(offer.kind === "thermal" ? thermalSlacks(offer, model, x, t) : [x.one.with(x.on[t], -1)]),
  ]);
}
