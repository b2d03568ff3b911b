// Schedules made from other schedules.
import { zeros, type Schedule } from "../market/schedule.js";
import { commitmentLimits, slackAt } from "../resources/program/limits.js";
import type { UnitModel } from "../resources/unit-model.js";

/** The point `share` of the way from one schedule to another with the same commitment. */
export function between(from: Schedule, to: Schedule, share: number): Schedule {
  const mixed = (a: number[], b: number[]): number[] => a.map((mw, t) => (1 - share) * mw + share * b[t]);
  return { on: from.on, outputMw: mixed(from.outputMw, to.outputMw), reserveMw: mixed(from.reserveMw, to.reserveMw) };
}

export function withPeriod(schedule: Schedule, t: number, on: 0 | 1, outputMw: number, reserveMw: number): Schedule {
  return {
    on: schedule.on.with(t, on),
    outputMw: schedule.outputMw.with(t, outputMw),
    reserveMw: schedule.reserveMw.with(t, reserveMw),
  };
}

export function offAllDay(periods: number): Schedule {
  return { on: zeros(periods) as 0[], outputMw: zeros(periods), reserveMw: zeros(periods) };
}

/** The outputs that limits and ramps allow in a period that is on, with all else held. It may be empty. */
export function outputRange(model: UnitModel, schedule: Schedule, t: number): { low: number; high: number } {
  const range = { low: -Infinity, high: Infinity };
  for (const limit of commitmentLimits(model, schedule.on)) {
    const rate = limit.period === t ? limit.output : limit.period === t + 1 ? limit.previous : 0;
    const reach = schedule.outputMw[t] + slackAt(limit, schedule) / rate;
    if (rate > 0) range.high = Math.min(range.high, reach);
    if (rate < 0) range.low = Math.max(range.low, reach);
  }
  return range;
}
