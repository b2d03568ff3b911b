import type { PluginTable } from "../market/plugin.js";
import { hull } from "./hull.js";
import { indicator } from "./indicator.js";
import { lostOpportunity, makeWhole } from "./lump-sum.js";
import { none } from "./none.js";
import type { Payment } from "./payment.js";

export const payments: PluginTable<Payment> = {
  kind: "payment",
  method: "publish",
  entries: [none, makeWhole, lostOpportunity, indicator, hull],
};
