// Further terms on a best response. Each gives a new model, so the solvers need know nothing of them.
import { sum } from "../market/schedule.js";
import { hingeAt, tilted, withHinge, type Hinge } from "./curve.js";
import { withinReach } from "./store/level.js";
import { FREE, type UnitModel } from "./unit-model.js";

/** The model with statuses fixed (0 or 1; FREE or a missing entry leaves one alone), or undefined if they clash. */
export function withStatus(model: UnitModel, status: ArrayLike<number>): UnitModel | undefined {
  const wanted = (t: number): number => status[t] ?? FREE;
  if (model.status.some((own, t) => own !== FREE && wanted(t) !== FREE && own !== wanted(t))) return undefined;
  return { ...model, status: model.status.map((own, t) => (own === FREE ? wanted(t) : own)) };
}

/** The model with a payment for each period in which the unit is on. */
export function withStatusPrices(model: UnitModel, prices: readonly number[] | undefined): UnitModel {
  if (!prices) return model;
  return { ...model, curves: model.curves.map((curve, t) => tilted(curve, -(prices[t] ?? 0), 0)) };
}

/** The model with a convex charge on each period's output, which an off unit pays at 0 MW. */
export function withCharges(model: UnitModel, hinges: readonly Hinge[]): UnitModel {
  const whileOff = hinges.map((hinge) => hingeAt(hinge, 0));
  return {
    ...model,
    curves: model.curves.map((curve, t) =>
      t < hinges.length ? tilted(withHinge(curve, hinges[t], model.low[t], model.high[t]), -whileOff[t], 0) : curve,
    ),
    fixedCost: model.fixedCost + sum(whileOff),
  };
}

/** The model holding at most this much reserve. Periods beyond the list keep their own limit. */
export function withReserveCap(model: UnitModel, capsMw: readonly number[]): UnitModel {
  return { ...model, maxReserveMw: model.maxReserveMw.map((mw, t) => Math.min(mw, capsMw[t] ?? Infinity)) };
}

/** The model's limits at no cost. */
export function withoutCost(model: UnitModel): UnitModel {
  const free = { mw: [0], cost: [0], slope: [0] };
  return { ...model, curves: model.curves.map(() => free), startCosts: [{ offPeriods: 1, cost: 0 }], fixedCost: 0 };
}

/** The first model's costs, within the limits of both and from the second's state. Both must allow some schedule. */
export function withinBoth(costed: UnitModel, other: UnitModel): UnitModel {
  const least = (a: readonly number[], b: readonly number[]): number[] => a.map((value, t) => Math.min(value, b[t]));
  const low = costed.low.map((mw, t) => Math.max(mw, other.low[t]));
  const high = least(costed.high, other.high);
  // An offer that clipped the carried output has ramps from an output that the unit never had.
  const ramped = costed.initial.outputMw === other.initial.outputMw ? costed : other;
  return {
    ...costed,
    status: costed.status.map((own, t) => (low[t] > high[t] ? 0 : own === FREE ? other.status[t] : own)),
    outage: costed.outage.map((out, t) => out && other.outage[t]),
    low,
    high: high.map((mw, t) => Math.max(mw, low[t])),
    startHigh: least(costed.startHigh, other.startHigh),
    stopHigh: least(costed.stopHigh, other.stopHigh),
    stopOutput: least(costed.stopOutput, other.stopOutput),
    rampUp: Math.min(ramped.rampUp, other.rampUp),
    rampDown: least(ramped.rampDown, other.rampDown),
    rampsBind: costed.rampsBind || other.rampsBind,
    minUp: Math.max(costed.minUp, other.minUp),
    minDown: Math.max(costed.minDown, other.minDown),
    initial: other.initial,
    holdsReserve: costed.holdsReserve && other.holdsReserve,
    maxReserveMw: least(costed.maxReserveMw, other.maxReserveMw),
    ...(other.reservoir && { reservoir: withinReach(other.reservoir, low) }),
  };
}
