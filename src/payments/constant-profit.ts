import { isPaidAsBid } from "../market/revenue.js";
import { publishAmendment, type Family } from "./support/amendment.js";
import { lossAt } from "./support/general-form.js";
import { lossTerm } from "./support/schedule-terms.js";
import { followingIsBest, respondWithinOffer } from "./support/offered-response.js";
import { NO_CANDIDATES, type Payment } from "./payment.js";
import type { Position } from "./position.js";

/** Revenue cancels out of the payoff, so the part that depends on the band needs no binary. */
export function constantProfitFamily(position: Position): Family {
  return {
    at: (schedule) => lossAt(position, schedule),
    respond(side) {
      if (followingIsBest(side)) return NO_CANDIDATES;
      const { schedules, exact } = respondWithinOffer(position, side, (_, x) => lossTerm(position, x));
      // In real time a unit paid as bid is also paid for its dispatch once it leaves the band, which the search omits.
      const paidTwice = position.differencePrices !== undefined && isPaidAsBid(position.revenue);
      return { schedules, exact: exact && !paidTwice };
    },
  };
}

/** The paper's Example 3. */
export const constantProfit: Payment = {
  name: "constant-profit",
  summary: "Amendment: whatever brings the profit of any schedule up to the maximum",
  amendment: true,
  publish: (position) => publishAmendment(position, constantProfitFamily),
};
