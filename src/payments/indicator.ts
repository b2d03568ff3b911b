import { publishAmendment } from "./support/amendment.js";
import { NO_CANDIDATES, type Payment } from "./payment.js";

/** The paper's Example 2. */
export const indicator: Payment = {
  name: "indicator",
  summary: "Amendment: the lost opportunity, at the dispatch only",
  amendment: true,
  publish: (position) => publishAmendment(position, () => ({ at: () => 0, respond: () => NO_CANDIDATES })),
};
