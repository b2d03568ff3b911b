import { scheduleCost } from "../market/check.js";
import { countedSchedule, deviationCharge } from "../market/deviation.js";
import { revenueParts } from "../market/revenue.js";
import type { Schedule } from "../market/schedule.js";
import { TOLERANCE_MONEY } from "../market/tolerances.js";
import type { PublishedPayment } from "../payments/payment.js";
import type { Position } from "../payments/position.js";

export const PAYMENT_KINDS = ["energy", "reserve", "transfer", "uplift", "amendment", "balancing", "charge"] as const;

export type PaymentKind = (typeof PAYMENT_KINDS)[number];

/** Differences from the dispatch at real-time prices, and what keeps an instruction from lowering a follower's profit. */
export interface RealTimeAccount {
  readonly energy: number;
  readonly reserve: number;
  readonly uplift: number;
}

/** What a unit receives for one day, by kind. What it pays is negative. */
export interface Account extends Readonly<Record<PaymentKind, number>> {
  /** The part of `uplift` that is the lump sum for a forced loss, where there is one. */
  readonly forcedLoss?: number;
  /** The parts of `balancing`, where a real-time market moved any money. */
  readonly realTime?: RealTimeAccount;
}

/**
 * Settles the schedule that the unit chose, once, at the day's prices. If balancing then moved it to `actual`, that is
 * no deviation: a balancing line pays or takes back the change in its offered cost.
 */
export function settleUnit(
  position: Position,
  payment: PublishedPayment,
  chosen: Schedule,
  actual: Schedule = chosen,
): Account {
  const { offer, rules, dispatch } = position;
  const counted = countedSchedule(rules, dispatch, chosen);
  const { energy, reserve, transfer } = revenueParts(position, counted, offer.periodHours);
  const { uplift, amendment } = payment.at(counted);
  if (!Number.isFinite(uplift + amendment))
    throw new Error(`The payment to ${offer.name} must be { uplift, amendment }, both finite.`);
  const { forcedLoss = 0 } = payment;
  return {
    energy,
    reserve,
    transfer,
    uplift: uplift + forcedLoss,
    amendment,
    balancing: actual === chosen ? 0 : scheduleCost(offer, actual) - scheduleCost(offer, chosen),
    charge: 0 - deviationCharge(rules, dispatch, counted, offer.periodHours),
    ...(forcedLoss > 0 && { forcedLoss }),
  };
}

export function netReceipts(account: Account): number {
  return PAYMENT_KINDS.reduce((net, kind) => net + account[kind], 0);
}

/** The side payments that depend on what the unit did, which leaves forced losses out. */
export function conditionalPayments({ uplift, amendment, forcedLoss = 0 }: Account): number {
  return uplift - forcedLoss + amendment;
}

/** The dispatch's offered cost less all day-ahead payments for it, where that is positive. */
export function unrecoveredCost({ dispatch, profit }: Position, payment: PublishedPayment): number {
  const { uplift, amendment } = payment.at(dispatch);
  const left = 0 - (profit + uplift + amendment + (payment.forcedLoss ?? 0));
  return left > TOLERANCE_MONEY ? left : 0;
}
