// A user's rule sees copies, so that it can change neither the dispatch nor the prices that another rule reports.
import { isDeepStrictEqual } from "node:util";
import { frozen } from "../base/frozen.js";
import { busPrices } from "../clearing/coupling/bus-prices.js";
import type { Market } from "../market/market.js";
import type { Prices } from "../market/schedule.js";
import type { Pricing, PricingInput, PricingRule } from "./contract.js";
import { checkResult } from "./result-fault.js";

/** The prices' own fields. Shadow prices stay only if they are among those `given`, and so explain the buses' prices. */
function tidied(market: Market, { energy, reserve, byBus, congestion }: Prices, given: readonly Prices[]): Prices {
  const explained =
    given.some((prices) => congestion && isDeepStrictEqual(prices.congestion, congestion)) &&
    isDeepStrictEqual(busPrices(market, energy, congestion), byBus);
  return structuredClone({ energy, reserve, ...(byBus && { byBus }), ...(explained && { congestion }) });
}

export function applyOwnRule<Options>(rule: PricingRule<Options>, input: PricingInput, options: Options): Pricing {
  const { marginalPrices, hullPrices, ...data } = input;
  const given: Prices[] = [];
  const copied = <Result>(result: Result, prices: Prices): Result => {
    given.push(prices);
    return structuredClone(result);
  };
  const guarded: PricingInput = {
    ...frozen(structuredClone(data)),
    marginalPrices: () => copied(marginalPrices(), marginalPrices()),
    hullPrices: () => copied(hullPrices(), hullPrices().prices),
  };
  const pricing = checkResult(rule.name, rule.price(Object.freeze(guarded), options), input);
  const warnings = new Set(pricing.warnings);
  const settled = (prices: Prices): Prices => {
    // A rule written for one node changes `energy` alone. To keep the buses' prices would undo that in silence.
    const stale = given.some(
      ({ byBus, energy }) =>
        byBus && isDeepStrictEqual(byBus, prices.byBus) && !isDeepStrictEqual(energy, prices.energy),
    );
    if (stale)
      warnings.add(`${rule.name} changed prices.energy but not prices.byBus, so its energy price holds at every bus.`);
    return tidied(input.market, stale ? { energy: prices.energy, reserve: prices.reserve } : prices, given);
  };
  const prices = settled(pricing.prices);
  const revenues = pricing.revenues?.map((revenue) => ({
    ...revenue,
    prices: revenue.prices === pricing.prices ? prices : settled(revenue.prices),
  }));
  return { ...pricing, prices, ...(revenues && { revenues }), warnings: [...warnings] };
}
