// A library caller's unit, prices and dispatch, checked before any work is done on them.
import { checkSchedule, describeViolation } from "../../market/check.js";
import { NO_DEVIATION_RULES } from "../../market/deviation.js";
import { InputError } from "../../base/input-error.js";
import { nameRemedy } from "../../base/names.js";
import type { Revenue } from "../../market/revenue.js";
import { isSeries, pricesAt, type Prices, type Schedule } from "../../market/schedule.js";
import { mapSeries, type Unit } from "../../market/unit.js";
import { KINDS } from "../../resources/kinds.js";
import { loadSolver } from "../../solver/highs.js";
import { position, type Position } from "../position.js";

/** One unit, the prices that it faces and what it was told to do. The horizon is as long as the prices. */
export interface UnitDispatch {
  readonly unit: Unit;
  readonly prices: Prices;
  readonly dispatch: Schedule;
  /** The tolerance band, for the families that use one. */
  readonly bandMw?: number;
  /** What the unit is paid besides price times quantity. */
  readonly revenue?: Omit<Revenue, "prices">;
}

export function checkSeries(place: string, series: unknown, periods: number): void {
  if (isSeries(series, periods)) return;
  throw new InputError({
    place,
    message: `is ${JSON.stringify(series)}`,
    remedy: `Give ${periods} finite numbers, one for each period.`,
  });
}

/** A caller's schedule, checked for shape. The status of a renewable or a store means nothing, so whatever is given reads as 1. */
export function givenSchedule(unit: Unit, schedule: Schedule, periods: number, place: string): Schedule {
  for (const field of ["on", "outputMw", "reserveMw"] as const)
    checkSeries(`${place}.${field}`, schedule?.[field], periods);
  return unit.kind === "renewable" || unit.kind === "store" ? { ...schedule, on: schedule.on.map(() => 1) } : schedule;
}

const REVENUE_PARTS = ["statusPrices", "lumpSum", "withinBand"];

function checkRevenue(revenue: Omit<Revenue, "prices">, periods: number): void {
  const unknown = Object.keys(revenue).find((key) => !REVENUE_PARTS.includes(key));
  if (unknown !== undefined || typeof revenue !== "object") {
    const message = unknown === undefined ? "is not an object" : `has the unknown part "${unknown}"`;
    throw new InputError({ place: "revenue", message, remedy: nameRemedy(unknown ?? "", REVENUE_PARTS) });
  }
  const { statusPrices, lumpSum = 0, withinBand = 0 } = revenue;
  if (statusPrices !== undefined) checkSeries("revenue.statusPrices", statusPrices, periods);
  if (!Number.isFinite(lumpSum))
    throw new InputError({ place: "revenue.lumpSum", message: `is ${lumpSum}`, remedy: "Give a finite number." });
  checkAmount("revenue.withinBand", withinBand);
}

function checkAmount(place: string, value: number): void {
  if (!Number.isFinite(value) || value < 0)
    throw new InputError({ place, message: `is ${value}`, remedy: "Give a finite number, 0 or more." });
}

function checkUnit(unit: Unit, periods: number): void {
  if (!KINDS.includes(unit?.kind))
    throw new InputError({
      place: "unit",
      message: "is not a unit",
      remedy: "Take one from readCase or loadScenario.",
    });
  mapSeries(unit, (series) => {
    if (series.length >= periods) return [];
    const message = `${unit.name} has data for ${series.length} periods, and the prices for ${periods}`;
    throw new InputError({ place: "unit", message, remedy: `Give prices for at most ${series.length} periods.` });
  });
}

/** The position of a caller's unit, with its input checked and the solver loaded. */
export async function givenPosition(request: UnitDispatch): Promise<Position> {
  const { unit, prices, bandMw = 0, revenue = {} } = request;
  const periods = prices?.energy?.length || 1;
  checkSeries("prices.energy", prices?.energy, periods);
  checkSeries("prices.reserve", prices.reserve, periods);
  checkUnit(unit, periods);
  checkSeries(`prices.byBus.${unit.bus}`, pricesAt(prices, unit).energy, periods);
  checkAmount("bandMw", bandMw);
  checkRevenue(revenue, periods);
  const dispatch = givenSchedule(unit, request.dispatch, periods, "dispatch");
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
  // Copies, so that an amendment does not change when the caller reuses its arrays.
  const context = structuredClone({ revenue: { ...revenue, prices }, dispatch });
  return position(unit, { ...context, rules: { ...NO_DEVIATION_RULES, bandMw } });
}
