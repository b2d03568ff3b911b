import type { Prices } from "../market/schedule.js";
import { relaxationPrices } from "./relaxation.js";
import type { PricingInput, PricingRule } from "./contract.js";

export function relaxedPrices(input: PricingInput): Prices {
  return relaxationPrices(input, "relaxed");
}

export const relaxed: PricingRule = {
  name: "relaxed",
  summary: "Duals of the commitment problem with every binary relaxed",
  price: (input) => ({ prices: relaxedPrices(input) }),
};
