// One move under many designs, by the stages of an ordinary run. Until a unit leaves its dispatch, no rule or payment
// changes anything physical, so the designs share each day's clearing, and those with one rule share its prices.
import { jsonHash } from "../../base/hash.js";
import { NO_CANDIDATES, type Payment } from "../../payments/payment.js";
import { payments } from "../../payments/table.js";
import type { Scenario } from "../../scenario/scenario.js";
import type { RunSettings } from "../../scenario/settings.js";
import { loadDayInputs, type DayInputs } from "../../simulation/day-inputs.js";
import type { Design } from "../../simulation/design.js";
import type { DayResult } from "../../simulation/events.js";
import { clearDay, decideDay, priceDay, settleDay, type ClearedDay, type PricedDay } from "../../simulation/run-day.js";
import type { SharedClearing } from "../shared-clearing.js";
import { playedBy, type Played } from "./earnings.js";
import { withMove, type Move } from "./move.js";

/** The market in which moves are played. */
export interface TestMarket {
  readonly scenario: Scenario;
  readonly clearing: SharedClearing;
}

const LOST_OPPORTUNITY = payments.entries.find(({ name }) => name === "lost-opportunity")!;

/** Every built-in amendment pays a follower just its lost opportunity. */
function paidToFollowers(payment: Payment): Payment {
  return payment.amendment && payments.entries.includes(payment) ? LOST_OPPORTUNITY : payment;
}

/** Pays what `payment` does, with less work: only the owner can deviate, and nobody asks for a best response. */
function forAttackOf(owner: string | undefined, payment: Payment): Payment {
  return {
    ...payment,
    publish(position, options) {
      const own = position.offer.owner === owner ? payment : paidToFollowers(payment);
      const published = own.publish(position, options);
      return { at: (schedule) => published.at(schedule), repair: published.repair, respond: () => NO_CANDIDATES };
    },
  };
}

const deviates = ({ units }: DayResult): boolean => units.some(({ deviated }) => deviated);

/** `cleared` and `priced` hold the days before which nobody has deviated, and are filled in where they lack one. */
function runSharing(inputs: DayInputs, cleared: ClearedDay[], priced: PricedDay[]): DayResult[] {
  const days: DayResult[] = [];
  for (let d = 0, shares = true; d < inputs.settings.days; d++) {
    const opening = { day: d + 1, yesterday: days.at(-1)?.carry };
    const today = shares
      ? (priced[d] ??= priceDay((cleared[d] ??= clearDay(opening, inputs)), inputs))
      : priceDay(clearDay(opening, inputs), inputs);
    days.push(settleDay(decideDay({ ...today, ...opening }, inputs), inputs));
    shares &&= !deviates(days[d]);
  }
  return days;
}

/** The run under each design, with the owner's move if there is one. Designs differ only in their rule and payment. */
export async function play(
  { scenario, clearing: { clear, memo } }: TestMarket,
  designs: readonly RunSettings[],
  owner: string,
  move?: Move,
): Promise<Played[]> {
  const weighsPayment = [move, move?.second].some((part) => part?.plan.conduct);
  const cleared: ClearedDay[] = [];
  const pricedByRule = new Map<string, PricedDay[]>();
  const followed = new Map<string, Played>();
  let owners: Design["owners"] | undefined;
  const playOne = async (settings: RunSettings): Promise<Played> => {
    const inputs = await loadDayInputs(scenario, withMove(settings, move), { clear, memo });
    const { payment } = inputs.design;
    const rule = jsonHash([settings.pricing, settings.pricingOptions]);
    const alike = paidToFollowers(payment) === LOST_OPPORTUNITY;
    const key = jsonHash([rule, alike || [settings.payment, settings.paymentOptions]]);
    if (followed.has(key)) return followed.get(key)!;
    if (!pricedByRule.has(rule)) pricedByRule.set(rule, []);
    owners ??= inputs.design.owners;
    const design = { ...inputs.design, owners, payment: forAttackOf(move && owner, payment) };
    const days = runSharing({ ...inputs, design }, cleared, pricedByRule.get(rule)!);
    const played = playedBy(owner, days, settings);
    if (!weighsPayment && !days.some(deviates)) followed.set(key, played);
    return played;
  };
  const results: Played[] = [];
  for (const settings of designs) results.push(await playOne(settings));
  return results;
}
