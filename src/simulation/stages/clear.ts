import { clearMarket, type Clearing } from "../../clearing/clear.js";
import type { Market } from "../../market/market.js";
import { scarcityPrices } from "../../scenario/settings.js";
import type { DayInputs, Opening } from "../day-inputs.js";
import type { Mitigation } from "../events.js";
import type { OfferedDay } from "./offer.js";

export interface MitigatedDay extends OfferedDay {
  /** By the unit's place in the market, where the operator found fault with its offer. */
  readonly mitigations?: readonly (Mitigation | undefined)[];
  /** Where the impact test has already cleared these offers. */
  readonly clearing?: Clearing;
}

export interface ClearedDay extends MitigatedDay {
  readonly clearing: Clearing;
}

function clearOffers(offered: Market, { yesterday }: Opening, inputs: DayInputs): Clearing {
  const { settings, clear: clearing = clearMarket, onProgress } = inputs;
  const { gap, targetGap, variant } = settings;
  const options = { gap, targetGap, variant, scarcityPrices: scarcityPrices(settings), hint: yesterday?.hint };
  return clearing(offered, options, onProgress);
}

export function clear(today: MitigatedDay, inputs: DayInputs): ClearedDay {
  return { ...today, clearing: today.clearing ?? clearOffers(today.offered, today, inputs) };
}
