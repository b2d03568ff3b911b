import type { PricingRule } from "./contract.js";

export const marginal: PricingRule = {
  name: "marginal",
  summary: "Duals of the dispatch with the commitment fixed",
  price: (input) => ({ prices: input.marginalPrices() }),
};
