import type { Dispatched } from "../../clearing/dispatched.js";
import { deviationRules } from "../../market/deviation.js";
import type { Market } from "../../market/market.js";
import { firstPeriods } from "../../market/schedule.js";
import { positions, type Position } from "../../payments/position.js";
import { applyRule, pricingInput, type Pricing, type PricingInput } from "../../pricing/rule.js";
import { endingAs } from "../../resources/kinds.js";
import { scarcityPrices, type RunSettings } from "../../scenario/settings.js";
import type { DayInputs } from "../day-inputs.js";
import type { ClearedDay } from "./clear.js";

export interface PricedDay extends ClearedDay {
  /** The offers and their dispatch over the settled periods. */
  readonly input: PricingInput;
  readonly pricing: Pricing;
  readonly positions: readonly Position[];
}

/** The settled periods of a dispatch. With a look-ahead, a store must end them at the level dispatched. */
export function settledInput(market: Market, dispatched: Dispatched, settings: RunSettings): PricingInput {
  const { periods } = settings;
  const units =
    periods < market.demandMw.length
      ? market.units.map((unit, i) => endingAs(unit, firstPeriods(dispatched.schedules[i], periods)))
      : market.units;
  return pricingInput({ ...market, units }, dispatched, periods, deviationRules(settings), scarcityPrices(settings));
}

export function price(today: ClearedDay, { settings, design }: DayInputs): PricedDay {
  const input = settledInput(today.offered, today.clearing, settings);
  const pricing = applyRule(design.rule, input, design.ruleOptions);
  return { ...today, input, pricing, positions: positions(input, pricing, today.yesterday?.lastOffers) };
}
