import { scheduleCost } from "../market/check.js";
import { dot, type Prices } from "../market/schedule.js";
import type { PricingInput } from "./rule.js";

/** What each unit loses over the day by following its dispatch at uniform prices; 0 if it makes a profit. */
export function lossesAt({ market, schedules }: PricingInput, prices: Prices): number[] {
  return schedules.map((schedule, i) => {
    const revenue = dot(prices.energy, schedule.outputMw) + dot(prices.reserve, schedule.reserveMw);
    return Math.max(0, scheduleCost(market.units[i], schedule) - market.periodHours * revenue);
  });
}
