import { withinBand, type DeviationRules } from "./deviation.js";
import { dot, type Prices, type Schedule } from "./schedule.js";

/** One unit's revenue as a function of its schedule: the paper's R(p, x). It is data, so a stored day can rebuild it. */
export interface Revenue {
  readonly prices: Prices;
  /** Paid for each period in which the unit is on. Per period, and possibly negative. */
  readonly statusPrices?: readonly number[];
  /** Paid, or owed when negative, whatever the unit does. */
  readonly lumpSum?: number;
  /** Paid only for a schedule within the band. Not negative. It makes the revenue non-linear. */
  readonly withinBand?: number;
}

/** What a revenue function pays for one schedule. */
export interface RevenueParts {
  readonly energy: number;
  readonly reserve: number;
  /** Status prices and lump sums that belong to the pricing rule. */
  readonly transfer: number;
}

/** A unit's place in the day's settlement, as far as its revenue depends on it. */
export interface RevenueContext {
  readonly revenue: Revenue;
  readonly dispatch: Schedule;
  readonly rules: DeviationRules;
}

/** Whether all that the unit gets for its dispatch is a sum that it loses by leaving the band. */
export function isPaidAsBid({ withinBand, prices }: Revenue): boolean {
  return Boolean(withinBand) && [...prices.energy, ...prices.reserve].every((price) => price === 0);
}

export function revenueParts(
  { revenue, dispatch, rules }: RevenueContext,
  schedule: Schedule,
  hours: number,
): RevenueParts {
  return {
    energy: hours * dot(revenue.prices.energy, schedule.outputMw),
    reserve: hours * dot(revenue.prices.reserve, schedule.reserveMw),
    transfer:
      (revenue.statusPrices ? dot(revenue.statusPrices, schedule.on) : 0) +
      (revenue.lumpSum ?? 0) +
      (revenue.withinBand && withinBand(rules, dispatch, schedule) ? revenue.withinBand : 0),
  };
}

export function revenueAt(context: RevenueContext, schedule: Schedule, hours: number): number {
  const { energy, reserve, transfer } = revenueParts(context, schedule, hours);
  return energy + reserve + transfer;
}
