import { isFeasible } from "../market/check.js";
import { InputError } from "../market/input-error.js";
import { nameRemedy } from "../market/names.js";
import { findPlugin, pluginOptions } from "../market/plugin.js";
import { sameSchedule, type Schedule } from "../market/schedule.js";
import { outputHull, withOutputHull } from "../settlement/output-hull.js";
import type { Payment, PublishedPayment } from "../settlement/payment.js";
import type { Position } from "../settlement/position.js";
import { payments } from "../settlement/table.js";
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

function fitsRevenue(rule: Payment, { revenue }: Pick<UnitDay, "revenue">): boolean {
  return !rule.needsLinearRevenue || !revenue?.withinBand;
}

/** `options` have been checked. The solver must be loaded. */
export function publishFor(position: Position, rule: Payment, options: unknown): Published {
  if (!fitsRevenue(rule, position)) {
    const fitting = payments.entries.filter((entry) => fitsRevenue(entry, position)).map(({ name }) => name);
    throw new InputError({
      message: `the payment "${rule.name}" needs revenue that is linear in the schedule, and that of ${position.offer.name} depends on the band`,
      remedy: `Use one of: ${fitting.join(", ")}.`,
    });
  }
  return { position, rule, payment: rule.publish(position, options) };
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
