import type { Schedule } from "../market/schedule.js";
import { TOLERANCE_MW } from "../market/tolerances.js";
import type { ThermalUnit, Unit } from "../market/unit.js";
import { commitmentLimits, slackAt, type Limit } from "../resources/program/limits.js";
import type { UnitModel } from "../resources/unit-model.js";

const NEAR_MW = 10 * TOLERANCE_MW;

/** What stops the unit from changing status in each period, given the periods before. */
function heldStatus(unit: ThermalUnit, model: UnitModel, on: readonly number[]): (string | undefined)[] {
  let { on: wasOn, periods: held } = unit.initial;
  return on.map((status, t) => {
    const kept = (status === 1) === wasOn;
    const waiting = kept && held < (wasOn ? unit.minUpPeriods : unit.minDownPeriods);
    [wasOn, held] = [status === 1, kept ? held + 1 : 1];
    if (model.outage[t]) return "outage";
    if (status && unit.mustRun) return "must-run";
    if (waiting) return status ? "minimum up time" : "minimum down time";
    return model.status[t] === 1 ? "shut-down limit" : undefined;
  });
}

function limitName(unit: Unit, model: UnitModel, on: readonly number[], limit: Limit): string | undefined {
  const { name, period: t, bound } = limit;
  if (name === "no negative reserve" || name === "no reserve") return undefined;
  if (name === "ramp-up" || name === "ramp-down") return `${name} limit`;
  if (unit.kind === "bid") return name === "minimum" ? "whole bid" : undefined;
  if (name === "minimum") return "minimum output";
  if (unit.kind === "renewable") return "available output";
  // @ts-expect-error stores are not handled here yet
  if (bound >= model.high[t]) return bound < unit.maxMw ? "available capacity" : "capacity";
  // @ts-expect-error stores are not handled here yet
  const starts = !(t === 0 ? unit.initial.on : on[t - 1]);
  return starts && bound === model.startHigh[t] ? "start-up limit" : "shut-down limit";
}

/** The limits that a schedule is up against in each period. */
export function bindingLimits(unit: Unit, model: UnitModel, schedule: Schedule): string[][] {
  const { on } = schedule;
  const held = unit.kind === "thermal" ? heldStatus(unit, model, on) : [];
  const names = on.map((_, t) => [held[t]]);
  for (const limit of commitmentLimits(model, on))
    if (slackAt(limit, schedule) <= NEAR_MW) names[limit.period].push(limitName(unit, model, on, limit));
  return names.map((period) => [...new Set(period)].filter((name) => name !== undefined));
}
