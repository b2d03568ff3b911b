import { periodCosts } from "../market/check.js";
import { sum, type Schedule } from "../market/schedule.js";
import { TOLERANCE_MW } from "../market/tolerances.js";
import type { ThermalUnit } from "../market/unit.js";
import { hugePriceWarnings } from "./huge-prices.js";
import { relaxedPrices } from "./relaxed.js";
import type { PricingRule } from "./rule.js";

/** Each period's running cost per MWh, plus its run's start cost per MWh of that run. 0 where the unit produces nothing. */
function averageCosts(unit: ThermalUnit, schedule: Schedule): number[] {
  const { on, outputMw } = schedule;
  const { running, start } = periodCosts(unit, schedule);
  return outputMw.map((mw, t) => {
    if (mw <= TOLERANCE_MW) return 0;
    const from = on.lastIndexOf(0, t) + 1;
    const runMw = sum(outputMw.slice(from, on.includes(0, t) ? on.indexOf(0, t) : undefined));
    return (running[t] / mw + start[from] / runMw) / unit.periodHours;
  });
}

export const averageCost: PricingRule = {
  name: "average-cost",
  summary: "The highest average cost of any producing unit, and at least the relaxed price",
  price(input) {
    const { energy, reserve } = relaxedPrices(input);
    const costs = input.market.units.flatMap((unit, i) =>
      unit.kind === "thermal" ? [averageCosts(unit, input.schedules[i])] : [],
    );
    const prices = {
      energy: energy.map((price, t) => costs.reduce((most, cost) => Math.max(most, cost[t]), Math.max(0, price))),
      reserve,
    };
    return { prices, warnings: hugePriceWarnings("average-cost", input, prices) };
  },
};
