import { requirementValue } from "../clearing/coupling/rent.js";
import { sum, type Prices } from "../market/schedule.js";
import type { Position } from "../payments/position.js";
import type { Pricing, PricingInput } from "../pricing/rule.js";

export interface UnitMeasures {
  readonly profit: number;
  readonly maxProfit: number;
  readonly lostOpportunity: number;
  readonly makeWhole: number;
  readonly localLostOpportunity: number;
}

/** What one pricing rule makes of one dispatch. */
export interface PricedDispatch {
  readonly prices: Prices;
  /** The Lagrangian value at the prices; null for a rule that pays more than prices. */
  readonly dualValue: number | null;
  /** How far an iterating rule stopped from its optimum, in money; otherwise null. */
  readonly dualGap: number | null;
  readonly lostOpportunity: number;
  readonly makeWhole: number;
  readonly localLostOpportunity: number;
  readonly warnings: readonly string[];
}

export function unitMeasures({
  profit,
  maxProfit,
  lostOpportunity,
  makeWhole,
  localLostOpportunity,
}: UnitMeasures): UnitMeasures {
  return { profit, maxProfit, lostOpportunity, makeWhole, localLostOpportunity };
}

export function pricedDispatch(
  { market }: PricingInput,
  pricing: Pricing,
  places: readonly Position[],
): PricedDispatch {
  const total = (measure: keyof UnitMeasures): number => sum(places.map((place) => place[measure]));
  return {
    prices: pricing.prices,
    dualValue: pricing.revenues ? null : requirementValue(market, pricing.prices) - total("maxProfit"),
    dualGap: pricing.dualGap ?? null,
    lostOpportunity: total("lostOpportunity"),
    makeWhole: total("makeWhole"),
    localLostOpportunity: total("localLostOpportunity"),
    warnings: pricing.warnings ?? [],
  };
}
