import { TOLERANCE_MW } from "../market/tolerances.js";
import { hugePriceWarnings } from "./huge-prices.js";
import { leastSquares } from "./least-squares.js";
import { lossesAt } from "./losses.js";
import { relaxedPrices } from "./relaxed.js";
import type { PricingRule } from "./rule.js";

export const minMakeWhole: PricingRule = {
  name: "min-make-whole",
  summary: "The relaxed prices, raised as little as leaves no producer a loss",
  price(input) {
    const { market, schedules } = input;
    const periods = market.demandMw.length;
    const base = relaxedPrices(input);
    // A rise can only help a producer, so those without a loss need no row. It cannot help a bid.
    const covers = lossesAt(input, base).flatMap((least, i) => {
      const sold = [...schedules[i].outputMw, ...schedules[i].reserveMw];
      const weights = sold.map((mw) => (mw > TOLERANCE_MW ? mw * market.periodHours : 0));
      return least > 0 && weights.some((mwh) => mwh > 0) ? [{ weights, least }] : [];
    });
    const rises = leastSquares(2 * periods, covers);
    const prices = {
      energy: base.energy.map((price, t) => price + rises[t]),
      reserve: base.reserve.map((price, t) => price + rises[periods + t]),
    };
    return { prices, warnings: hugePriceWarnings("min-make-whole", input, prices) };
  },
};
