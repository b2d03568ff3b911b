import type { PluginTable } from "../market/plugin.js";
import { convexHull } from "./convex-hull.js";
import { marginal } from "./marginal.js";
import type { PricingRule } from "./rule.js";

export const pricingRules: PluginTable<PricingRule> = {
  kind: "pricing rule",
  method: "price",
  entries: [marginal, convexHull],
};
