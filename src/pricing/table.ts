import type { PluginTable } from "../base/plugin.js";
import { ruleNamesFor } from "../scenario/rule-names.js";
import { averageCost } from "./average-cost.js";
import { averageIncremental } from "./average-incremental.js";
import { convexHull } from "./convex-hull.js";
import { fastStart } from "./fast-start.js";
import { ip } from "./ip.js";
import { join } from "./join.js";
import { marginal } from "./marginal.js";
import { minMakeWhole } from "./min-make-whole.js";
import { payAsBid } from "./pay-as-bid.js";
import { relaxedOnline } from "./relaxed-online.js";
import { relaxed } from "./relaxed.js";
import type { PricingRule } from "./contract.js";
import { zeroSum } from "./zero-sum.js";

export const pricingRules: PluginTable<PricingRule> = {
  kind: "pricing rule",
  method: "price",
  otherNames: ruleNamesFor,
  entries: [
    marginal,
    convexHull,
    ip,
    relaxed,
    relaxedOnline,
    fastStart,
    averageIncremental,
    minMakeWhole,
    averageCost,
    join,
    zeroSum,
    payAsBid,
  ],
};
