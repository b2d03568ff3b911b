// Section IV and Proposition 1 for a whole market: one redundant constraint, minus the sum of all amendments at most 0.
import { requirementValue } from "../clearing/coupling/rent.js";
import { scheduleCost } from "../market/check.js";
import { sum } from "../market/schedule.js";
import type { DayResult } from "../simulation/events.js";
import type { UnitCheck } from "./conditions.js";

/** Problem (1) with its balance and the system-wide constraint relaxed, at the day's prices and one multiplier. */
export interface Relaxation {
  readonly multiplier: number;
  readonly dualValue: number;
  readonly dualityGap: number;
  readonly uplift: number;
}

export interface SystemWide {
  /** The offered cost of the dispatch, less the value of the bids that it serves. */
  readonly cost: number;
  /** The constraint's slack at the dispatch: all side payments together. */
  readonly paid: number;
  /** The part of that which the ledger still books as uplift, such as the repair (19). */
  readonly lumpSums: number;
  /** At multipliers 0 and 1. Where (2)-(4) hold, the gap is the same for all between, and uplift falls in a line. */
  readonly before: Relaxation;
  readonly after: Relaxation;
  /** Problem (9), whose costs are net of the payments. A gap of 0 shows that the dispatch solves it. */
  readonly amended: { readonly cost: number; readonly dualValue: number; readonly dualityGap: number };
}

/** Null where revenue is more than uniform prices, which Section IV assumes. Scarcity comes off the requirements. */
export function systemWide(day: DayResult, checks: readonly UnitCheck[]): SystemWide | null {
  if (day.units.some(({ revenue }) => revenue)) return null;
  const { unservedMw, spilledMw, shortReserveMw } = day.clearedScarcity;
  const met = {
    periodHours: day.periodHours,
    demandMw: day.demandMw.map((mw, t) => mw - unservedMw[t] + spilledMw[t]),
    reserveMw: day.reserveMw.map((mw, t) => mw - shortReserveMw[t]),
  };
  const bill = requirementValue(met, day.pricing.prices);
  const cost = sum(day.units.map(({ offer, dispatch }) => scheduleCost(offer, dispatch)));
  const profit = sum(checks.map(({ conditions }) => conditions[1].profit));
  const paid = sum(checks.map(({ conditions }) => conditions[1].payment));
  const relaxed = (multiplier: number, maxProfit: number): Relaxation => ({
    multiplier,
    dualValue: bill - maxProfit,
    dualityGap: cost - bill + maxProfit,
    uplift: maxProfit - profit - multiplier * paid,
  });
  const before = relaxed(0, sum(checks.map(({ maxProfit }) => maxProfit)));
  const after = relaxed(1, sum(checks.map(({ conditions: [richest] }) => richest.profit + richest.payment)));
  const amended = { cost: cost - paid, dualValue: after.dualValue, dualityGap: cost - paid - after.dualValue };
  return { cost, paid, lumpSums: sum(checks.map(({ lumpSum }) => lumpSum)), before, after, amended };
}
