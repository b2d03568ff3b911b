import { scheduleCost } from "../market/check.js";
import { dot, pricesAt, type Prices } from "../market/schedule.js";
import type { PricingInput } from "./contract.js";

/** What each unit loses over the day by following its dispatch at its own bus's prices. A profit is a negative loss. */
export function lossesAt({ market, schedules }: PricingInput, prices: Prices): number[] {
  return schedules.map((schedule, i) => {
    const { energy, reserve } = pricesAt(prices, market.units[i]);
    const revenue = dot(energy, schedule.outputMw) + dot(reserve, schedule.reserveMw);
    return scheduleCost(market.units[i], schedule) - market.periodHours * revenue;
  });
}
