import type { Prices } from "../market/schedule.js";
import type { Unit } from "../market/unit.js";
import { costAt } from "../resources/curve.js";
import { capacityMw, produces } from "../resources/kinds.js";
import { unitModel } from "../resources/unit-model.js";
import type { PricingInput } from "./contract.js";

const HUGE_FACTOR = 10;

/** Per MWh, for a cold start and the shortest run that it allows at full output. */
function fullOutputCost(unit: Unit, periods: number): number {
  const fullMw = capacityMw(unit);
  if (!produces(unit) || fullMw <= 0) return 0;
  const { curves, startCosts, minUp, periodHours } = unitModel(unit, periods);
  const running = Math.max(...curves.map((curve) => costAt(curve, fullMw))) / periodHours;
  return (running + startCosts.at(-1)!.cost / Math.max(1, minUp * periodHours)) / fullMw;
}

/** A rule that removes make-whole must spread a unit's costs over its output, however small. Such prices are not capped. */
export function hugePriceWarnings(rule: string, { market, scarcityPrices }: PricingInput, prices: Prices): string[] {
  const dearest = market.units.reduce((most, unit) => Math.max(most, fullOutputCost(unit, market.demandMw.length)), 0);
  const usual = Math.max(HUGE_FACTOR * dearest, scarcityPrices?.unservedPerMwh ?? 0);
  return (["energy", "reserve"] as const).flatMap((product) => {
    const highest = Math.max(...prices[product]);
    if (highest <= usual * (1 + 1e-6) + 1e-6) return [];
    return [
      `${rule} sets the ${product} price of period ${prices[product].indexOf(highest) + 1} to ${highest.toFixed(2)}, ` +
        `over ${HUGE_FACTOR} times any unit's cost per MWh at full output: it spreads fixed costs over little output.`,
    ];
  });
}
