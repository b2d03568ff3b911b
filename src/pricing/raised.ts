import { busPrices } from "../clearing/coupling/bus-prices.js";
import type { Market } from "../market/market.js";
import type { Prices } from "../market/schedule.js";

/** The prices with each period's energy price raised by the same amount at every bus. */
export function raised(market: Market, prices: Prices, rises: readonly number[]): Prices {
  const energy = prices.energy.map((price, t) => price + rises[t]);
  return { ...prices, energy, ...(prices.byBus && { byBus: busPrices(market, energy, prices.congestion) }) };
}
