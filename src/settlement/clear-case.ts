import { InputError } from "../base/input-error.js";
import { findPlugin, pluginOptions } from "../base/plugin.js";
import { clearMarket } from "../clearing/clear.js";
import type { ClearingStep, SearchProgress } from "../clearing/search/goal.js";
import { NO_DEVIATION_RULES } from "../market/deviation.js";
import type { Market } from "../market/market.js";
import type { Schedule } from "../market/schedule.js";
import { positions } from "../payments/position.js";
import { applyRule, pricingInput } from "../pricing/rule.js";
import { pricingRules } from "../pricing/table.js";
import { settingsSchema } from "../scenario/settings.js";
import { loadSolver } from "../solver/highs.js";
import { pricedDispatch, unitMeasures, type PricedDispatch, type UnitMeasures } from "./priced-dispatch.js";

export interface ClearCaseOptions {
  /** The widest relative gap to accept; 0 asks for a proven optimum. */
  readonly gap?: number;
  /** Pricing rules, by name or module path. */
  readonly pricing?: readonly string[];
  /** Told of each step of clearing, and then of each rule, as it begins, and of the gap so far. */
  readonly onStep?: (step: ClearingStep | `price ${string}`, gap?: number, progress?: SearchProgress) => void;
}

export interface ClearedCase {
  readonly cost: number;
  readonly lowerBound: number;
  readonly gap: number;
  /** The value of the bids that are served, and that less the cost. */
  readonly bidValue: number;
  readonly welfare: number;
  readonly schedules: Readonly<Record<string, Schedule>>;
  readonly pricing: Readonly<
    Record<string, PricedDispatch & { readonly units: Readonly<Record<string, UnitMeasures>> }>
  >;
}

/** Clears one horizon with no scarcity allowed, and prices that one dispatch under each rule. */
export async function clearCase(
  market: Market,
  { gap: wanted, pricing = ["marginal"], onStep }: ClearCaseOptions = {},
): Promise<ClearedCase> {
  const parsed = settingsSchema.shape.gap.safeParse(wanted);
  if (!parsed.success)
    throw new InputError({
      place: "gap",
      message: `${wanted} is not allowed`,
      remedy: "Give a share from 0 to below 1.",
    });
  const rules = await Promise.all(pricing.map((name) => findPlugin(pricingRules, name)));
  await loadSolver();
  const clearing = clearMarket(
    market,
    { gap: parsed.data },
    onStep && ((step, progress) => onStep(step, progress?.gap, progress)),
  );
  const input = pricingInput(market, clearing, market.demandMw.length, NO_DEVIATION_RULES);
  const byName = <Value>(values: readonly Value[]): Record<string, Value> =>
    Object.fromEntries(values.map((value, i) => [market.units[i].name, value]));
  const priced = rules.map((rule, k) => {
    onStep?.(`price ${rule.name}`);
    const result = applyRule(rule, input, pluginOptions(rule, {}, "pricing"));
    const places = positions(input, result);
    return [pricing[k], { ...pricedDispatch(input, result, places), units: byName(places.map(unitMeasures)) }] as const;
  });
  const { cost, lowerBound, gap, bidValue, schedules } = clearing;
  return {
    cost,
    lowerBound,
    gap,
    bidValue,
    welfare: bidValue - cost,
    schedules: byName(schedules),
    pricing: Object.fromEntries(priced),
  };
}
