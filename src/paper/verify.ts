import { findPlugin, pluginOptions } from "../base/plugin.js";
import type { Payment } from "../payments/payment.js";
import { payments } from "../payments/table.js";
import type { DayResult } from "../simulation/events.js";
import { positionOn } from "../simulation/unit-day.js";
import { loadSolver } from "../solver/highs.js";
import { checkConditions, provenBest, type UnitCheck } from "./conditions.js";
import { beyondPaper, guaranteeNotes, type BeyondPaper, type GuaranteeNote } from "./guarantee.js";
import { publishFor } from "./published.js";
import { systemWide, type SystemWide } from "./system-wide.js";

export interface DayCheck {
  readonly day: number;
  readonly payment: string;
  /** At the day-ahead prices. `notes` say how far that carries under the day's rules. */
  readonly holds: boolean;
  readonly beyondPaper: BeyondPaper;
  readonly notes: readonly GuaranteeNote[];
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
    const published = places.map((place) => publishFor(place, rule, options));
    const units = published.map((each, i) => checkConditions(each, bests[i], day.day));
    const beyond = beyondPaper(day, published);
    const holds = units.every(({ conditions }) => conditions.every((check) => check.holds));
    return {
      day: day.day,
      payment: rule.name,
      holds,
      beyondPaper: beyond,
      notes: guaranteeNotes(beyond),
      units,
      systemWide: systemWide(day, units),
    };
  });
}

/** Conditions (2)-(4) for every unit of a day, and Section IV for its market. The payment need not be the run's own. */
export async function verifyDay(day: DayResult, payment: string | Payment, options: object = {}): Promise<DayCheck> {
  return checkDay(day, [await loadPayment(payment, options)])[0];
}
