import type { Decision } from "../../../agents/decision.js";
import { scheduleCost } from "../../market/check.js";
import type { Schedule } from "../../market/schedule.js";
import { netReceipts, settleUnit, type Account } from "../../settlement/account.js";
import { settleTwice } from "../../settlement/two-settlements.js";
import type { RealTimeRecord } from "../events.js";
import type { PublishedDay } from "../stages/decide.js";
import { clipped, type Outturn } from "./outturn.js";

/** A day as it turned out, or as a rehearsal expects it to. */
export interface Outcome {
  readonly outturn: Outturn;
  readonly realTime?: RealTimeRecord;
}

function accountOf(
  today: PublishedDay,
  { outturn, realTime }: Outcome,
  i: number,
  chosen: Schedule,
  actual: Schedule,
): Account {
  const [position, payment] = [today.positions[i], today.payments[i]];
  if (!realTime) return settleUnit(position, payment, chosen, actual);
  return settleTwice(position, payment, {
    chosen,
    actual,
    prices: realTime.prices,
    marginalPrices: today.input.marginalPrices,
    availableMw: outturn.actuals.availableMw[i],
  });
}

export interface UnitSettlement {
  /** The schedule at which its side payments are settled. A forecast error forfeits none for a unit that means to follow. */
  readonly chosen: Schedule;
  readonly account: Account;
  readonly trueCost: number;
  readonly profit: number;
}

export function settlementOf(today: PublishedDay, outcome: Outcome, decision: Decision): UnitSettlement {
  const { index, schedule, deviated, reason } = decision;
  const actual = outcome.outturn.schedules[index];
  const chosen = deviated && reason !== "miss" ? actual : schedule;
  const account = accountOf(today, outcome, index, chosen, actual);
  const trueCost = scheduleCost(today.choices[index].truth, actual);
  return { chosen, account, trueCost, profit: netReceipts(account) - trueCost };
}

/** What the unit made, less what following would have made at the same prices. */
export function gainOverFollowing(today: PublishedDay, outcome: Outcome, decision: Decision): number {
  const { index, following } = decision;
  const actual = clipped(following, outcome.outturn.actuals.availableMw[index]);
  const received = netReceipts(accountOf(today, outcome, index, following, actual));
  return settlementOf(today, outcome, decision).profit - (received - scheduleCost(today.choices[index].truth, actual));
}
