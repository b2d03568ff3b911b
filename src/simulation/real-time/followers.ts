// The market that is cleared again: the followers, against what everyone else does.
import type { Dispatched } from "../../clearing/dispatched.js";
import { reclear, withinTruth, type Reclearing } from "../../clearing/real-time/reclear.js";
import { countedSchedule } from "../../market/deviation.js";
import { withInjections, type Market } from "../../market/market.js";
import { firstPeriods, fleetTotal, type Schedule } from "../../market/schedule.js";
import type { Unit } from "../../market/unit.js";
import { headroomMw, unitModel } from "../../resources/unit-model.js";
import { scarcityPrices } from "../../scenario/settings.js";
import type { DayInputs } from "../day-inputs.js";
import type { PricedDay } from "../stages/price.js";

/** The offers and the truths over the whole horizon, as the day turns out. */
export interface RealMarket extends Market {
  readonly truths: readonly Unit[];
}

export interface Recleared {
  /** The followers' market, and its dispatch, over the whole horizon. */
  readonly market: Market;
  readonly dispatched: Dispatched;
  /** Every unit's schedule over the settled periods. */
  readonly schedules: readonly Schedule[];
}

/** A unit's settled periods, and after them its day-ahead plan for the look-ahead. */
function continued(settled: Schedule, plan: Schedule): Schedule {
  const from = settled.on.length;
  return {
    on: settled.on.concat(plan.on.slice(from)),
    outputMw: settled.outputMw.concat(plan.outputMw.slice(from)),
    reserveMw: settled.reserveMw.concat(plan.reserveMw.slice(from)),
  };
}

/** Balancing may use up the reserve, so a follower keeps what still fits of its own. */
function withReserveLeft({ market, truths, plan }: Reclearing, k: number, schedule: Schedule): Schedule {
  const { reserveMw } = plan[k];
  if (reserveMw.every((mw) => mw === 0)) return schedule;
  const model = withinTruth(unitModel(market.units[k], reserveMw.length), truths[k]);
  return {
    ...schedule,
    reserveMw: reserveMw.map((mw, t) => Math.min(mw, headroomMw(model, schedule.on, schedule.outputMw, t))),
  };
}

/** Each unit with a schedule in `fixed` runs it, and the others are cleared again, with the day's look-ahead. */
export function reclearFollowers(
  { clearing, input }: PricedDay,
  { truths, ...real }: RealMarket,
  fixed: readonly (Schedule | undefined)[],
  { settings, memo, onProgress }: DayInputs,
): Recleared {
  const { realTime, balancingStarts: starts, quickStartHours, gap, periods } = settings;
  const followers = [...fixed.keys()].filter((i) => !fixed[i]);
  const others = fixed.flatMap((schedule, i) => {
    const counted = schedule && countedSchedule(input.rules, input.schedules[i], schedule);
    return counted ? [{ bus: real.units[i].bus, ...continued(counted, clearing.schedules[i]) }] : [];
  });
  const heldMw = fleetTotal(others, "reserveMw", real.reserveMw.length);
  const market: Market = {
    ...withInjections(
      real,
      others.map(({ bus, outputMw }) => ({ bus, mw: outputMw })),
    ),
    reserveMw: real.reserveMw.map((mw, t) => (realTime && mw - heldMw[t] > 1e-9 ? mw - heldMw[t] : 0)),
    units: followers.map((i) => real.units[i]),
  };
  const reclearing: Reclearing = {
    market,
    truths: followers.map((i) => (truths[i] === real.units[i] ? null : truths[i])),
    plan: followers.map((i) => clearing.schedules[i]),
    realTime,
    starts,
    quickStartHours,
    gap,
    scarcityPrices: scarcityPrices(settings),
    hint: clearing.hint,
  };
  const work = (): Dispatched => reclear(reclearing, onProgress);
  const dispatched = memo ? memo.get(reclearing, work) : work();
  const schedules = [...fixed] as Schedule[];
  dispatched.schedules.forEach((schedule, k) => {
    schedules[followers[k]] = firstPeriods(realTime ? schedule : withReserveLeft(reclearing, k, schedule), periods);
  });
  return { market, dispatched, schedules };
}
