import { z } from "zod";
import type { PricingRule } from "./contract.js";
import { relaxationPrices, type Restriction } from "./relaxation.js";
import { keepOff } from "./relaxed-online.js";

const MIN_UP_HOURS = 1;

const options = z.strictObject({ minUpHours: z.number().min(0).default(MIN_UP_HOURS) });

export const fastStart: PricingRule<z.input<typeof options>> = {
  name: "fast-start",
  summary: "Marginal prices in which running fast-start units can set the price, fixed costs included",
  options,
  price(input, { minUpHours = MIN_UP_HOURS }) {
    const fastOnly: Restriction = {
      status: (on, model) =>
        model.produces && model.minUp * model.periodHours <= minUpHours + 1e-9 ? keepOff.status(on, model) : on,
    };
    return { prices: relaxationPrices(input, `fast-start ${minUpHours}`, fastOnly) };
  },
};
