import { isFeasible } from "../market/check.js";
import { InputError } from "../base/input-error.js";
import { nameRemedy } from "../base/names.js";
import { findPlugin, pluginOptions } from "../base/plugin.js";
import { sameSchedule, type Schedule } from "../market/schedule.js";
import { outputHull, withOutputHull } from "../payments/output-hull.js";
import type { Payment, PublishedPayment } from "../payments/payment.js";
import type { Position } from "../payments/position.js";
import { publishPayment } from "../payments/publish.js";
import { payments } from "../payments/table.js";
import type { DayResult, UnitDay } from "../simulation/events.js";
import { positionOn } from "../simulation/unit-day.js";
import { loadSolver } from "../solver/highs.js";

/** One unit's position, and a payment published for it. */
export interface Published {
  readonly position: Position;
  readonly rule: Payment;
  readonly payment: PublishedPayment;
}

export function unitIndex(names: readonly string[], name: string): number {
  if (names.includes(name)) return names.indexOf(name);
  throw new InputError({ message: `unknown unit "${name}"`, remedy: nameRemedy(name, names) });
}

export function findUnitDay({ units }: DayResult, name: string): UnitDay {
  const names = units.map(({ offer }) => offer.name);
  return units[unitIndex(names, name)];
}

/** `options` have been checked. The solver must be loaded. */
export function publishFor(position: Position, rule: Payment, options: unknown): Published {
  return { position, rule, payment: publishPayment(rule, position, options) };
}

/** Publishes any payment, by name or module path, for a unit's finished day. */
export async function publishOn(day: DayResult, unitDay: UnitDay, name: string, options: object): Promise<Published> {
  const rule = await findPlugin(payments, name);
  await loadSolver();
  return publishFor(positionOn(day, unitDay), rule, pluginOptions(rule, options, "paymentOptions"));
}

export function totalAt(payment: PublishedPayment, schedule: Schedule): number {
  const { uplift, amendment } = payment.at(schedule);
  return uplift + amendment;
}

/** The whole side payment at many schedules that lie close together. For the output hull they share one LP. */
export function totalsAt({ position, rule, payment }: Published, schedules: readonly Schedule[]): number[] {
  if (rule !== outputHull || position.lostOpportunity === 0) return schedules.map((x) => totalAt(payment, x));
  const needsProgram = (x: Schedule): boolean => isFeasible(position.offer, x) && !sameSchedule(x, position.dispatch);
  return withOutputHull(position, schedules.filter(needsProgram), (at) =>
    schedules.map((x) => (needsProgram(x) ? at(x) : totalAt(payment, x))),
  );
}
