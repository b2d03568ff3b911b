import { TOLERANCE_MW } from "../market/tolerances.js";
import type { PricingRule } from "./contract.js";
import { hugePriceWarnings } from "./huge-prices.js";
import { leastSquares, type Cover } from "./least-squares.js";
import { lossesAt } from "./losses.js";
import { raised } from "./raised.js";
import { relaxedPrices } from "./relaxed.js";

const NO_RISES = "min-make-whole found no rises that end every store's loss, so it ends only the other units'.";

function buys({ weights }: Cover): boolean {
  return weights.some((mwh) => mwh < 0);
}

export const minMakeWhole: PricingRule = {
  name: "min-make-whole",
  summary: "The relaxed prices, raised as little as leaves no producer a loss",
  price(input) {
    const { market, schedules } = input;
    const periods = market.demandMw.length;
    const base = relaxedPrices(input);
    // A rise cannot help a unit that sells nothing, and can harm only one that also buys.
    const covers = lossesAt(input, base)
      .map((least, i) => {
        const traded = [...schedules[i].outputMw, ...schedules[i].reserveMw];
        return { least, weights: traded.map((mw) => (Math.abs(mw) > TOLERANCE_MW ? mw * market.periodHours : 0)) };
      })
      .filter((cover) => cover.weights.some((mwh) => mwh > 0) && (cover.least > 0 || buys(cover)));
    const forAll = leastSquares(2 * periods, covers);
    const rises =
      forAll ??
      leastSquares(
        2 * periods,
        covers.filter((cover) => !buys(cover)),
      )!;
    const prices = {
      ...raised(market, base, rises),
      reserve: base.reserve.map((price, t) => price + rises[periods + t]),
    };
    return { prices, warnings: [...(forAll ? [] : [NO_RISES]), ...hugePriceWarnings("min-make-whole", input, prices)] };
  },
};
