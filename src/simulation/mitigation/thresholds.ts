import type { Settings } from "../../scenario/settings.js";

/** No threshold on a price is below this, or any rise from a cost near 0 would fail. */
const LEAST_PER_MWH = 5;

/** Whether a value is above its limit by more than rounding, so that an offer exactly at a threshold passes. */
export function exceeds(value: number, limit: number): boolean {
  return value > limit + 1e-6 + 1e-9 * Math.abs(limit);
}

function priceThreshold(price: number, mostPerMwh: number, share: number): number {
  return Math.max(LEAST_PER_MWH, Math.min(mostPerMwh, share * Math.abs(price)));
}

/** The highest energy price that passes the conduct test. */
export function highestEnergyPrice(reference: number, settings: Settings): number {
  return reference + priceThreshold(reference, settings.conductEnergyPerMwh, settings.conductEnergyShare);
}

/** The highest start or no-load cost that passes. */
export function highestFixedCost(reference: number, settings: Settings): number {
  return reference + settings.conductFixedShare * Math.abs(reference);
}

/** The most that an owner with this capacity may withhold. */
export function mostWithheldMw(capacityMw: number, settings: Settings): number {
  return Math.min(settings.conductWithheldMw, settings.conductWithheldShare * capacityMw);
}

/** Whether the references lower a price enough to stand. */
export function hasPriceImpact(asOffered: number, mitigated: number, settings: Settings): boolean {
  return exceeds(
    asOffered - mitigated,
    priceThreshold(asOffered, settings.impactPricePerMwh, settings.impactPriceShare),
  );
}
