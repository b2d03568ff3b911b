import { clearMarket, type Clearing } from "../../clearing/clear.js";
import { scarcityPrices } from "../../scenario/settings.js";
import type { DayInputs } from "../day-inputs.js";
import type { OfferedDay } from "./offer.js";

export interface ClearedDay extends OfferedDay {
  readonly clearing: Clearing;
}

export function clear<Day extends OfferedDay>(today: Day, inputs: DayInputs): Day & ClearedDay {
  const { settings, clear: clearing = clearMarket, onProgress } = inputs;
  const { gap, targetGap, variant } = settings;
  const options = { gap, targetGap, variant, scarcityPrices: scarcityPrices(settings), hint: today.yesterday?.hint };
  return { ...today, clearing: clearing(today.offered, options, onProgress) };
}
