import type { PluginTable } from "../src/base/plugin.js";
import { attack } from "./attack.js";
import { drift } from "./drift.js";
import { follow } from "./follow.js";
import { learner } from "./learner.js";
import { lookAhead } from "./look-ahead.js";
import { noisy } from "./noisy.js";
import { portfolio } from "./portfolio.js";
import { rational } from "./rational.js";
import type { Strategy } from "./strategy.js";

export const strategies: PluginTable<Strategy> = {
  kind: "strategy",
  method: "decide",
  entries: [follow, rational, noisy, drift, lookAhead, learner, portfolio, attack],
};
