import type { Schedule } from "../market/schedule.js";
import { TOLERANCE_MW } from "../market/tolerances.js";
import type { ThermalUnit, Unit } from "../market/unit.js";
import { levelsMwh } from "../resources/kinds.js";
import type { Reservoir, UnitModel } from "../resources/model.js";
import { commitmentLimits, slackAt, type Limit } from "../resources/program/limits.js";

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

function outputLimitName(unit: Unit, model: UnitModel, on: readonly number[], limit: Limit): string | undefined {
  const { period: t, bound } = limit;
  const least = limit.name === "minimum";
  switch (unit.kind) {
    case "bid":
      return least ? "whole bid" : undefined;
    case "renewable":
      return least ? "minimum output" : "available output";
    case "store":
      return least ? (unit.maxChargeMw > 0 ? "charge limit" : undefined) : "discharge limit";
    case "thermal": {
      if (least) return "minimum output";
      if (bound >= model.high[t]) return bound < unit.maxMw ? "available capacity" : "capacity";
      const starts = !(t === 0 ? unit.initial.on : on[t - 1]);
      return starts && bound === model.startHigh[t] ? "start-up limit" : "shut-down limit";
    }
  }
}

function limitName(unit: Unit, model: UnitModel, on: readonly number[], limit: Limit): string | undefined {
  const { name } = limit;
  if (name === "no negative reserve" || name === "no reserve") return undefined;
  if (name === "reserve limit") return limit.bound > 0 ? name : undefined;
  if (name === "ramp-up" || name === "ramp-down") return `${name} limit`;
  return outputLimitName(unit, model, on, limit);
}

/** What a store's level is up against after each period. */
function heldLevel(reservoir: Reservoir, levels: readonly number[], { reserveMw }: Schedule): (string | undefined)[] {
  return levels.map((level, t) => {
    if (level >= reservoir.capacityMwh - NEAR_MW) return "full store";
    if (level <= NEAR_MW) return "empty store";
    if (t === levels.length - 1 && level <= reservoir.endMinimumMwh + NEAR_MW) return "end minimum";
    return level <= reserveMw[t] * reservoir.drawnPerMw + NEAR_MW ? "energy behind its reserve" : undefined;
  });
}

/** The limits that a schedule is up against in each period. */
export function bindingLimits(unit: Unit, model: UnitModel, schedule: Schedule): string[][] {
  const { on } = schedule;
  const levels = levelsMwh(unit, schedule);
  const held =
    unit.kind === "thermal" ? heldStatus(unit, model, on) : levels ? heldLevel(model.reservoir!, levels, schedule) : [];
  const names = on.map((_, t) => [held[t]]);
  for (const limit of commitmentLimits(model, on))
    if (slackAt(limit, schedule) <= NEAR_MW) names[limit.period].push(limitName(unit, model, on, limit));
  return names.map((period) => [...new Set(period)].filter((name) => name !== undefined));
}
