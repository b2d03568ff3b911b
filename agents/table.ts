import type { PluginTable } from "../src/market/plugin.js";
import { follow } from "./follow.js";
import { rational } from "./rational.js";
import type { Strategy } from "./strategy.js";

export const strategies: PluginTable<Strategy> = { kind: "strategy", method: "decide", entries: [follow, rational] };
