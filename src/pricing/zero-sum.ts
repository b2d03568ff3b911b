// After Liberopoulos and Andrianesis (2016).
import { pricesAt, sum } from "../market/schedule.js";
import { TOLERANCE_MONEY, TOLERANCE_MW } from "../market/tolerances.js";
import { produces } from "../resources/kinds.js";
import { lossesAt } from "./losses.js";
import { raised } from "./raised.js";
import type { PricingRule } from "./contract.js";

export const zeroSum: PricingRule = {
  name: "zero-sum",
  summary: "Marginal prices plus an adder, which transfers move to the units with a loss",
  nonlinear: true,
  price(input) {
    const { market, schedules } = input;
    const marginal = input.marginalPrices();
    const losses = lossesAt(input, marginal).map((loss) => (loss > TOLERANCE_MONEY ? loss : 0));
    // A bid pays the adder as all load does, and has nothing to hand back. A store counts its net energy.
    const producedMwh = schedules.map(({ outputMw }, i) =>
      produces(market.units[i]) ? sum(outputMw) * market.periodHours : 0,
    );
    if (sum(producedMwh) <= TOLERANCE_MW) {
      const warnings = sum(losses) > 0 ? ["zero-sum has no energy to spread the losses over, so they stay."] : [];
      return {
        prices: marginal,
        revenues: market.units.map((unit) => ({ prices: pricesAt(marginal, unit) })),
        warnings,
      };
    }
    const adder = sum(losses) / sum(producedMwh);
    const prices = raised(
      market,
      marginal,
      marginal.energy.map(() => adder),
    );
    const revenues = losses.map((loss, i) => {
      const transfer = loss - adder * producedMwh[i];
      const own = pricesAt(prices, market.units[i]);
      return transfer > 0 ? { prices: own, withinBand: transfer } : { prices: own, lumpSum: transfer };
    });
    return { prices, revenues };
  },
};
