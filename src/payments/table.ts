import type { PluginTable } from "../base/plugin.js";
import { allCommitments } from "./all-commitments.js";
import { cappedBand } from "./capped-band.js";
import { commitment } from "./commitment.js";
import { constantProfit } from "./constant-profit.js";
import { hull } from "./hull.js";
import { indicator } from "./indicator.js";
import { linear } from "./linear.js";
import { lostOpportunity, makeWhole } from "./lump-sum.js";
import { none } from "./none.js";
import { outputHull } from "./output-hull.js";
import type { Payment } from "./payment.js";

export const payments: PluginTable<Payment> = {
  kind: "payment",
  method: "publish",
  entries: [
    none,
    makeWhole,
    lostOpportunity,
    indicator,
    cappedBand,
    constantProfit,
    hull,
    outputHull,
    commitment,
    allCommitments,
    linear,
  ],
};
