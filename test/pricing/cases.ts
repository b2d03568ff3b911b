import { clearMarket } from "../../src/clearing/clear.js";
import { NO_DEVIATION_RULES } from "../../src/market/deviation.js";
import { builtIn } from "../../src/base/plugin.js";
import { applyRule, pricingInput } from "../../src/pricing/rule.js";
import { pricingRules } from "../../src/pricing/table.js";
import { positions } from "../../src/payments/position.js";
import { pricedDispatch } from "../../src/settlement/priced-dispatch.js";
import { bid, market, randomUnit, renewable, thermal } from "../support/units.js";

export const RULES = pricingRules.entries.map(({ name }) => name);

export const SCARCITY = { unservedPerMwh: 10_000, spillPerMwh: 10_000, shortReservePerMwh: 1_000 };

export function cleared(offers, periods = offers.demandMw.length, gap = 0) {
  const clearing = clearMarket(offers, { gap, scarcityPrices: SCARCITY });
  return pricingInput(offers, clearing, periods, NO_DEVIATION_RULES, SCARCITY);
}

export function priced(input, rule) {
  const pricing = applyRule(builtIn(pricingRules, rule), input, {});
  const places = positions(input, pricing);
  return { ...pricedDispatch(input, pricing, places), revenues: pricing.revenues, places };
}

export const twoSuppliers = (periodHours = 1) =>
  market(
    [
      thermal({ name: "S1", maxMw: 30, price: 10, periodHours }),
      thermal({ name: "S2", minMw: 90, maxMw: 100, price: 20, noLoad: 1000, periodHours }),
    ],
    [110],
  );

export const threePeriods = (periodHours = 1) =>
  market(
    [
      thermal({ name: "G1", minMw: 2, maxMw: 15, price: 5, noLoad: 8, minUpPeriods: 3, periodHours }),
      thermal({ name: "G2", minMw: 10, maxMw: 20, price: 3, noLoad: 10, periodHours }),
    ],
    [7, 12, 22],
  );

/** With outages, ramps and start costs, and some of the time wind, bids, reserve, short periods and scarcity. */
export function randomMarket(roll, periods = 4) {
  const periodHours = roll.chance(0.3) ? 0.25 : 1;
  const units = ["A", "B", "C", "D"].map((name) => randomUnit(roll, periods, { name, periodHours }));
  const capacity = units.reduce((mw, unit) => mw + unit.maxMw, 0);
  if (roll.chance(0.8)) units.push(thermal({ name: "P", maxMw: 150, minMw: 1, price: 70, noLoad: 40, periodHours }));
  if (roll.chance(0.5)) units.push(renewable(roll.series(periods, 0, 30), { periodHours }));
  if (roll.chance(0.4))
    units.push(bid(roll.series(periods, 1, 20), roll.int(10, 90), { periodHours, divisible: roll.chance(0.5) }));
  const demandMw = roll.series(periods, Math.round(0.5 * capacity), Math.round(0.8 * capacity));
  return market(units, demandMw, roll.series(periods, 0, roll.chance(0.5) ? 12 : 0));
}
