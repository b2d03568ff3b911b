import { eligibleShare, slidingBase } from "../market/deviation.js";
import { withCharges } from "../resources/terms.js";
import { UNPAID, type Payment, type PublishedPayment } from "./payment.js";
import type { Position } from "./position.js";

/** Uplift that a unit keeps by staying within the band, or keeps part of where eligibility slides. */
function lumpSum({ rules, dispatch }: Position, amount: number): PublishedPayment {
  if (amount === 0) return UNPAID;
  const base = slidingBase(rules, dispatch);
  return {
    at: (schedule) => ({ uplift: amount * eligibleShare(rules, dispatch, schedule), amendment: 0 }),
    repair: 0,
    // Until it reaches zero, a sliding payment is the whole sum less a charge on each MW beyond the band.
    respond: (side) => ({
      schedules: [
        base > 0
          ? side.best(withCharges(side.model, side.bandHinges(amount / base, amount / base)))
          : side.bestWithinBand(),
      ],
      exact: true,
    }),
  };
}

export const makeWhole: Payment = {
  name: "make-whole",
  summary: "Uplift: the day's loss, for staying within the band",
  publish: (position) => lumpSum(position, position.makeWhole),
};

export const lostOpportunity: Payment = {
  name: "lost-opportunity",
  summary: "Uplift: the whole lost opportunity, for staying within the band",
  addsForcedLosses: true,
  publish: (position) => lumpSum(position, position.lostOpportunity),
};
