import type { StartCost, UnitState } from "../market/unit.js";
import type { Curve } from "./curve.js";

/** A status that nothing fixes. */
export const FREE = -1;

/** One kind of start. Where its cost changes by period, `cost` is the highest. */
export interface Start extends StartCost {
  readonly byPeriod?: readonly number[];
}

/** The energy that a store holds. Its output is discharge less charge, and it never does both in one period. */
export interface Reservoir {
  readonly capacityMwh: number;
  readonly openingMwh: number;
  /** Within the unit's reach. */
  readonly endMinimumMwh: number;
  /** What a period at 1 MW adds to the level when charging, and takes from it when discharging. */
  readonly storedPerMw: number;
  readonly drawnPerMw: number;
  /** Any part of it may be spilled. */
  readonly inflowMwh: readonly number[];
}

/**
 * A participant's feasible set and cost over one horizon, in the one form that every solver here reads.
 * Limits are on total output, and costs are per period.
 */
export interface UnitModel {
  readonly periods: number;
  readonly periodHours: number;
  /** 0, 1 or FREE. It holds must-run, outages and what is left of the initial minimum times. */
  readonly status: readonly number[];
  /** A stop in such a period is exempt from the minimum up time. */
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
  /** In each period, if it holds any. Infinity where only its other limits bound it. */
  readonly maxReserveMw: readonly number[];
  /** False for load, whose cost is minus a value. */
  readonly produces: boolean;
  /** Whether stored energy links its periods, which are then never independent. */
  readonly storesEnergy: boolean;
  readonly reservoir?: Reservoir;
  readonly curves: readonly Curve[];
  readonly startCosts: readonly Start[];
  /** Incurred whatever the schedule. */
  readonly fixedCost: number;
}

export function eachPeriod<Value>(periods: number, value: (t: number) => Value): Value[] {
  const values: Value[] = [];
  for (let t = 0; t < periods; t++) values.push(value(t));
  return values;
}

/** A producer that is always on, may be anywhere between its limits in each period, and holds no reserve. */
export function flexibleModel(
  periodHours: number,
  low: readonly number[],
  high: readonly number[],
  curves: readonly Curve[],
): UnitModel {
  const periods = low.length;
  return {
    periods,
    periodHours,
    status: eachPeriod(periods, () => 1),
    outage: eachPeriod(periods, () => false),
    low,
    high,
    startHigh: high.map((mw, t) => (t === 0 ? mw : -Infinity)),
    stopHigh: high,
    stopOutput: high,
    rampUp: Infinity,
    rampDown: eachPeriod(periods, () => Infinity),
    rampsBind: false,
    minUp: periods,
    minDown: 1,
    initial: { on: true, periods: 1, outputMw: 0 },
    holdsReserve: false,
    maxReserveMw: eachPeriod(periods, () => Infinity),
    produces: true,
    storesEnergy: false,
    curves,
    startCosts: [{ offPeriods: 1, cost: 0 }],
    fixedCost: 0,
  };
}
