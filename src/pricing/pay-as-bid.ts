import { scheduleCost } from "../market/check.js";
import type { Revenue } from "../market/revenue.js";
import { zeros } from "../market/schedule.js";
import type { PricingRule } from "./contract.js";

export const payAsBid: PricingRule = {
  name: "pay-as-bid",
  summary: "No uniform price: each unit gets the offered cost of its dispatch",
  nonlinear: true,
  price({ market, schedules }) {
    const prices = { energy: zeros(market.demandMw.length), reserve: zeros(market.demandMw.length) };
    const revenues = market.units.map((unit, i): Revenue => {
      // Neither a bid nor a unit that offered to pay may escape its bill by leaving the band.
      if (unit.kind === "bid") return { prices: { ...prices, energy: [...unit.valuePerMwh] } };
      const cost = scheduleCost(unit, schedules[i]);
      return cost > 0 ? { prices, withinBand: cost } : { prices, lumpSum: cost };
    });
    return { prices, revenues };
  },
};
