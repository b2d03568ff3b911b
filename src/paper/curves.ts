// Two cuts through a unit's profit, before and after a payment. A day has too many dimensions to draw whole.
import { violationsOf, isFeasible } from "../market/check.js";
import { bandWidth } from "../market/deviation.js";
import { InputError } from "../base/input-error.js";
import { sameCommitment, sameSchedule, type Schedule } from "../market/schedule.js";
import { TOLERANCE_MW } from "../market/tolerances.js";
import type { Position } from "../payments/position.js";
import type { DayResult } from "../simulation/events.js";
import { findUnitDay, publishOn, totalsAt } from "./published.js";
import { between, outputRange, withPeriod } from "./variations.js";

const STEPS = 20;

/** Points this far either side of the dispatch and of the band's edges show a jump as a jump. */
const BESIDE_MW = 1e-3;

/** The day's profit at offered cost, before deviation charges. Both are null where the offer forbids the schedule. */
export interface ProfitPoint {
  readonly before: number | null;
  readonly after: number | null;
  /** The first limit that it breaks, if any. */
  readonly breaks: string | null;
}

export interface ProfitCurves {
  readonly unit: string;
  readonly payment: string;
  /** P+, which no amendment's curve exceeds. */
  readonly maxProfit: number;
  /** Along one period's output. All other periods, and this one's reserve, stay at the dispatch. */
  readonly output: {
    readonly period: number;
    readonly fromMw: number;
    readonly toMw: number;
    /** The feasible stretch with the unit on, by rising output. It may be empty. */
    readonly points: readonly (ProfitPoint & { readonly mw: number })[];
    readonly infeasible: readonly { readonly fromMw: number; readonly toMw: number; readonly breaks: string }[];
    /** Off in this period alone. Null for a participant that has no off status. */
    readonly off: ProfitPoint | null;
    readonly dispatch: ProfitPoint & { readonly mw: number; readonly on: 0 | 1 };
  };
  /** From the dispatch, at share 0, to the preferred schedule, at 1. Just one point if they are the same. */
  readonly path: {
    /** Whether the points lie on a line of feasible schedules, or are separate steps. */
    readonly kind: "line" | "steps";
    readonly description: string;
    readonly points: readonly (ProfitPoint & { readonly share: number; readonly label: string })[];
  };
}

interface Waypoint {
  readonly share: number;
  readonly label: string;
  readonly schedule: Schedule;
}

function rising(values: readonly number[]): number[] {
  return values.toSorted((a, b) => a - b).filter((value, k, all) => k === 0 || value > all[k - 1] + TOLERANCE_MW);
}

function straightPath({ dispatch, preferred }: Position): Waypoint[] {
  if (sameSchedule(dispatch, preferred)) return [{ share: 0, label: "dispatch", schedule: dispatch }];
  return rising([1e-3, ...Array.from({ length: STEPS + 1 }, (_, k) => k / STEPS)]).map((share) => ({
    share,
    label: share === 0 ? "dispatch" : share === 1 ? "preferred" : `${+(100 * share).toFixed(1)}% of the way`,
    schedule: between(dispatch, preferred, share),
  }));
}

function steppedPath({ dispatch, preferred, offer }: Position): Waypoint[] {
  const switched = (x: Schedule, t: number): Schedule =>
    withPeriod(x, t, preferred.on[t], preferred.outputMw[t], preferred.reserveMw[t]);
  let left = [...dispatch.on.keys()].filter((t) => !sameSchedule(switched(dispatch, t), dispatch));
  const steps = left.length;
  const path: Waypoint[] = [{ share: 0, label: "dispatch", schedule: dispatch }];
  while (left.length > 0) {
    const here = path.at(-1)!.schedule;
    const next = left.find((t) => isFeasible(offer, switched(here, t))) ?? left[0];
    left = left.filter((t) => t !== next);
    const label = left.length === 0 ? "preferred" : `period ${next + 1} switched`;
    path.push({ share: path.length / steps, label, schedule: switched(here, next) });
  }
  return path;
}

