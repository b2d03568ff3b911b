import { deviationRules } from "../../market/deviation.js";
import { positions, type Position } from "../../payments/position.js";
import { applyRule, pricingInput, type Pricing, type PricingInput } from "../../pricing/rule.js";
import { scarcityPrices } from "../../scenario/settings.js";
import type { DayInputs } from "../day-inputs.js";
import type { ClearedDay } from "./clear.js";

export interface PricedDay extends ClearedDay {
  /** The offers and their dispatch over the settled periods. */
  readonly input: PricingInput;
  readonly pricing: Pricing;
  readonly positions: readonly Position[];
}

export function price(today: ClearedDay, { settings, design }: DayInputs): PricedDay {
  const { offered, clearing } = today;
  const input = pricingInput(offered, clearing, settings.periods, deviationRules(settings), scarcityPrices(settings));
  const pricing = applyRule(design.rule, input, design.ruleOptions);
  return { ...today, input, pricing, positions: positions(input, pricing) };
}
