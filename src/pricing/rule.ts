// Running a pricing rule on a dispatch.
import type { Dispatched } from "../clearing/dispatched.js";
import type { HullPrices } from "../clearing/hull/dual.js";
import { hullPricesOf, marginalPricesOf } from "../clearing/redispatch.js";
import type { DeviationRules } from "../market/deviation.js";
import {
  firstOfEach,
  firstScarcity,
  isScarce,
  sliceMarket,
  type Market,
  type ScarcityPrices,
} from "../market/market.js";
import { firstPeriods, type Prices, type Schedule } from "../market/schedule.js";
import { endingAs } from "../resources/kinds.js";
import type { Pricing, PricingInput, PricingRule } from "./contract.js";
import { applyOwnRule } from "./own-rule.js";
import { checkResult } from "./result-fault.js";
import { pricingRules } from "./table.js";

export type { Pricing, PricingInput, PricingRule };

function settledMarket(cleared: Market, schedules: readonly Schedule[], periods: number): Market {
  const market = sliceMarket(cleared, 0, periods);
  return { ...market, units: market.units.map((unit, i) => endingAs(unit, schedules[i])) };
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
  const schedules = whole ? clearing.schedules : clearing.schedules.map((schedule) => firstPeriods(schedule, periods));
  const market = whole ? cleared : settledMarket(cleared, schedules, periods);
  const scarcity = firstScarcity(clearing.scarcity, periods);
  const scarcityPrices = isScarce(scarcity) ? allowed : undefined;
  let marginal = whole ? clearing.marginalPrices : undefined;
  let hull = whole && !clearing.hull?.rough ? clearing.hull : undefined;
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
  if (!pricingRules.entries.includes(rule)) return applyOwnRule(rule, input, options);
  return checkResult(rule.name, rule.price(input, options), input);
}