function outputsToDraw({ dispatch, model, rules, offer }: Position, t: number, at: (mw: number) => Schedule): number[] {
  const dispatched = dispatch.outputMw[t];
  const range = outputRange(model, at(dispatched), t);
  const [low, high] = [range.low, Math.max(range.low, range.high)];
  if (!isFeasible(offer, at(low))) return [];
  const band = bandWidth(rules, dispatched);
  const jumps = [0, -band, band].flatMap((edge) => [0, -BESIDE_MW, BESIDE_MW].map((by) => dispatched + edge + by));
  const even = Array.from({ length: STEPS }, (_, k) => low + (k * (high - low)) / STEPS);
  return rising([...even, high, ...jumps, ...model.curves[t].mw].filter((mw) => mw >= low && mw <= high));
}

/** `period` counts from 1. `payment` is a name or a module's path, and need not be the one that the day was run with. */
export async function profitCurves(
  day: DayResult,
  unitName: string,
  payment: string,
  period: number,
  paymentOptions: object = {},
): Promise<ProfitCurves> {
  const published = await publishOn(day, findUnitDay(day, unitName), payment, paymentOptions);
  const { position } = published;
  const { offer, dispatch, model } = position;
  if (!Number.isInteger(period) || period < 1 || period > model.periods)
    throw new InputError({ place: "period", message: `is ${period}`, remedy: `Give 1 to ${model.periods}.` });
  const t = period - 1;
  const running = (mw: number): Schedule => withPeriod(dispatch, t, 1, mw, dispatch.reserveMw[t]);
  const outputs = outputsToDraw(position, t, running);
  const straight = sameCommitment(dispatch, position.preferred);
  const path = straight ? straightPath(position) : steppedPath(position);
  const schedules = [
    withPeriod(dispatch, t, 0, 0, 0),
    ...outputs.map(running),
    ...path.map(({ schedule }) => schedule),
  ];
  const broken = (x: Schedule): string | null => {
    const [violation] = violationsOf(offer, x);
    return violation ? `period ${violation.period}: ${violation.message}` : null;
  };
  const [off, ...points] = totalsAt(published, schedules).map((paid, k): ProfitPoint => {
    const [breaks, before] = [broken(schedules[k]), position.profitAt(schedules[k])];
    return breaks ? { before: null, after: null, breaks } : { before, after: before + paid, breaks };
  });
  const [fromMw, toMw] = [Math.min(0, model.low[t]), Math.max(0, model.high[t])];
  const stretches =
    outputs.length === 0
      ? [[fromMw, toMw]]
      : [
          [fromMw, outputs[0]],
          [outputs.at(-1)!, toMw],
        ];
  return {
    unit: unitName,
    payment: published.rule.name,
    maxProfit: position.maxProfit,
    output: {
      period,
      fromMw,
      toMw,
      points: outputs.map((mw, k) => ({ mw, ...points[k] })),
      infeasible: stretches.flatMap(([from, to]) => {
        const breaks = broken(running((from + to) / 2));
        return breaks && to > from ? [{ fromMw: from, toMw: to, breaks }] : [];
      }),
      off: offer.kind === "thermal" || (offer.kind === "bid" && !offer.divisible) ? off : null,
      dispatch: { mw: dispatch.outputMw[t], on: dispatch.on[t], ...points[outputs.length] },
    },
    path: {
      kind: straight ? "line" : "steps",
      description: straight
        ? "Every period's output and reserve move together, in a straight line from the dispatch to the preferred schedule."
        : "The two differ in commitment, so periods switch to the preferred schedule one at a time: each time the earliest that keeps the day feasible, or else the earliest.",
      points: path.map(({ share, label }, k) => ({ share, label, ...points[outputs.length + k] })),
    },
  };
}
