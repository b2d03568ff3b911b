// One move under every design, for little more than the cost of one run. While everyone follows, prices and payments
// change nothing physical, so the days are run once and only the attacker's units are settled for each design.
import { conducted } from "../../../agents/attack.js";
import type { Clearing } from "../../clearing/clear.js";
import { scheduleCost } from "../../market/check.js";
import type { Market } from "../../market/market.js";
import { sum } from "../../market/schedule.js";
import { applyRule, pricingInput, type Pricing } from "../../pricing/rule.js";
import { scarcityPrices, type RunSettings } from "../../scenario/settings.js";
import { netReceipts, settleUnit } from "../../settlement/account.js";
import { choiceFor } from "../../settlement/choice.js";
import { position } from "../../payments/position.js";
import { publishPayment } from "../../payments/publish.js";
import type { Design } from "../../simulation/design.js";
import type { DayResult } from "../../simulation/events.js";
import { idlePay, openMoney, pathOf, play, playDays, withMove, type Arena, type Takings } from "./play.js";
import type { Move } from "./result.js";

/** A design's truthful settings, with its rule and payment loaded. */
export interface Contender extends Omit<Design, "owners"> {
  readonly settings: RunSettings;
}

/** The owner's day under a design, or undefined if the move would deviate there. */
function settleOwner(day: DayResult, pricing: Pricing, contender: Contender, owner: string, move: Move) {
  const settled = { profit: 0, idlePaid: 0, open: openMoney(day, pricing.dualGap) };
  for (const [i, { truth, offer, dispatch, actual, deviated }] of day.units.entries()) {
    if (truth.owner !== owner) continue;
    const revenue = pricing.revenues?.[i] ?? { prices: pricing.prices };
    const place = position(offer, { revenue, dispatch, rules: day.rules });
    const payment = publishPayment(contender.payment, place, contender.paymentOptions);
    const attacks = move.units.includes(truth.name);
    if (attacks && conducted(choiceFor(place, payment, truth), move.plan, day.day) !== dispatch) return undefined;
    const account = settleUnit(place, payment, deviated ? actual : dispatch, actual);
    settled.profit += netReceipts(account) - scheduleCost(truth, actual);
    settled.idlePaid += idlePay(account, actual);
  }
  return settled;
}

/** The owner's takings under each contender. They differ only in their pricing rule and payment. */
export async function trial(
  arena: Arena,
  contenders: readonly Contender[],
  owner: string,
  move: Move,
): Promise<Takings[]> {
  const { settings } = contenders[0];
  const cleared: [Market, Clearing][] = [];
  const clear: Arena["clear"] = (market, options) => {
    cleared.push([market, arena.clear(market, options)]);
    return cleared.at(-1)![1];
  };
  const plainest = { ...settings, pricing: "marginal", pricingOptions: {}, payment: "none", paymentOptions: {} };
  const following = withMove(plainest, { ...move, plan: { ...move.plan, conduct: "follow" } });
  const days = await playDays({ ...arena, clear }, following);
  const inputs = days.map(({ rules }, d) =>
    pricingInput(...cleared[d], settings.periods, rules, scarcityPrices(settings)),
  );
  const pricings = new Map<string, Pricing[]>();
  const path = pathOf(days);
  const takings: Takings[] = [];
  for (const contender of contenders) {
    const priced =
      pricings.get(contender.settings.pricing) ??
      inputs.map((input) => applyRule(contender.rule, input, contender.ruleOptions));
    pricings.set(contender.settings.pricing, priced);
    const settled = days.flatMap((day, d) => settleOwner(day, priced[d], contender, owner, move) ?? []);
    takings.push(
      settled.length < days.length
        ? await play(arena, contender.settings, owner, move)
        : {
            profits: settled.map(({ profit }) => profit),
            idlePaid: sum(settled.map(({ idlePaid }) => idlePaid)),
            open: sum(settled.map(({ open }) => open)),
            path,
          },
    );
  }
  return takings;
}
