// A user's rule may return anything. What could not be settled is caught here, and named.
import type { Revenue } from "../market/revenue.js";
import { isSeries } from "../market/schedule.js";
import type { Pricing, PricingInput } from "./rule.js";

function pricesFault(paid: Pricing | Revenue | undefined, periods: number): string | undefined {
  if (isSeries(paid?.prices?.energy, periods) && isSeries(paid?.prices.reserve, periods)) return undefined;
  return `{ prices: { energy, reserve } }, each with ${periods} finite numbers`;
}

function revenueFault(revenue: Revenue, periods: number): string | undefined {
  const fault = pricesFault(revenue, periods);
  if (fault) return `revenue as ${fault}`;
  if (revenue.statusPrices && !isSeries(revenue.statusPrices, periods))
    return `revenue.statusPrices as ${periods} finite numbers`;
  if (!Number.isFinite(revenue.lumpSum ?? 0)) return "revenue.lumpSum as a finite number";
  const withinBand = revenue.withinBand ?? 0;
  if (!Number.isFinite(withinBand) || withinBand < 0) return "revenue.withinBand as a finite number, 0 or more";
  return undefined;
}

/** What the rule must return and did not, if anything. */
export function resultFault(pricing: Pricing, { market: { demandMw, units } }: PricingInput): string | undefined {
  const fault = pricesFault(pricing, demandMw.length);
  if (fault) return fault;
  const { revenues } = pricing;
  if (revenues) {
    if (revenues.length !== units.length) return `one revenue for each of the ${units.length} units`;
    for (const [i, { name }] of units.entries()) {
      const fault = revenueFault(revenues[i], demandMw.length);
      if (fault) return `for ${name}, ${fault}`;
    }
  }
  const dualGap = pricing.dualGap ?? 0;
  if (typeof dualGap !== "number" || Number.isNaN(dualGap)) return "dualGap as a number";
  return Array.isArray(pricing.warnings ?? []) ? undefined : "warnings as a list of lines";
}
