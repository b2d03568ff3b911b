import { scheduleCost } from "../market/check.js";
import { deviationCharge } from "../market/deviation.js";
import { revenueParts } from "../market/revenue.js";
import type { Schedule } from "../market/schedule.js";
import type { PublishedPayment } from "../payments/payment.js";
import type { Position } from "../payments/position.js";

export const PAYMENT_KINDS = ["energy", "reserve", "transfer", "uplift", "amendment", "balancing", "charge"] as const;

export type PaymentKind = (typeof PAYMENT_KINDS)[number];

/** What a unit receives for one day, by kind. What it pays is negative. */
export type Account = Readonly<Record<PaymentKind, number>>;

/**
 * Settles the schedule that the unit chose. If balancing then moved it to `actual`, that is no deviation: a balancing
 * line pays or takes back the change in its offered cost.
 */
export function settleUnit(
  position: Position,
  payment: PublishedPayment,
  chosen: Schedule,
  actual: Schedule = chosen,
): Account {
  const { offer, rules, dispatch } = position;
  const { energy, reserve, transfer } = revenueParts(position, chosen, offer.periodHours);
  const { uplift, amendment } = payment.at(chosen);
  if (!Number.isFinite(uplift + amendment))
    throw new Error(`The payment to ${offer.name} must be { uplift, amendment }, both finite.`);
  const balancing = actual === chosen ? 0 : scheduleCost(offer, actual) - scheduleCost(offer, chosen);
  return {
    energy,
    reserve,
    transfer,
    uplift,
    amendment,
    balancing,
    charge: 0 - deviationCharge(rules, dispatch, chosen, offer.periodHours),
  };
}

export function netReceipts(account: Account): number {
  return PAYMENT_KINDS.reduce((net, kind) => net + account[kind], 0);
}
