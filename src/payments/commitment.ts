import { sameCommitment } from "../market/schedule.js";
import { Linear } from "../solver/linear.js";
import { publishAmendment } from "./support/amendment.js";
import { followingIsBest, offersTrueLimits, respondWithinOffer } from "./support/offered-response.js";
import { NO_CANDIDATES, type Payment } from "./payment.js";
import type { Position } from "./position.js";

/** What no payment for a commitment can remove: the gain from changing output alone. It is 0 at marginal prices. */
export function commitmentRepair({ lostOpportunity, localLostOpportunity }: Position): number {
  return Math.min(lostOpportunity, localLostOpportunity);
}

/** Section VI's product constraint, at its largest valid multiplier. */
export const commitment: Payment = {
  name: "commitment",
  summary: "Amendment: a fixed sum for keeping to the dispatched commitment",
  amendment: true,
  needsLinearRevenue: true,
  publish: (position) =>
    publishAmendment(position, ({ dispatch, lostOpportunity }) => {
      const repair = commitmentRepair(position);
      return {
        repair,
        at: (schedule) => (sameCommitment(schedule, dispatch) ? lostOpportunity - repair : 0),
        respond(side) {
          if (followingIsBest(side)) return NO_CANDIDATES;
          return offersTrueLimits(position, side)
            ? { schedules: [side.bestWithCommitment(dispatch.on)], exact: true }
            : respondWithinOffer(position, side, () => new Linear(), dispatch.on);
        },
      };
    }),
};
