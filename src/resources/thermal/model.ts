import { TOLERANCE_MW } from "../../market/tolerances.js";
import type { ThermalUnit } from "../../market/unit.js";
import { curveThrough, tilted, type Curve } from "../curve.js";
import { eachPeriod, FREE, type Start, type UnitModel } from "../model.js";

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

/** The running cost of each period. Periods of one cost share a curve. */
function costCurves({ costCurve, fuel, adderPerMwh, periodHours }: ThermalUnit, periods: number): Curve[] {
  const mw = costCurve.map((point) => point.mw);
  const atRise = (rise: number): Curve =>
    curveThrough(
      mw,
      costCurve.map((point, k) => (point.costPerHour + rise * (fuel?.heatPerHour[k] ?? 0)) * periodHours),
    );
  const base = atRise(0);
  return eachPeriod(periods, (t) => {
    const rise = fuel?.risePerHeat[t] ?? 0;
    return tilted(rise === 0 ? base : atRise(rise), 0, (adderPerMwh?.[t] ?? 0) * periodHours);
  });
}

function starts({ startCosts, fuel }: ThermalUnit, periods: number): readonly Start[] {
  if (!fuel) return startCosts;
  return startCosts.map(({ offPeriods, cost }, k) => {
    const byPeriod = eachPeriod(periods, (t) => Math.max(0, cost + (fuel.risePerHeat[t] ?? 0) * fuel.startHeat[k]));
    const highest = Math.max(...byPeriod);
    return { offPeriods, cost: highest, ...(byPeriod.some((own) => own < highest) && { byPeriod }) };
  });
}

export function thermalModel(unit: ThermalUnit, periods: number): UnitModel {
  const { minMw, maxMw, periodHours, maxReserveMw = Infinity } = unit;
  const capacity = eachPeriod(periods, (t) => Math.min(maxMw, unit.availableMw?.[t] ?? maxMw));
  const outage = capacity.map((mw) => mw < minMw || (mw <= 0 && maxMw > 0));
  const high = capacity.map((mw) => Math.max(mw, minMw));
  const stopHigh = high.map((mw, t) => (outage[t + 1] ? mw : Math.min(mw, unit.shutdownLimitMw)));
  return {
    periods,
    periodHours,
    status: forcedStatus(unit, outage),
    outage,
    low: eachPeriod(periods, () => minMw),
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
    holdsReserve: maxReserveMw > 0,
    maxReserveMw: eachPeriod(periods, () => (maxReserveMw < maxMw - minMw ? maxReserveMw : Infinity)),
    produces: true,
    storesEnergy: false,
    curves: costCurves(unit, periods),
    startCosts: starts(unit, periods),
    fixedCost: 0,
  };
}
