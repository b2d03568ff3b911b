import type { Dispatched } from "../../clearing/dispatched.js";
import { deviationRules } from "../../market/deviation.js";
import type { Market } from "../../market/market.js";
import { positions, type Position } from "../../payments/position.js";
import { applyRule, pricingInput, type Pricing, type PricingInput } from "../../pricing/rule.js";
import { scarcityPrices, type RunSettings } from "../../scenario/settings.js";
import type { DayInputs } from "../day-inputs.js";
import type { ClearedDay } from "./clear.js";

export interface PricedDay extends ClearedDay {
  /** The offers and their dispatch over the settled periods. */
  readonly input: PricingInput;
  readonly pricing: Pricing;
  readonly positions: readonly Position[];
}

/** The settled periods of a dispatch, ready to price. */
export function settledInput(market: Market, dispatched: Dispatched, settings: RunSettings): PricingInput {
  return pricingInput(market, dispatched, settings.periods, deviationRules(settings), scarcityPrices(settings));
}

export function price(today: ClearedDay, { settings, design }: DayInputs): PricedDay {
  const input = settledInput(today.offered, today.clearing, settings);
  const pricing = applyRule(design.rule, input, design.ruleOptions);
  const differencePrices = settings.realTime && pricing.revenues ? input.marginalPrices() : undefined;
  return {
    ...today,
    input,
    pricing,
    positions: positions(input, pricing, today.yesterday?.lastOffers, differencePrices),
  };
}
