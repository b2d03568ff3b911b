// After Liberopoulos and Andrianesis (2016).
import { sum } from "../market/schedule.js";
import { TOLERANCE_MONEY, TOLERANCE_MW } from "../market/tolerances.js";
import { lossesAt } from "./losses.js";
import type { PricingRule } from "./rule.js";

export const zeroSum: PricingRule = {
  name: "zero-sum",
  summary: "Marginal prices plus an adder, which transfers move to the units with a loss",
  nonlinear: true,
  price(input) {
    const { market, schedules } = input;
    const marginal = input.marginalPrices();
    const losses = lossesAt(input, marginal).map((loss) => (loss > TOLERANCE_MONEY ? loss : 0));
    // A bid pays the adder as all load does, and has nothing to hand back.
    const producedMwh = schedules.map(({ outputMw }) => Math.max(0, sum(outputMw)) * market.periodHours);
    if (sum(producedMwh) <= TOLERANCE_MW) {
      const warnings = sum(losses) > 0 ? ["zero-sum has no energy to spread the losses over, so they stay."] : [];
      return { prices: marginal, revenues: losses.map(() => ({ prices: marginal })), warnings };
    }
    const adder = sum(losses) / sum(producedMwh);
    const prices = { energy: marginal.energy.map((price) => price + adder), reserve: marginal.reserve };
    const revenues = losses.map((loss, i) => {
      const transfer = loss - adder * producedMwh[i];
      return transfer > 0 ? { prices, withinBand: transfer } : { prices, lumpSum: transfer };
    });
    return { prices, revenues };
  },
};
