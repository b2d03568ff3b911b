import { periodCosts } from "../market/check.js";
import { pricesAt, sum, type Schedule } from "../market/schedule.js";
import { TOLERANCE_MW } from "../market/tolerances.js";
import type { Unit } from "../market/unit.js";
import { hugePriceWarnings } from "./huge-prices.js";
import { raised } from "./raised.js";
import { relaxedPrices } from "./relaxed.js";
import type { PricingRule } from "./contract.js";

/** Each period's running cost per MWh, plus its run's start cost per MWh of that run. -Infinity where it produces nothing. */
function averageCosts(unit: Unit, schedule: Schedule): number[] {
  const { on, outputMw } = schedule;
  const { running, start } = periodCosts(unit, schedule);
  return outputMw.map((mw, t) => {
    if (mw <= TOLERANCE_MW) return -Infinity;
    const from = on.lastIndexOf(0, t) + 1;
    const runMw = sum(outputMw.slice(from, on.includes(0, t) ? on.indexOf(0, t) : undefined).filter((own) => own > 0));
    return (running[t] / mw + start[from] / runMw) / unit.periodHours;
  });
}

export const averageCost: PricingRule = {
  name: "average-cost",
  summary: "The highest average cost of any producing unit, and at least the relaxed price",
  price(input) {
    const { market, schedules } = input;
    const base = relaxedPrices(input);
    const rises = base.energy.map((price) => Math.max(0, -price));
    market.units.forEach((unit, i) => {
      const { energy } = pricesAt(base, unit);
      averageCosts(unit, schedules[i]).forEach((cost, t) => (rises[t] = Math.max(rises[t], cost - energy[t])));
    });
    const prices = raised(market, base, rises);
    return { prices, warnings: hugePriceWarnings("average-cost", input, prices) };
  },
};
