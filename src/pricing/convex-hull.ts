import type { PricingRule } from "./contract.js";

/** A dual gap above a cent is more than rounding. */
const UNCONVERGED = 0.01;

export const convexHull: PricingRule = {
  name: "convex-hull",
  summary: "The uniform prices that leave the least lost opportunity",
  price(input) {
    const { prices, gap } = input.hullPrices();
    const warnings =
      gap > UNCONVERGED ? [`Convex hull prices did not converge: the dual gap is ${gap.toFixed(2)}.`] : [];
    return { prices, dualGap: gap, warnings };
  },
};
