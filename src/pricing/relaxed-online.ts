import { FREE } from "../resources/unit-model.js";
import { relaxationPrices, type Restriction } from "./relaxation.js";
import type { PricingRule } from "./contract.js";

export const keepOff: Restriction = { status: (on) => on.map((status) => (status ? FREE : 0)) };

export const relaxedOnline: PricingRule = {
  name: "relaxed-online",
  summary: "The relaxed duals, with units kept off wherever they were cleared off",
  price: (input) => ({ prices: relaxationPrices(input, "relaxed-online", keepOff) }),
};
