// Schedules made from other schedules.
import { zeros, type Schedule } from "../market/schedule.js";
import { commitmentLimits, slackAt } from "../resources/program/limits.js";
import type { Reservoir, UnitModel } from "../resources/model.js";
import { levelChange } from "../resources/store/level.js";

const LEVEL_NOISE_MWH = 1e-8;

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

/** Whether a store's level stays within its limits, and backs its reserve. */
function keepsLevel(reservoir: Reservoir, { outputMw, reserveMw }: Schedule): boolean {
  let level = reservoir.openingMwh;
  return outputMw.every((mw, t) => {
    const unspilled = level + levelChange(reservoir, mw);
    const least = Math.max(
      reserveMw[t] * reservoir.drawnPerMw,
      t === outputMw.length - 1 ? reservoir.endMinimumMwh : 0,
    );
    level = Math.min(reservoir.capacityMwh, unspilled + reservoir.inflowMwh[t]);
    return unspilled <= reservoir.capacityMwh + LEVEL_NOISE_MWH && level >= least - LEVEL_NOISE_MWH;
  });
}

/** How far a store's output in period t can go towards `mw`, by bisection. */
function furthestOutput(reservoir: Reservoir, schedule: Schedule, t: number, mw: number): number {
  const allowed = (output: number): boolean =>
    keepsLevel(reservoir, { ...schedule, outputMw: schedule.outputMw.with(t, output) });
  if (allowed(mw)) return mw;
  let [near, far] = [schedule.outputMw[t], mw];
  for (let step = 0; step < 50; step++) {
    const middle = (near + far) / 2;
    [near, far] = allowed(middle) ? [middle, far] : [near, middle];
  }
  return near;
}

/** The outputs that limits, ramps and a store's level allow in a period that is on, with all else held. It may be empty. */
export function outputRange(model: UnitModel, schedule: Schedule, t: number): { low: number; high: number } {
  const range = { low: -Infinity, high: Infinity };
  for (const limit of commitmentLimits(model, schedule.on)) {
    const rate = limit.period === t ? limit.output : limit.period === t + 1 ? limit.previous : 0;
    const reach = schedule.outputMw[t] + slackAt(limit, schedule) / rate;
    if (rate > 0) range.high = Math.min(range.high, reach);
    if (rate < 0) range.low = Math.max(range.low, reach);
  }
  const { reservoir } = model;
  if (!reservoir) return range;
  return {
    low: furthestOutput(reservoir, schedule, t, range.low),
    high: furthestOutput(reservoir, schedule, t, range.high),
  };
}
