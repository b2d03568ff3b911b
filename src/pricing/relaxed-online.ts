import { relaxationPrices, type Restriction } from "./relaxation.js";
import type { PricingRule } from "./rule.js";

export const keepOff: Restriction = (program, { status }, { on }) => {
  status.forEach((column, t) => {
    if (!on[t]) program.upper[column] = 0;
  });
};

export const relaxedOnline: PricingRule = {
  name: "relaxed-online",
  summary: "The relaxed duals, with units kept off wherever they were cleared off",
  price: (input) => ({ prices: relaxationPrices(input, "relaxed-online", keepOff) }),
};
