// What a pricing rule is given, and what it returns.
import type { Plugin } from "../base/plugin.js";
import type { HullPrices } from "../clearing/hull/dual.js";
import type { DeviationRules } from "../market/deviation.js";
import type { Flows, Market, Scarcity, ScarcityPrices } from "../market/market.js";
import type { Revenue } from "../market/revenue.js";
import type { Prices, Schedule } from "../market/schedule.js";

/** One dispatch to price, over the settled periods alone. */
export interface PricingInput {
  /** The offers. */
  readonly market: Market;
  readonly schedules: readonly Schedule[];
  readonly scarcity: Scarcity;
  /** Present on a network. */
  readonly flows?: Flows;
  /** Present only when the dispatch used scarcity, which a rule's own LP must then allow too. */
  readonly scarcityPrices?: ScarcityPrices;
  readonly rules: DeviationRules;
  marginalPrices(): Prices;
  hullPrices(): HullPrices;
}

export interface Pricing {
  readonly prices: Prices;
  /** One for each unit, from a rule that pays more than price times quantity. */
  readonly revenues?: readonly Revenue[];
  /** From a rule that iterates: how far from its optimum it stopped, in money. */
  readonly dualGap?: number;
  readonly warnings?: readonly string[];
}

export interface PricingRule<Options = unknown> extends Plugin<Options> {
  /** Set by a rule whose revenue is not linear in the schedule. Some amendments cannot be built on it. */
  readonly nonlinear?: boolean;
  price(input: PricingInput, options: Options): Pricing;
}
