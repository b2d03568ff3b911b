// Looks for the feasible schedule at which an arbitrary function is highest. What it finds is real; it proves nothing
// about what it does not find.
import { isFeasible } from "../market/check.js";
import { bandWidth } from "../market/deviation.js";
import type { Random } from "../base/random.js";
import { clamp, sameSchedule, type Schedule } from "../market/schedule.js";
import { bestResponse } from "../resources/response/best-response.js";
import { nearestSchedule } from "../resources/response/nearest.js";
import { withoutCost, withStatus, withStatusPrices } from "../resources/terms.js";
import { headroomMw, type UnitModel } from "../resources/unit-model.js";
import type { Position } from "../payments/position.js";
import { between, outputRange, withPeriod } from "./variations.js";

export interface Found {
  readonly schedule: Schedule;
  readonly value: number;
}

/** Settlement takes a schedule within tolerance of the dispatch for the dispatch. At a high price, that hair is money. */
export function snapped({ dispatch }: Position, schedule: Schedule): Schedule {
  return sameSchedule(schedule, dispatch) ? dispatch : schedule;
}

/** A corner of the feasible set: the best schedule at no cost under random prices. */
function corner(model: UnitModel, random: Random): Schedule | undefined {
  const series = (scale: number): number[] => {
    const level = random.normal();
    return model.low.map(() => scale * (level + random.normal()));
  };
  const size = Math.max(1, ...model.high, ...model.low.map(Math.abs));
  const prices = { energy: series(1), reserve: series(1) };
  return bestResponse(withStatusPrices(withoutCost(model), series(size)), prices)?.schedule;
}

/** The point between two schedules that lies on the edge of the band around the first. */
function bandEdge({ dispatch, rules }: Position, toward: Schedule): Schedule {
  const shares = (["outputMw", "reserveMw"] as const).flatMap((field) =>
    dispatch[field].map((mw, t) =>
      toward[field][t] === mw ? 1 : bandWidth(rules, mw) / Math.abs(toward[field][t] - mw),
    ),
  );
  return between(dispatch, toward, Math.min(1, ...shares));
}

/** The dispatch, the preferred schedule, and up to six feasible schedules for each draw, half of them near the dispatch. */
export function sampleSchedules(position: Position, random: Random, draws: number): Schedule[] {
  const { model, dispatch, preferred, offer } = position;
  const schedules: (Schedule | undefined)[] = [preferred];
  const alike = (on: readonly number[]): Schedule | undefined => {
    const committed = withStatus(model, on);
    return committed && corner(committed, random);
  };
  for (let k = 0; k < draws; k++) {
    const [far, near] = [corner(model, random), alike(dispatch.on)];
    const beside = far && alike(far.on);
    if (far && beside) schedules.push(far, between(far, beside, random.uniform()));
    if (near) schedules.push(near, between(dispatch, near, random.uniform() ** 3), bandEdge(position, near));
    schedules.push(move(position, dispatch, random));
  }
  const feasible = schedules.filter((x) => x !== undefined).filter((x) => isFeasible(offer, x));
  return [
    ...new Map([dispatch, ...feasible].map((x) => [JSON.stringify([x.on, x.outputMw, x.reserveMw]), x])).values(),
  ];
}

/** One period changed, in status, reserve or output. The result need not be feasible. */
function move({ model, dispatch, rules }: Position, from: Schedule, random: Random): Schedule {
  const any = <Item>(items: readonly Item[]): Item => items[Math.floor(random.uniform() * items.length)];
  const t = any([...from.on.keys()]);
  const [output, reserve] = [from.outputMw[t], from.reserveMw[t]];
  const step = random.normal() * (model.high[t] - model.low[t]) * 10 ** (-6 * random.uniform());
  const kind = random.uniform();
  if (!from.on[t] || kind < 0.1)
    return nearestSchedule(
      model,
      from.on[t] ? withPeriod(from, t, 0, 0, 0) : withPeriod(from, t, 1, model.high[t] / 2, 0),
    );
  if (model.holdsReserve && kind < 0.25) {
    const most = headroomMw(model, from.on, from.outputMw, t);
    return withPeriod(from, t, 1, output, clamp(any([0, most, dispatch.reserveMw[t], reserve + step]), 0, most));
  }
  const { low, high } = outputRange(model, from, t);
  const band = bandWidth(rules, dispatch.outputMw[t]);
  const marks = [low, high, ...model.curves[t].mw, ...[-band, 0, band].map((by) => dispatch.outputMw[t] + by)];
  return withPeriod(from, t, 1, clamp(kind < 0.55 ? any(marks) : output + step, low, high), reserve);
}

/** Climbs from the best few of `starts`, which must be feasible, with `moves` tries in all. */
export function climb(
  position: Position,
  value: (schedule: Schedule) => number,
  starts: readonly Found[],
  random: Random,
  moves: number,
): Found {
  const climbers = starts.toSorted((a, b) => b.value - a.value).slice(0, 4);
  for (let k = 0; k < moves; k++) {
    const here = climbers[k % climbers.length];
    const schedule = snapped(position, move(position, here.schedule, random));
    if (!isFeasible(position.offer, schedule)) continue;
    const there = { schedule, value: value(schedule) };
    if (there.value > here.value) climbers[k % climbers.length] = there;
  }
  return highest(climbers);
}

/** The first of the highest. */
export function highest(found: readonly Found[]): Found {
  return found.reduce((best, next) => (next.value > best.value ? next : best));
}
