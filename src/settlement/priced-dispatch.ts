import { networkRent, requirementValue } from "../clearing/coupling/rent.js";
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

/** The network as a participant. Its most rent is null where prices differ across a path with no limit. */
export interface NetworkMeasures {
  readonly rent: number;
  readonly maxRent: number | null;
  /** The shortfall of financial transmission rights. Nobody is paid it. */
  readonly lostOpportunity: number | null;
}

/** What one pricing rule makes of one dispatch. */
export interface PricedDispatch {
  readonly prices: Prices;
  /** The Lagrangian value at the prices; null for a rule that pays more than prices, or where rent has no bound. */
  readonly dualValue: number | null;
  /** How far an iterating rule stopped from its optimum, in money; otherwise null. */
  readonly dualGap: number | null;
  /** The units' sum, without the network's. */
  readonly lostOpportunity: number;
  readonly makeWhole: number;
  readonly localLostOpportunity: number;
  readonly network?: NetworkMeasures;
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

function bounded(amount: number): number | null {
  return Number.isFinite(amount) ? amount : null;
}

export function pricedDispatch(
  { market, flows }: PricingInput,
  pricing: Pricing,
  places: readonly Position[],
): PricedDispatch {
  const total = (measure: keyof UnitMeasures): number => sum(places.map((place) => place[measure]));
  const rent = flows && networkRent(market, pricing.prices, flows);
  return {
    prices: pricing.prices,
    dualValue: pricing.revenues ? null : bounded(requirementValue(market, pricing.prices) - total("maxProfit")),
    dualGap: pricing.dualGap ?? null,
    lostOpportunity: total("lostOpportunity"),
    makeWhole: total("makeWhole"),
    localLostOpportunity: total("localLostOpportunity"),
    ...(rent && {
      network: { ...rent, maxRent: bounded(rent.maxRent), lostOpportunity: bounded(rent.lostOpportunity) },
    }),
    warnings: pricing.warnings ?? [],
  };
}
