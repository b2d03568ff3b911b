// A pricing rule: marginal prices, with energy held between 0 and a cap.
//   uplift compare demo --days 3 --pricing marginal,examples/capped-price.mjs
import { z } from "zod";

export default {
  name: "capped-price",
  options: z.strictObject({ capPerMwh: z.number().positive().default(30) }),
  price(input, { capPerMwh }) {
    const { energy, reserve } = input.marginalPrices();
    return { prices: { energy: energy.map((price) => Math.min(Math.max(price, 0), capPerMwh)), reserve } };
  },
};
