// What a unit is paid for following, and which rules of the tariff made it so.
import { hasBand, slidingBase, type DeviationRules } from "../market/deviation.js";
import { sum } from "../market/schedule.js";
import { TOLERANCE_MONEY } from "../market/tolerances.js";
import { lostOpportunity, makeWhole } from "../payments/lump-sum.js";
import { disallowedCosts, heldOnPeriods } from "../payments/tariff/carried-offer.js";
import { isIneligible } from "../payments/tariff/losses.js";
import type { Published } from "./published.js";
import { money, periodsText, quantity } from "./wording.js";

function followingSentence({ position, rule, payment }: Published): string {
  const { uplift, amendment } = payment.at(position.dispatch);
  if (uplift + amendment === 0) return `Under ${rule.name} it gets no side payment for following.`;
  const paid = `Under ${rule.name} it is paid ${money(uplift + amendment)} for following`;
  if (amendment === 0 && !rule.amendment) return `${paid}, as uplift.`;
  if (uplift === 0) return `${paid}, all of it as an amendment to its revenue: no uplift, but the same money.`;
  if (amendment === 0) return `${paid}, all of it as uplift, since the amendment cannot reach any.`;
  return `${paid}: ${money(amendment)} as an amendment, and ${money(uplift)} that the amendment cannot reach, as uplift.`;
}

function bandText({ bandMw, bandShare }: DeviationRules): string {
  const [mw, share] = [`${quantity(bandMw)} MW`, `${quantity(100 * bandShare)}%`];
  return bandShare === 0 ? mw : bandMw === 0 ? share : `the larger of ${mw} and ${share}`;
}

function bandSentence({ position: { rules, dispatch }, rule, payment }: Published): string | false {
  if ((rule !== makeWhole && rule !== lostOpportunity) || !hasBand(rules) || payment.at(dispatch).uplift === 0)
    return false;
  const beyond = slidingBase(rules, dispatch) > 0 ? "less and less beyond that" : "none beyond that";
  return `It keeps all of that sum within ${bandText(rules)} of its dispatch, and ${beyond}.`;
}

function tariffSentences({ position, rule, payment }: Published): (string | false)[] {
  const { rules, offer, model, dispatch, profit, maxProfit } = position;
  const addsForced = rules.forcedLosses === "paid" && (rule.addsForcedLosses ?? rule.amendment);
  const repaysLoss =
    rule === makeWhole ? profit < -TOLERANCE_MONEY : Boolean(addsForced) && maxProfit < -TOLERANCE_MONEY;
  if (repaysLoss && isIneligible(position))
    return ["It was offered as must-run, so the tariff repays none of its loss."];
  const disallowed = sum(disallowedCosts(position, dispatch));
  const held = (): string => periodsText(dispatch.on.map((_, t) => t < heldOnPeriods(offer, model)));
  return [
    repaysLoss &&
      disallowed > TOLERANCE_MONEY &&
      `Yesterday holds it on in ${held()}, where the tariff leaves out the ${money(disallowed)} of its cost that lies above yesterday's offer.`,
    rule === makeWhole &&
      position.makeWhole > Math.max(0, -profit - disallowed) + TOLERANCE_MONEY &&
      `The tariff repays the loss of each ${rules.makeWholeWindow} apart, and sets no other's profit against it.`,
    (payment.forcedLoss ?? 0) > 0 &&
      `Even its best schedule loses money, so the tariff adds ${money(payment.forcedLoss!)} for that forced loss, whatever it does.`,
  ];
}

export function paymentSentences(published: Published): string[] {
  return [followingSentence(published), bandSentence(published), ...tariffSentences(published)].filter(
    (sentence) => sentence !== false,
  );
}
