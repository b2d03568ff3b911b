// A day, as named stages over readonly data. Each stage takes what the one before it knew, and adds to it, so a study
// can keep a day at any of the four steps below and finish it many times under other designs.
import { stateCounts, type Producers } from "../../agents/producers.js";
import type { DayInputs, Opening } from "./day-inputs.js";
import type { DayResult, Stage } from "./events.js";
import { balance } from "./stages/balance.js";
import { carry } from "./stages/carry.js";
import { clear, type ClearedDay } from "./stages/clear.js";
import { decide, publish } from "./stages/decide.js";
import { checksOffers, mitigate } from "./stages/mitigate.js";
import { offer } from "./stages/offer.js";
import { price, type PricedDay } from "./stages/price.js";
import { rehearse, type RehearsedDay as DecidedDay } from "./stages/rehearse.js";
import { settle } from "./stages/settle.js";

export type { ClearedDay, DecidedDay, PricedDay };

function ended<Day extends { producers: Producers }>(stage: Stage, today: Day, { onStage }: DayInputs): Day {
  onStage?.(stage, stateCounts(today.producers));
  return today;
}

/** Takes the offers, mitigates them and clears them. No pricing rule or payment enters. */
export function clearDay(opening: Opening, inputs: DayInputs): ClearedDay {
  const offered = ended("offer", offer(opening, inputs), inputs);
  const checked = checksOffers(inputs.settings) ? ended("mitigate", mitigate(offered, inputs), inputs) : offered;
  return ended("clear", clear(checked, inputs), inputs);
}

/** Prices the dispatch by the rule of `inputs`, and finds each unit's position under their band and tariff. */
export function priceDay(cleared: ClearedDay, inputs: DayInputs): PricedDay {
  return ended("price", price(cleared, inputs), inputs);
}

/**
 * Publishes the payment of `inputs`, and lets their strategies decide and rehearse. Where those strategies or their seed are not the
 * ones that offered, the cleared offers stand, and the new strategies supply the truths and the decisions.
 */
export function decideDay(priced: PricedDay, inputs: DayInputs): DecidedDay {
  const published = ended("publish", publish(priced, inputs), inputs);
  const decided = ended("decide", decide(published, inputs), inputs);
  return inputs.settings.realTime ? ended("rehearse", rehearse(decided, inputs), inputs) : decided;
}

/** Meets what really happens, settles every unit, and carries the state into tomorrow. */
export function settleDay(decided: DecidedDay, inputs: DayInputs): DayResult {
  const balanced = ended(inputs.settings.realTime ? "real-time" : "balance", balance(decided, inputs), inputs);
  const settled = ended("settle", settle(balanced, inputs), inputs);
  return ended("carry", carry(settled), inputs).result;
}

/** One whole day. Its result's `carry` is the next day's `yesterday`. */
export function runDay(opening: Opening, inputs: DayInputs): DayResult {
  return settleDay(decideDay(priceDay(clearDay(opening, inputs), inputs), inputs), inputs);
}
