import type { Schedule } from "../market/schedule.js";
import { TOLERANCE_MW } from "../market/tolerances.js";
import type { DemandBid, RenewableUnit, StartCost, ThermalUnit, Unit, UnitState } from "../market/unit.js";
import { costAt, curveThrough, tilted, type Curve } from "./curve.js";

/** A status that nothing fixes. */
export const FREE = -1;

/**
 * A participant's feasible set and cost over one horizon, in the one form that every solver here reads.
 * Limits are on total output, and costs are per period.
 */
export interface UnitModel {
  readonly periods: number;
  readonly periodHours: number;
  /** 0, 1 or FREE. It holds must-run, outages and what is left of the initial minimum times. */
  readonly status: readonly number[];
  /** A stop in such a period is excused from the minimum up time. */
  readonly outage: readonly boolean[];
  readonly low: readonly number[];
  /** The most output plus reserve: in general, in the period of a start, and in the period before a stop. */
  readonly high: readonly number[];
  readonly startHigh: readonly number[];
  readonly stopHigh: readonly number[];
  /** The most output in the period before a stop. */
  readonly stopOutput: readonly number[];
  /** Between two periods that are both on. `rampDown[t]` is the fall into period t. */
  readonly rampUp: number;
  readonly rampDown: readonly number[];
  /** False where no ramp between two on-periods can bind. */
  readonly rampsBind: boolean;
  readonly minUp: number;
  readonly minDown: number;
  readonly initial: UnitState;
  readonly holdsReserve: boolean;
  /** False for load, whose cost is minus a value. */
  readonly produces: boolean;
  /** Whether stored energy links its periods, which are then never independent. */
  readonly storesEnergy: boolean;
  readonly curves: readonly Curve[];
  readonly startCosts: readonly StartCost[];
  /** Incurred whatever the schedule. */
  readonly fixedCost: number;
}

function each<Value>(periods: number, value: (t: number) => Value): Value[] {
  const values: Value[] = [];
  for (let t = 0; t < periods; t++) values.push(value(t));
  return values;
}

/** The statuses that the unit has no choice over. */
function forcedStatus(unit: ThermalUnit, outage: readonly boolean[]): number[] {
  const { initial } = unit;
  const canStopAtOnce = initial.outputMw <= Math.min(unit.shutdownLimitMw, unit.minMw + unit.rampDownMw) + TOLERANCE_MW;
  let onUntil = initial.on ? Math.max(unit.minUpPeriods - initial.periods, canStopAtOnce ? 0 : 1) : 0;
  let offUntil = initial.on ? 0 : unit.minDownPeriods - initial.periods;
  let surelyOn = initial.on;
  return outage.map((out, t) => {
    if (out && surelyOn) offUntil = t + unit.minDownPeriods;
    if (out) onUntil = 0;
    const off = out || t < offUntil;
    surelyOn = !off && (unit.mustRun || t < onUntil);
    return off ? 0 : surelyOn ? 1 : FREE;
  });
}

function thermalModel(unit: ThermalUnit, periods: number): UnitModel {
  const { minMw, maxMw, periodHours } = unit;
  const capacity = each(periods, (t) => Math.min(maxMw, unit.availableMw?.[t] ?? maxMw));
  const outage = capacity.map((mw) => mw < minMw || (mw <= 0 && maxMw > 0));
  const high = capacity.map((mw) => Math.max(mw, minMw));
  const stopHigh = high.map((mw, t) => (outage[t + 1] ? mw : Math.min(mw, unit.shutdownLimitMw)));
  const curve = curveThrough(
    unit.costCurve.map((point) => point.mw),
    unit.costCurve.map((point) => point.costPerHour * periodHours),
  );
  return {
    periods,
    periodHours,
    status: forcedStatus(unit, outage),
    outage,
    low: each(periods, () => minMw),
    high,
    startHigh: high.map((mw) => Math.min(mw, unit.startupLimitMw, minMw + unit.rampUpMw)),
    stopHigh,
    stopOutput: stopHigh.map((mw, t) => (outage[t + 1] ? mw : Math.min(mw, minMw + unit.rampDownMw))),
    rampUp: unit.rampUpMw,
    rampDown: high.map((mw, t) => Math.max(unit.rampDownMw, (t === 0 ? unit.initial.outputMw : high[t - 1]) - mw)),
    rampsBind: Math.min(unit.rampUpMw, unit.rampDownMw) < maxMw - minMw,
    minUp: Math.max(1, unit.minUpPeriods),
    minDown: Math.max(1, unit.minDownPeriods),
    initial: unit.initial,
    holdsReserve: true,
    produces: true,
    storesEnergy: false,
    curves: each(periods, (t) => tilted(curve, 0, (unit.adderPerMwh?.[t] ?? 0) * periodHours)),
    startCosts: unit.startCosts,
    fixedCost: 0,
  };
}

const NO_COST = curveThrough([0], [0]);

/** A block bid is a unit that can start only in the first period and must then stay on. */
function flexibleModel(unit: RenewableUnit | DemandBid, periods: number): UnitModel {
  const block = unit.kind === "bid" && !unit.divisible;
  const low = each(periods, (t) => (unit.kind === "bid" ? 0 - unit.quantityMw[t] : unit.minMw[t]));
  const high = each(periods, (t) => (unit.kind === "renewable" ? unit.maxMw[t] : block ? low[t] : 0));
  return {
    periods,
    periodHours: unit.periodHours,
    status: each(periods, () => (block ? FREE : 1)),
    outage: each(periods, () => false),
    low,
    high,
    startHigh: high.map((mw, t) => (t === 0 ? mw : -Infinity)),
    stopHigh: high,
    stopOutput: high,
    rampUp: Infinity,
    rampDown: each(periods, () => Infinity),
    rampsBind: false,
    minUp: periods,
    minDown: 1,
    initial: { on: !block, periods: 1, outputMw: 0 },
    holdsReserve: false,
    produces: unit.kind !== "bid",
    storesEnergy: false,
    curves: each(periods, (t) => tilted(NO_COST, 0, unit.kind === "bid" ? unit.valuePerMwh[t] * unit.periodHours : 0)),
    startCosts: [{ offPeriods: 1, cost: 0 }],
    fixedCost: 0,
  };
}

export function unitModel(unit: Unit, periods: number): UnitModel {
  // @ts-expect-error stores are not handled here yet
  return unit.kind === "thermal" ? thermalModel(unit, periods) : flexibleModel(unit, periods);
}

export function startCost({ startCosts }: UnitModel, offPeriods: number): number {
  let k = startCosts.length - 1;
  while (k > 0 && startCosts[k].offPeriods > offPeriods) k--;
  return startCosts[k].cost;
}

export function modelCost(model: UnitModel, on: ArrayLike<number>, outputMw: ArrayLike<number>): number {
  let cost = model.fixedCost;
  let off = model.initial.on ? 0 : Math.max(1, model.initial.periods);
  for (let t = 0; t < model.periods; t++) {
    if (on[t]) cost += costAt(model.curves[t], outputMw[t]) + (off > 0 ? startCost(model, off) : 0);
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
  return Math.max(0, Math.min(topMw(model, on, t), reach) - outputMw[t]);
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
