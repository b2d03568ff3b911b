import type { Plugin } from "../base/plugin.js";
import type { Dispatched } from "../clearing/dispatched.js";
import type { HullPrices } from "../clearing/hull/dual.js";
import { hullPricesOf, marginalPricesOf } from "../clearing/redispatch.js";
import type { DeviationRules } from "../market/deviation.js";
import {
  firstOfEach,
  firstScarcity,
  isScarce,
  sliceMarket,
  type Flows,
  type Market,
  type Scarcity,
  type ScarcityPrices,
} from "../market/market.js";
import type { Revenue } from "../market/revenue.js";
import { firstPeriods, type Prices, type Schedule } from "../market/schedule.js";
import { resultFault } from "./result-fault.js";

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

/** The first `periods` of a cleared market. Where a look-ahead is cut off, the clearing's own prices no longer apply. */
export function pricingInput(
  cleared: Market,
  clearing: Dispatched & { readonly hull?: HullPrices },
  periods: number,
  rules: DeviationRules,
  allowed?: ScarcityPrices,
): PricingInput {
  const whole = periods === cleared.demandMw.length;
  const market = whole ? cleared : sliceMarket(cleared, 0, periods);
  const schedules = whole ? clearing.schedules : clearing.schedules.map((schedule) => firstPeriods(schedule, periods));
  const scarcity = firstScarcity(clearing.scarcity, periods);
  const scarcityPrices = isScarce(scarcity) ? allowed : undefined;
  let marginal = whole ? clearing.marginalPrices : undefined;
  let hull = whole ? clearing.hull : undefined;
  const marginalAgain = (): Prices => marginalPricesOf(market, schedules, scarcityPrices, clearing.marginalPrices);
  const hullAgain = (): HullPrices => hullPricesOf(market, allowed, clearing.hull?.prices ?? clearing.marginalPrices);
  return {
    market,
    schedules,
    scarcity,
    ...(clearing.flows && { flows: firstOfEach(clearing.flows, periods) }),
    scarcityPrices,
    rules,
    marginalPrices: () => (marginal ??= marginalAgain()),
    hullPrices: () => (hull ??= hullAgain()),
  };
}

/** Runs a rule, and refuses a result that could not be settled. A user's rule gets the same check as ours. */
export function applyRule<Options>(rule: PricingRule<Options>, input: PricingInput, options: Options): Pricing {
  const pricing = rule.price(input, options);
  const fault = resultFault(pricing, input);
  if (fault) throw new Error(`The pricing rule "${rule.name}" must return ${fault}.`);
  return pricing;
}
