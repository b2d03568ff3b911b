import { TOLERANCE_MW } from "../../market/tolerances.js";
import type { FuelRise, ThermalUnit } from "../../market/unit.js";
import { flagFaults, isNumber, numberFaults, seriesFaults, type SeriesLengths } from "../field-faults.js";

/** A cost point this far above the line between its neighbours is rounding noise, also after a mark-up. */
const CONVEXITY_NOISE = 1e-4;

function* limitFaults(unit: ThermalUnit): Generator<string> {
  const floors = { minMw: 0, rampUpMw: 0, rampDownMw: 0, minUpPeriods: 1, minDownPeriods: 1 };
  const fromMinimum = { maxMw: unit.minMw, startupLimitMw: unit.minMw, shutdownLimitMw: unit.minMw };
  for (const [field, least] of Object.entries({ ...floors, ...fromMinimum })) {
    yield* numberFaults(field, unit[field as keyof ThermalUnit], least, field.endsWith("Periods"));
  }
  if (unit.maxReserveMw !== undefined) yield* numberFaults("maxReserveMw", unit.maxReserveMw, 0);
  yield* flagFaults("mustRun", unit.mustRun);
}

function* curveFaults({ costCurve, minMw, maxMw }: ThermalUnit): Generator<string> {
  if (!Array.isArray(costCurve) || !costCurve.length) return yield "costCurve has no points";
  if (!costCurve.every((point) => isNumber(point?.mw) && isNumber(point.costPerHour))) {
    return yield "costCurve has a point without a finite mw and costPerHour";
  }
  const [first, last] = [costCurve[0].mw, costCurve.at(-1)!.mw];
  if (Math.abs(first - minMw) > TOLERANCE_MW || Math.abs(last - maxMw) > TOLERANCE_MW) {
    yield `costCurve runs from ${first} to ${last} MW, not from minMw ${minMw} to maxMw ${maxMw}`;
  }
  for (let k = 1; k < costCurve.length; k++) {
    const [left, point, right] = [costCurve[k - 1], costCurve[k], costCurve[k + 1]];
    if (point.mw <= left.mw + TOLERANCE_MW) return yield `costCurve has ${point.mw} MW after ${left.mw} MW`;
    if (!right || right.mw <= point.mw) continue;
    const chord =
      left.costPerHour + ((right.costPerHour - left.costPerHour) * (point.mw - left.mw)) / (right.mw - left.mw);
    if (point.costPerHour > chord + CONVEXITY_NOISE) yield `costCurve is not convex: its slope falls at ${point.mw} MW`;
  }
}

function* startFaults({ startCosts }: ThermalUnit): Generator<string> {
  if (!Array.isArray(startCosts) || !startCosts.length) return yield "startCosts has no entries";
  for (const [k, entry] of startCosts.entries()) {
    if (!Number.isInteger(entry?.offPeriods) || entry.offPeriods < 1 || !isNumber(entry.cost) || entry.cost < 0) {
      return yield `startCosts entry ${k + 1} needs whole offPeriods of at least 1 and a finite cost of at least 0`;
    }
    const hotter = startCosts[k - 1] ?? entry;
    if (entry.cost < hotter.cost || entry.offPeriods < hotter.offPeriods) {
      yield `startCosts falls from ${hotter.cost} after ${hotter.offPeriods} periods off to ${entry.cost} after ${entry.offPeriods}`;
    }
  }
}

/** Costs are linear in the fuel's price, so they keep their shape throughout if they do at its lowest and highest. */
function* fuelFaults(unit: ThermalUnit, fuel: FuelRise, lengths: SeriesLengths): Generator<string> {
  yield* seriesFaults("fuel.risePerHeat", fuel?.risePerHeat, lengths, -Infinity);
  for (const [heat, costs] of [
    ["heatPerHour", "costCurve"],
    ["startHeat", "startCosts"],
  ] as const) {
    if (Array.isArray(fuel[heat]) && fuel[heat].length === unit[costs].length && fuel[heat].every(isNumber)) continue;
    yield `fuel.${heat} needs one finite number for each of the ${unit[costs].length} entries of ${costs}`;
  }
  for (const rise of [Math.min(...fuel.risePerHeat), Math.max(...fuel.risePerHeat)]) {
    const costCurve = unit.costCurve.map(({ mw, costPerHour }, k) => ({
      mw,
      costPerHour: costPerHour + rise * fuel.heatPerHour[k],
    }));
    const starts = unit.startCosts.map(({ cost }, k) => Math.max(0, cost + rise * fuel.startHeat[k]));
    const when = `once the fuel's price has changed by ${rise}`;
    for (const fault of curveFaults({ ...unit, costCurve })) yield `${fault}, ${when}`;
    if (starts.some((cost, k) => cost < starts[k - 1] - CONVEXITY_NOISE)) yield `startCosts falls ${when}`;
  }
}

export function* thermalFaults(unit: ThermalUnit, _: ThermalUnit, lengths: SeriesLengths): Generator<string> {
  yield* limitFaults(unit);
  yield* curveFaults(unit);
  yield* startFaults(unit);
  if (unit.availableMw !== undefined) yield* seriesFaults("availableMw", unit.availableMw, lengths, 0);
  if (unit.adderPerMwh !== undefined) yield* seriesFaults("adderPerMwh", unit.adderPerMwh, lengths, -Infinity);
  if (unit.fuel !== undefined) yield* fuelFaults(unit, unit.fuel, lengths);
}
