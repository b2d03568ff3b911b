import type { Schedule } from "../schedule.js";
import type { ThermalUnit } from "../unit.js";
import { above, type KindCheck, type Report } from "./kind-check.js";

function limits(unit: ThermalUnit, { on, outputMw, reserveMw }: Schedule, report: Report): void {
  let wasOn = unit.initial.on;
  let held = unit.initial.periods;
  let previous = unit.initial.outputMw;
  let previousReserve = 0;
  let previousCapacity = previous;
  for (let t = 0; t < on.length; t++) {
    const isOn = on[t] === 1;
    const output = outputMw[t];
    const top = output + reserveMw[t];
    const capacity = Math.min(unit.maxMw, unit.availableMw?.[t] ?? Infinity);
    const out = capacity < unit.minMw || (capacity <= 0 && unit.maxMw > 0);
    const rise = (isOn ? output - unit.minMw : 0) - (wasOn ? previous - unit.minMw : 0);
    if (isOn) {
      if (out) report(t, "is on during an outage");
      if (above(unit.minMw, output)) report(t, `output ${output} is below the minimum ${unit.minMw}`);
      if (above(top, capacity)) report(t, `output plus reserve ${top} is above the capacity ${capacity}`);
      if (above(reserveMw[t], unit.maxReserveMw ?? Infinity)) {
        report(t, `reserve ${reserveMw[t]} is above the limit ${unit.maxReserveMw}`);
      }
      if (above(rise + reserveMw[t], unit.rampUpMw)) report(t, `breaks the ramp-up limit ${unit.rampUpMw}`);
      if (wasOn && above(-rise, Math.max(unit.rampDownMw, previousCapacity - capacity))) {
        report(t, `breaks the ramp-down limit ${unit.rampDownMw}`);
      }
      if (!wasOn && above(top, unit.startupLimitMw)) report(t, `breaks the start-up limit ${unit.startupLimitMw}`);
      if (!wasOn && held < unit.minDownPeriods) report(t, `starts after ${held} of ${unit.minDownPeriods} periods off`);
    } else {
      if (above(Math.abs(output), 0) || above(reserveMw[t], 0)) report(t, "has output or reserve while off");
      if (wasOn && !out) {
        if (held < unit.minUpPeriods) report(t, `stops after ${held} of ${unit.minUpPeriods} periods on`);
        if (above(-rise, unit.rampDownMw)) report(t, `breaks the ramp-down limit ${unit.rampDownMw} in stopping`);
        if (above(previous + previousReserve, unit.shutdownLimitMw)) {
          report(t, `breaks the shut-down limit ${unit.shutdownLimitMw}`);
        }
      }
      if (unit.mustRun && !out && (wasOn || held >= unit.minDownPeriods)) report(t, "must run but is off");
    }
    held = isOn === wasOn ? held + 1 : 1;
    wasOn = isOn;
    previous = output;
    previousReserve = reserveMw[t];
    previousCapacity = capacity;
  }
}

/** The curve's end segments carry on beyond its ends. */
function runningCost({ costCurve, fuel, adderPerMwh }: ThermalUnit, mw: number, t: number): number {
  const at = (k: number): number =>
    costCurve[k].costPerHour + (fuel ? (fuel.risePerHeat[t] ?? 0) * fuel.heatPerHour[k] : 0);
  const added = (adderPerMwh?.[t] ?? 0) * mw;
  if (costCurve.length === 1) return at(0) + added;
  let k = 1;
  while (k < costCurve.length - 1 && mw > costCurve[k].mw) k++;
  const [left, right] = [costCurve[k - 1].mw, costCurve[k].mw];
  return at(k - 1) + ((mw - left) * (at(k) - at(k - 1))) / (right - left) + added;
}

function startCosts({ initial, startCosts: kinds, fuel }: ThermalUnit, on: readonly number[]): number[] {
  let off = initial.on ? 0 : initial.periods;
  return on.map((status, t) => {
    const rested = off;
    off = status === 0 ? off + 1 : 0;
    if (status === 0 || (t === 0 ? initial.on : on[t - 1] !== 0)) return 0;
    const k = Math.max(
      0,
      kinds.findLastIndex((entry) => entry.offPeriods <= rested),
    );
    return fuel ? Math.max(0, kinds[k].cost + (fuel.risePerHeat[t] ?? 0) * fuel.startHeat[k]) : kinds[k].cost;
  });
}

export const thermalCheck: KindCheck<ThermalUnit> = { limits, runningCost, startCosts };
