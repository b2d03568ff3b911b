import { isFeasible } from "../../market/check.js";
import { sameSchedule, type Schedule } from "../../market/schedule.js";
import { NO_PAYMENT, UNPAID, type Candidates, type PublishedPayment } from "../payment.js";
import type { Position } from "../position.js";
import type { TrueSide } from "./true-side.js";

/** One family's amendment for a unit that has lost an opportunity. */
export interface Family {
  /** N(x) without the repair, at a schedule that the offer allows and that is not the dispatch. */
  at(schedule: Schedule): number;
  /** The part of U that the family does not pay at the dispatch. */
  readonly repair?: number;
  respond?(side: TrueSide): Candidates;
}

/**
 * What every amendment has in common: it is zero when U is (the paper's (5)) and outside the offered feasible set, and
 * pays U at the dispatch, with the repair (19) booked as uplift.
 */
export function publishAmendment(position: Position, build: (position: Position) => Family): PublishedPayment {
  const { lostOpportunity, dispatch, offer } = position;
  if (lostOpportunity === 0) return UNPAID;
  const family = build(position);
  const repair = family.repair ?? 0;
  return {
    at(schedule) {
      if (sameSchedule(schedule, dispatch)) return { uplift: repair, amendment: lostOpportunity - repair };
      return isFeasible(offer, schedule) ? { uplift: 0, amendment: family.at(schedule) } : NO_PAYMENT;
    },
    repair,
    respond: family.respond?.bind(family),
  };
}
