import { InputError } from "../base/input-error.js";
import { findPlugin, pluginOptions } from "../base/plugin.js";
import { clearMarket, type ClearingOptions } from "../clearing/clear.js";
import type { ClearingStep, SearchProgress } from "../clearing/search/goal.js";
import { NO_DEVIATION_RULES } from "../market/deviation.js";
import type { Flows, Market } from "../market/market.js";
import type { Schedule } from "../market/schedule.js";
import { positions } from "../payments/position.js";
import { applyRule, pricingInput } from "../pricing/rule.js";
import { pricingRules } from "../pricing/table.js";
import { levelsMwh } from "../resources/kinds.js";
import { parseOrThrow, pathText } from "../scenario/problems.js";
import { parseMarket } from "../scenario/readers/market-json.js";
import { DEFAULT_TARGET_GAP, settingsSchema } from "../scenario/settings.js";
import { loadSolver } from "../solver/highs.js";
import { pricedDispatch, unitMeasures, type PricedDispatch, type UnitMeasures } from "./priced-dispatch.js";

export interface ClearCaseOptions {
  /** The widest relative gap to accept; 0 asks for a proven optimum. */
  readonly gap?: number;
  /** A tighter gap to aim for within a limit on work. Where no `gap` is given, it is 0.0001. */
  readonly targetGap?: number;
  /** Above 0, steers the search to another dispatch within the gap. */
  readonly variant?: number;
  /** Pricing rules, by name or module path. */
  readonly pricing?: readonly string[];
  /** For each of those rules that takes options. */
  readonly pricingOptions?: object;
  /** Told of each step of clearing, and then of each rule, as it begins, and of the gap so far. */
  readonly onStep?: (step: ClearingStep | `price ${string}`, gap?: number, progress?: SearchProgress) => void;
}

export interface ClearedCase {
  readonly cost: number;
  readonly lowerBound: number;
  readonly gap: number;
  /** Present where a limit on work stopped the search short of the gap that it aimed for. */
  readonly limited?: boolean;
  /** The value of the bids that are served, and that less the cost. */
  readonly bidValue: number;
  readonly welfare: number;
  /** A store's has its level after each period. */
  readonly schedules: Readonly<Record<string, Schedule & { levelMwh?: number[] }>>;
  /** On a network: for each line and link, positive from its `from` to its `to`. */
  readonly flows?: Flows;
  readonly pricing: Readonly<
    Record<string, PricedDispatch & { readonly units: Readonly<Record<string, UnitMeasures>> }>
  >;
}

function clearingOptions({ gap, targetGap, variant }: ClearCaseOptions): ClearingOptions {
  const schema = settingsSchema.pick({ gap: true, targetGap: true, variant: true });
  const given = { gap, targetGap: targetGap ?? (gap === undefined ? DEFAULT_TARGET_GAP : undefined), variant };
  return parseOrThrow(schema, given, (path) => ({ place: pathText(path) }));
}

/** Clears one horizon with no scarcity allowed, and prices that one dispatch under each rule. */
export async function clearCase(given: Market, options: ClearCaseOptions = {}): Promise<ClearedCase> {
  const { pricing = ["marginal"], pricingOptions = {}, onStep } = options;
  const [market, search] = [parseMarket(given), clearingOptions(options)];
  if (!Array.isArray(pricing) || !pricing.every((name) => typeof name === "string"))
    throw new InputError({
      place: "pricing",
      message: "is not a list of names",
      remedy: 'Give one, such as ["marginal"].',
    });
  const rules = await Promise.all(pricing.map((name) => findPlugin(pricingRules, name)));
  // Options that no rule takes are refused by the first.
  const noneTakes = rules.every((rule) => !rule.options);
  const own = rules.map((rule) =>
    pluginOptions(rule, rule.options || noneTakes ? pricingOptions : {}, "pricingOptions"),
  );
  await loadSolver();
  const clearing = clearMarket(market, search, onStep && ((step, progress) => onStep(step, progress?.gap, progress)));
  const input = pricingInput(market, clearing, market.demandMw.length, NO_DEVIATION_RULES);
  const byName = <Value>(values: readonly Value[]): Record<string, Value> =>
    Object.fromEntries(values.map((value, i) => [market.units[i].name, value]));
  const priced = rules.map((rule, k) => {
    onStep?.(`price ${rule.name}`);
    const result = applyRule(rule, input, own[k]);
    const places = positions(input, result);
    const figures = { ...pricedDispatch(input, result, places), units: byName(places.map(unitMeasures)) };
    // Rules share the clearing's prices, and no two results may.
    return [pricing[k], structuredClone(figures)] as const;
  });
  const { cost, lowerBound, gap, limited, bidValue, schedules, flows } = clearing;
  const withLevels = schedules.map((schedule, i) => {
    const levelMwh = levelsMwh(market.units[i], schedule);
    return structuredClone({ ...schedule, ...(levelMwh && { levelMwh }) });
  });
  return {
    cost,
    lowerBound,
    gap,
    ...(limited && { limited }),
    bidValue,
    welfare: bidValue - cost,
    schedules: byName(withLevels),
    ...(flows && { flows: structuredClone(flows) }),
    pricing: Object.fromEntries(priced),
  };
}
