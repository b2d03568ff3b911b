import { clamp, type Schedule } from "../../market/schedule.js";
import { TOLERANCE_MW } from "../../market/tolerances.js";
import type { ThermalUnit, UnitState } from "../../market/unit.js";
import type { Resource } from "../resource.js";
import { thermalFaults } from "./faults.js";
import { thermalChanges } from "./misreport.js";
import { thermalModel } from "./model.js";

function endState(unit: ThermalUnit, schedule: Schedule): UnitState {
  const last = schedule.on.length - 1;
  const on = schedule.on[last] === 1;
  const held = last - schedule.on.lastIndexOf(on ? 0 : 1);
  const periods = held > last && unit.initial.on === on ? held + unit.initial.periods : held;
  if (!on) return { on, periods, outputMw: 0 };
  // Without the snap, a unit whose shut-down limit is its minimum could end a hair above it and be unable to stop.
  const limits = [unit.minMw, unit.maxMw, unit.shutdownLimitMw, unit.minMw + unit.rampDownMw];
  const output = schedule.outputMw[last];
  return { on, periods, outputMw: limits.find((limit) => Math.abs(limit - output) <= TOLERANCE_MW) ?? output };
}

function availableMw(unit: ThermalUnit, t: number): number {
  return Math.min(unit.maxMw, unit.availableMw?.[t] ?? Infinity);
}

export const thermal: Resource<ThermalUnit> = {
  produces: true,
  model: thermalModel,
  capacityMw: (unit) => unit.maxMw,
  availableMw,
  derated: (unit, capMw) => ({ ...unit, availableMw: capMw.map((mw, t) => Math.min(mw, availableMw(unit, t))) }),
  carry: {
    opening: (unit) => unit.initial,
    end: endState,
    resume: (unit, state: UnitState) => ({
      ...unit,
      initial: { ...state, outputMw: state.on ? clamp(state.outputMw, unit.minMw, unit.maxMw) : 0 },
    }),
  },
  misreportable: () => [
    "energyFactor",
    "extraPerMwh",
    "noLoadFactor",
    "extraNoLoadPerHour",
    "startFactor",
    "extraStartCost",
    "extraMinUpPeriods",
    "extraMinDownPeriods",
    "rampFactor",
    "mustRun",
    "capacityFactor",
  ],
  misreport: thermalChanges,
  faults: thermalFaults,
};
