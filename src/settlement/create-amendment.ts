import { checkSchedule, describeViolation } from "../market/check.js";
import { NO_DEVIATION_RULES } from "../market/deviation.js";
import { InputError } from "../market/input-error.js";
import { builtIn, pluginOptions } from "../market/plugin.js";
import type { Prices, Schedule } from "../market/schedule.js";
import type { Unit } from "../market/unit.js";
import { loadSolver } from "../solver/highs.js";
import { position, type Position } from "./position.js";
import { payments } from "./table.js";

/** One unit, the prices that it faces and what it was told to do. The horizon is as long as the prices. */
export interface UnitDispatch {
  readonly unit: Unit;
  readonly prices: Prices;
  readonly dispatch: Schedule;
  /** The tolerance band, for the families that use one. */
  readonly bandMw?: number;
}

export interface Amendment {
  /** N(x), repair included. */
  at(schedule: Schedule): number;
  /** The part of the lost opportunity that the family alone leaves. */
  readonly repair: number;
  readonly lostOpportunity: number;
  readonly maxProfit: number;
}

function checkSeries(place: string, series: unknown, periods: number): void {
  if (Array.isArray(series) && series.length === periods && series.every(Number.isFinite)) return;
  throw new InputError({
    place,
    message: `is ${JSON.stringify(series)}`,
    remedy: `Give ${periods} finite numbers, one for each period.`,
  });
}

/** A caller's schedule, checked for shape. A renewable's status means nothing, so whatever is given reads as 1. */
export function givenSchedule(unit: Unit, schedule: Schedule, periods: number, place: string): Schedule {
  for (const field of ["on", "outputMw", "reserveMw"] as const)
    checkSeries(`${place}.${field}`, schedule?.[field], periods);
  return unit.kind === "renewable" ? { ...schedule, on: schedule.on.map(() => 1) } : schedule;
}

/** The position of a caller's unit, with its input checked and the solver loaded. */
export async function givenPosition({ unit, prices, dispatch: given, bandMw = 0 }: UnitDispatch): Promise<Position> {
  const periods = prices?.energy?.length || 1;
  checkSeries("prices.energy", prices?.energy, periods);
  checkSeries("prices.reserve", prices.reserve, periods);
  if (!(bandMw >= 0)) throw new InputError({ place: "bandMw", message: `is ${bandMw}`, remedy: "Give 0 or more." });
  const dispatch = givenSchedule(unit, given, periods, "dispatch");
  const violations = checkSchedule(unit, dispatch);
  if (violations.length > 0) {
    throw new InputError(
      violations.map((violation) => ({
        place: "dispatch",
        message: describeViolation(violation),
        remedy: "Give a schedule that the unit can run.",
      })),
    );
  }
  await loadSolver();
  return position(unit, { revenue: { prices }, dispatch, rules: { ...NO_DEVIATION_RULES, bandMw } });
}

/** One unit's revenue amendment of the named family. */
export async function createAmendment(request: UnitDispatch & { readonly family: string }): Promise<Amendment> {
  const family = builtIn(
    { ...payments, kind: "amendment family", entries: payments.entries.filter(({ amendment }) => amendment) },
    request.family,
  );
  const place = await givenPosition(request);
  const published = family.publish(place, pluginOptions(family, {}, "family"));
  return {
    at(schedule) {
      const { uplift, amendment } = published.at(givenSchedule(place.offer, schedule, place.model.periods, "schedule"));
      return uplift + amendment;
    },
    repair: published.repair ?? 0,
    lostOpportunity: place.lostOpportunity,
    maxProfit: place.maxProfit,
  };
}
