// Small random markets whose sizes and costs span many orders of magnitude.
import { mapSeries } from "../../src/market/unit.js";
import { payments } from "../../src/payments/table.js";
import { pricingRules } from "../../src/pricing/table.js";
import { incompatibility } from "../../src/simulation/design.js";
import { scenarioOf } from "../support/runs.js";
import { randomStore } from "../support/stores.js";
import { bid, dice, randomUnit, renewable } from "../support/units.js";

export const DESIGNS = pricingRules.entries.flatMap((rule) =>
  payments.entries
    .filter((payment) => !incompatibility(rule, payment))
    .map((payment) => ({ pricing: rule.name, payment: payment.name })),
);

/** The unit with every quantity multiplied by `size`, and every price by `price`. */
function scaled(unit, size, price) {
  const limits = ["minMw", "maxMw", "rampUpMw", "rampDownMw", "startupLimitMw", "shutdownLimitMw"];
  return {
    ...unit,
    ...Object.fromEntries(limits.map((field) => [field, unit[field] * size])),
    costCurve: unit.costCurve.map(({ mw, costPerHour }) => ({
      mw: mw * size,
      costPerHour: costPerHour * size * price,
    })),
    startCosts: unit.startCosts.map((start) => ({ ...start, cost: start.cost * size * price })),
    initial: { ...unit.initial, outputMw: unit.initial.outputMw * size },
    ...(unit.availableMw && { availableMw: unit.availableMw.map((mw) => mw * size) }),
    ...(unit.adderPerMwh && { adderPerMwh: unit.adderPerMwh.map((adder) => adder * price) }),
  };
}

function scaledStore(unit, size, price) {
  const sizes = ["maxChargeMw", "maxDischargeMw", "capacityMwh", "openingMwh", "endMinimumMwh"];
  return {
    ...mapSeries(unit, (series) => series.map((mw) => mw * size)),
    ...Object.fromEntries(sizes.map((field) => [field, unit[field] * size])),
    dischargeCostPerMwh: unit.dischargeCostPerMwh * price,
  };
}

/** Units of about 0.1 MW to 300,000 MW, at about 0.02 to 100,000 per MWh. The seed also picks the design, in turn. */
export function scaledMarket(seed) {
  const roll = dice(seed);
  const power = (low, high) => 10 ** (roll.int(100 * low, 100 * high) / 100);
  const pick = (items) => items[roll.int(0, items.length - 1)];
  const [periods, periodHours] = [roll.int(1, 5), pick([1, 1, 0.5, 0.25, 1 / 12])];
  const [size, price, spread] = [power(-1, 3), power(-2, 2.5), pick([0, 0.5, 1])];
  const units = Array.from({ length: roll.int(1, 4) }, (_, i) =>
    scaled(
      randomUnit(roll, periods, { name: `U${i}`, owner: `U${i}`, periodHours }),
      size * power(-spread, spread),
      price * power(-spread, spread),
    ),
  );
  const capacity = units.reduce((total, { maxMw }) => total + maxMw, 0);
  const shares = (low, high) => roll.series(periods, low, high).map((percent) => (capacity * percent) / 100);
  if (roll.chance(0.3)) units.push(renewable(shares(0, 50), { periodHours }));
  if (roll.chance(0.2)) units.push(bid(shares(1, 20), 30 * price, { periodHours, divisible: roll.chance(0.5) }));
  if (roll.chance(0.3)) units.push(scaledStore(randomStore(roll, periods, { periodHours }), size, price));
  const settings = {
    ...DESIGNS[seed % DESIGNS.length],
    periods,
    gap: 0.001,
    strategy: pick(["rational", "look-ahead", "drift"]),
    bandMw: pick([0, size]),
    underChargePerMwh: pick([0, 0, price]),
    rulebook: pick(["paper", "paper", "operator"]),
  };
  return scenarioOf(units, shares(10, roll.chance(0.3) ? 120 : 70), settings, shares(0, pick([0, 10])));
}
