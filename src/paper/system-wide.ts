// Section IV and Proposition 1 for a whole market: one redundant constraint, minus the sum of all amendments at most 0.
import { requirementValue } from "../clearing/coupling/rent.js";
import { scheduleCost } from "../market/check.js";
import { withInjections } from "../market/market.js";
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

/** What load and reserve cost at the prices, less the most rent that the network could earn. Scarcity comes off them. */
function requirementsMet({ network, periodHours, demandMw, reserveMw, pricing, clearedScarcity }: DayResult): number {
  const { unservedMw, spilledMw, shortReserveMw, byBus = {} } = clearedScarcity;
  const unmatched = network
    ? Object.entries(byBus).map(([bus, mw]) => ({ bus, mw }))
    : [{ mw: unservedMw.map((mw, t) => mw - spilledMw[t]) }];
  const held = reserveMw.map((mw, t) => mw - shortReserveMw[t]);
  return requirementValue(
    withInjections({ periodHours, demandMw, reserveMw: held, units: [], network }, unmatched),
    pricing.prices,
  );
}

/**
 * Null where revenue is more than prices, which Section IV assumes, and where the network's rent has no bound or comes
 * from overloaded lines. On a network, every gap holds the network's own lost opportunity.
 */
export function systemWide(day: DayResult, checks: readonly UnitCheck[]): SystemWide | null {
  const overloaded = day.clearedScarcity.overloadMw?.some((mw) => mw > 0);
  if (day.units.some(({ revenue }) => revenue) || day.pricing.network?.maxRent === null || overloaded) return null;
  const bill = requirementsMet(day);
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
