// What a move gains, and how much of that is side payments.
import type { Played } from "./earnings.js";

/** A run with a move, beside the one without. */
export interface Runs {
  readonly truthful: Played;
  readonly attacked: Played;
}

/** A gain of no more than this is rounding. */
export function leastGainOf({ systemCost }: Played): number {
  return 0.005 + 1e-7 * Math.abs(systemCost);
}

/** The rise in the owner's profit. A move that claims pay for idling gains nothing unless that pay rose. */
export function gainOf(attack: string, { truthful, attacked }: Runs): number {
  const gain = attacked.profit - truthful.profit;
  const unpaid = attack === "paid-idle" && attacked.idlePaid <= truthful.idlePaid + leastGainOf(truthful);
  return unpaid ? Math.min(0, gain) : gain;
}

export function paymentGainOf({ truthful, attacked }: Runs): number {
  return attacked.sidePayments - truthful.sidePayments;
}

/** The gain as far as side payments account for it. Repaying a loss that the move itself caused is no gain. */
export function gamingGainOf(attack: string, runs: Runs): number {
  return Math.min(gainOf(attack, runs), paymentGainOf(runs));
}

/** Both runs were proven optimal, or they shared every clearing. */
export function isExact({ truthful, attacked }: Runs): boolean {
  const shared = attacked.dispatchHash !== null && attacked.dispatchHash === truthful.dispatchHash;
  return shared || (truthful.proven && attacked.proven);
}
