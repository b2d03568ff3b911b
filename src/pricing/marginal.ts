import type { PricingRule } from "./rule.js";

export const marginal: PricingRule = {
  name: "marginal",
  summary: "Duals of the dispatch with the commitment fixed",
  price: (input) => ({ prices: input.marginalPrices() }),
};
