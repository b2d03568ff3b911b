import { clamp, type Schedule } from "./schedule.js";
import { TOLERANCE_MW } from "./tolerances.js";
import type { ThermalUnit, Unit, UnitState } from "./unit.js";

/** The state in which `schedule` leaves the unit. */
export function endState(unit: ThermalUnit, schedule: Schedule): UnitState {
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

/** The unit opening its day in `state`, with the carried output clipped to its limits. Other kinds carry nothing. */
export function withState<Kind extends Unit>(unit: Kind, state: UnitState | null | undefined): Kind {
  if (unit.kind !== "thermal" || !state) return unit;
  return { ...unit, initial: { ...state, outputMw: state.on ? clamp(state.outputMw, unit.minMw, unit.maxMw) : 0 } };
}
