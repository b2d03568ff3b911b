// Option A* of Stevens, O'Neill and Papavasiliou (2025).
import { Linear } from "../solver/linear.js";
import { hugePriceWarnings } from "./huge-prices.js";
import { relaxationPrices, type Restriction } from "./relaxation.js";
import { keepOff } from "./relaxed-online.js";
import type { PricingRule } from "./contract.js";

/** The room above each cleared output. Without any, no unit could give way to another and the duals would be arbitrary. */
const ROOM_MW = 0.001;

/** Lets a unit do a fraction of what it was cleared for, and hardly anything else. */
const scaleDown: Restriction = {
  status: keepOff.status,
  rows(program, { status, start, stop, output }, cleared, { initial, produces }) {
    cleared.on.forEach((on, t) => {
      if (on) program.atMost(output[t].with(Linear.of(status[t], -cleared.outputMw[t])), ROOM_MW);
      // A block of load that could shrink would take the producers that serve it along, and leave their costs unpriced.
      if (on && !produces) program.lower[status[t]] = 1;
      const wasOn = t === 0 ? initial.on : cleared.on[t - 1];
      if (!on || wasOn) program.upper[start[t]] = 0;
      if (t > 0 && (on || !wasOn)) program.upper[stop[t]] = 0;
    });
  },
};

export const averageIncremental: PricingRule = {
  name: "average-incremental",
  summary: "Prices that cover the avoidable cost of every cleared unit",
  price(input) {
    const prices = relaxationPrices(input, "average-incremental", scaleDown);
    return { prices, warnings: hugePriceWarnings("average-incremental", input, prices) };
  },
};
