// The run against which gains are measured, as a report shows it.
import { groupBy } from "../../base/group-by.js";
import { sum } from "../../market/schedule.js";
import type { DayResult } from "../../simulation/events.js";
import { priceProfile } from "../prices.js";
import type { TruthfulRun } from "./result.js";

export function truthfulRun(days: readonly DayResult[]): Omit<TruthfulRun, "pricing" | "payment"> {
  const { totals, breakdown, ownerProfits } = days.at(-1)!.carry;
  const technologies = groupBy(
    days.flatMap(({ units }) => units),
    ({ truth }) => truth.technology,
  );
  const prices = days.map(({ day, date, breakdown: { demandMwh }, pricing }) => ({
    day,
    date,
    demandMwh,
    prices: pricing.prices.energy,
  }));
  return {
    consumerPayment: totals.consumerPayment,
    systemCost: totals.systemCost,
    unrecoveredCost: breakdown.unrecoveredCost ?? 0,
    unservedCost: breakdown.unservedCost ?? 0,
    profitByOwner: ownerProfits,
    profitByTechnology: Object.fromEntries(
      [...technologies].map(([name, units]) => [name, sum(units.map(({ settledProfit }) => settledProfit))]),
    ),
    prices: priceProfile(prices, days[0].periodHours),
  };
}
