import { findPlugin, pluginOptions } from "../base/plugin.js";
import type { Payment } from "../payments/payment.js";
import { payments } from "../payments/table.js";
import type { DayResult } from "../simulation/events.js";
import { positionOn } from "../simulation/unit-day.js";
import { loadSolver } from "../solver/highs.js";
import { checkConditions, provenBest, type UnitCheck } from "./conditions.js";
import { publishFor } from "./published.js";
import { systemWide, type SystemWide } from "./system-wide.js";

export interface DayCheck {
  readonly day: number;
  readonly payment: string;
  readonly holds: boolean;
  readonly units: readonly UnitCheck[];
  readonly systemWide: SystemWide | null;
}

export interface LoadedPayment {
  readonly rule: Payment;
  readonly options: unknown;
}

/** A payment by name or module path, or the user's own object, with the solver loaded. */
export async function loadPayment(payment: string | Payment, options: object = {}): Promise<LoadedPayment> {
  const rule = typeof payment === "string" ? await findPlugin(payments, payment) : payment;
  await loadSolver();
  return { rule, options: pluginOptions(rule, options, "paymentOptions") };
}

/** Each unit's maximum profit is proved once for all the payments. */
export function checkDay(day: DayResult, loaded: readonly LoadedPayment[]): DayCheck[] {
  const places = day.units.map((unitDay) => positionOn(day, unitDay));
  const bests = places.map(provenBest);
  return loaded.map(({ rule, options }) => {
    const units = places.map((place, i) => checkConditions(publishFor(place, rule, options), bests[i], day.day));
    const holds = units.every(({ conditions }) => conditions.every((check) => check.holds));
    return { day: day.day, payment: rule.name, holds, units, systemWide: systemWide(day, units) };
  });
}

/** Conditions (2)-(4) for every unit of a day, and Section IV for its market. The payment need not be the run's own. */
export async function verifyDay(day: DayResult, payment: string | Payment, options: object = {}): Promise<DayCheck> {
  return checkDay(day, [await loadPayment(payment, options)])[0];
}
