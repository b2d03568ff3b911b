import { frozen } from "../base/frozen.js";
import { InputError } from "../base/input-error.js";
import type { Payment, PublishedPayment } from "./payment.js";
import type { Position } from "./position.js";
import { payments } from "./table.js";

/** Goes by the revenue itself, since a user's rule may not say that it is nonlinear. `options` have been checked. */
export function publishPayment(payment: Payment, position: Position, options: unknown): PublishedPayment {
  if (payment.needsLinearRevenue && position.revenue.withinBand) {
    const fitting = payments.entries.filter(({ needsLinearRevenue }) => !needsLinearRevenue).map(({ name }) => name);
    throw new InputError({
      message: `the payment "${payment.name}" needs revenue that is linear in the schedule, and that of ${position.offer.name} depends on the band`,
      remedy: `Use one of: ${fitting.join(", ")}.`,
    });
  }
  // Units share their prices, so a user's payment must not be able to change them.
  const published = payment.publish(payments.entries.includes(payment) ? position : frozen(position), options);
  const { forcedLoss } = position;
  if (forcedLoss === 0 || !(payment.addsForcedLosses ?? payment.amendment)) return published;
  const { at, repair, respond } = published;
  return { at: at.bind(published), repair, respond: respond?.bind(published), forcedLoss };
}
