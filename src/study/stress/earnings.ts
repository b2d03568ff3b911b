// What one owner made of a run, and how far the run's clearings can be trusted.
import { producesNothing } from "../../../agents/attack.js";
import { jsonHash } from "../../base/hash.js";
import { deviationCharge } from "../../market/deviation.js";
import { sum } from "../../market/schedule.js";
import type { RunSettings } from "../../scenario/settings.js";
import { netReceipts, type Account } from "../../settlement/account.js";
import type { DayResult } from "../../simulation/events.js";

export interface Played {
  readonly profit: number;
  readonly sidePayments: number;
  /** What the owner received on unit-days without output. */
  readonly idlePaid: number;
  /** Its output on which a deviation charge would fall. */
  readonly beyondBandMwh: number;
  /** Whether every clearing was proven optimal, and every price converged. */
  readonly proven: boolean;
  /** A hash of the offers and dispatches, where all offers are true and no other clearing matters; otherwise null. */
  readonly dispatchHash: string | null;
  /** These are the whole market's. */
  readonly consumerPayment: number;
  readonly systemCost: number;
  readonly unrecoveredCost: number;
  readonly unservedCost: number;
  readonly spilledMwh: number;
}

/** A dual gap of up to a cent is rounding, and so is a relative gap up to the second. */
const [CONVERGED, PROVEN] = [0.01, 1e-9];

function sidePayments({ uplift, amendment, realTime }: Account): number {
  return uplift + amendment + (realTime?.uplift ?? 0);
}

export function playedBy(owner: string, days: readonly DayResult[], { realTime }: RunSettings): Played {
  const all = days.flatMap(({ units }) => units);
  const own = all.filter(({ truth }) => truth.owner === owner);
  const deviators = own.filter(({ deviated }) => deviated);
  const idle = own.filter(({ actual }) => producesNothing(actual));
  const perMwh = { ...days[0].rules, overChargePerMwh: 1, underChargePerMwh: 1 };
  const balancingProven = days.every(({ balancingGap }) => balancingGap <= PROVEN);
  const dayAheadDecides = (balancingProven || !realTime) && all.every(({ offer, truth }) => offer === truth);
  const { totals, breakdown } = days.at(-1)!.carry;
  return {
    profit: sum(own.map(({ settledProfit }) => settledProfit)),
    sidePayments: sum(own.map(({ account }) => sidePayments(account))),
    idlePaid: sum(idle.map(({ account }) => netReceipts(account) - account.reserve)),
    beyondBandMwh: sum(
      deviators.map(({ dispatch, actual, truth }) => deviationCharge(perMwh, dispatch, actual, truth.periodHours)),
    ),
    proven:
      balancingProven && breakdown.gapCost === 0 && days.every(({ pricing }) => (pricing.dualGap ?? 0) <= CONVERGED),
    dispatchHash: dayAheadDecides ? jsonHash(all.map(({ offer, dispatch }) => [offer, dispatch])) : null,
    consumerPayment: totals.consumerPayment,
    systemCost: totals.systemCost,
    unrecoveredCost: breakdown.unrecoveredCost ?? 0,
    unservedCost: breakdown.unservedCost ?? 0,
    spilledMwh: totals.spilledMwh,
  };
}
