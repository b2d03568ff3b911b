// A user's rule may return anything. What could not be settled is caught here, and named.
import type { Market } from "../market/market.js";
import type { Revenue } from "../market/revenue.js";
import { isSeries } from "../market/schedule.js";
import type { Pricing, PricingInput } from "./contract.js";

function pricesFault(
  paid: Pricing | Revenue | undefined,
  { demandMw: { length: periods }, network }: Market,
): string | undefined {
  if (!isSeries(paid?.prices?.energy, periods) || !isSeries(paid?.prices.reserve, periods)) {
    return `{ prices: { energy, reserve } }, each with ${periods} finite numbers`;
  }
  const { byBus } = paid!.prices;
  if (byBus === undefined) return undefined;
  if (!network) return "prices without byBus, as this market has no network";
  const lacking = network.buses.find(({ name }) => !isSeries(byBus?.[name], periods));
  return lacking && `prices.byBus with ${periods} finite numbers for every bus, "${lacking.name}" included`;
}

function revenueFault(revenue: Revenue, market: Market): string | undefined {
  const periods = market.demandMw.length;
  const fault = pricesFault(revenue, market);
  if (fault) return `revenue as ${fault}`;
  if (revenue.statusPrices && !isSeries(revenue.statusPrices, periods))
    return `revenue.statusPrices as ${periods} finite numbers`;
  if (!Number.isFinite(revenue.lumpSum ?? 0)) return "revenue.lumpSum as a finite number";
  const withinBand = revenue.withinBand ?? 0;
  if (!Number.isFinite(withinBand) || withinBand < 0) return "revenue.withinBand as a finite number, 0 or more";
  return undefined;
}

/** What the rule must return and did not, if anything. */
function resultFault(pricing: Pricing, market: Market): string | undefined {
  const { units } = market;
  const fault = pricesFault(pricing, market);
  if (fault) return fault;
  const { revenues } = pricing;
  if (revenues) {
    if (revenues.length !== units.length) return `one revenue for each of the ${units.length} units`;
    for (const [i, { name }] of units.entries()) {
      const fault = revenueFault(revenues[i], market);
      if (fault) return `for ${name}, ${fault}`;
    }
  }
  const dualGap = pricing.dualGap ?? 0;
  if (typeof dualGap !== "number" || Number.isNaN(dualGap)) return "dualGap as a number";
  return Array.isArray(pricing.warnings ?? []) ? undefined : "warnings as a list of lines";
}

export function checkResult(rule: string, pricing: Pricing, { market }: PricingInput): Pricing {
  const fault = resultFault(pricing, market);
  if (fault) throw new Error(`The pricing rule "${rule}" must return ${fault}.`);
  return pricing;
}
