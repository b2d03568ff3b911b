import { clearMarket, type Clearing, type ClearingOptions } from "../clearing/clear.js";
import type { Market } from "../market/market.js";
import { Memo } from "../base/memo.js";

/** About a thousand days of a 150-unit fleet. */
const MOST_BYTES = 96 * 2 ** 20;

export interface SharedClearing {
  /** Stands in for `clearMarket`: give it to a simulation as its `clear`. */
  readonly clear: (market: Market, options: ClearingOptions) => Clearing;
  /** Give it to a simulation as its `memo`, to share the clearings of balancing and real time. */
  readonly memo: Pick<Memo, "get">;
  /** How many day-ahead markets have really been cleared. */
  readonly count: () => number;
}

/** Clearing is a pure function, so runs that reach the same state with the same offers can share one. */
export function sharedClearing(mostBytes: number = MOST_BYTES): SharedClearing {
  const memo = new Memo(mostBytes);
  return {
    clear: (market, options) => memo.get([market, options], () => clearMarket(market, options)),
    memo: new Memo(mostBytes / 2),
    count: () => memo.misses,
  };
}
