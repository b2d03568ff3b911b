import { beforeAll, expect, test } from "vitest";
import { builtIn } from "../../src/base/plugin.js";
import { fastStart } from "../../src/pricing/fast-start.js";
import { pricingRules } from "../../src/pricing/table.js";
import { settingsSchema } from "../../src/scenario/settings.js";
import { loadSolver } from "../../src/solver/highs.js";
import { store } from "../support/stores.js";
import { bid, market, thermal } from "../support/units.js";
import { cleared, priced, RULES, threePeriods, twoSuppliers } from "./cases.js";

beforeAll(loadSolver);

const near = (values, digits = 3) => values.map((value) => expect.closeTo(value, digits));

// The price, then each supplier's lost opportunity and make-whole, worked out from the definitions.
const TWO_SUPPLIERS = {
  marginal: [10, [0, 1900], [0, 1900]],
  "convex-hull": [30, [200, 100], [0, 100]],
  ip: [10, [0, 0], [0, 0]],
  relaxed: [30, [200, 100], [0, 100]],
  "relaxed-online": [30, [200, 100], [0, 100]],
  "fast-start": [30, [200, 100], [0, 100]],
  join: [30, [200, 100], [0, 100]],
  "average-incremental": [280 / 9, [1900 / 9, 1000 / 9], [0, 0]],
  "min-make-whole": [280 / 9, [1900 / 9, 1000 / 9], [0, 0]],
  "average-cost": [280 / 9, [1900 / 9, 1000 / 9], [0, 0]],
  "zero-sum": [300 / 11, [1900 / 11, 0], [0, 0]],
  "pay-as-bid": [0, [0, 0], [0, 0]],
};

test.each(RULES)("two suppliers under %s, in hours and in quarter hours", (rule) => {
  const [price, lost, makeWhole] = TWO_SUPPLIERS[rule];
  for (const hours of [1, 0.25]) {
    const { prices, places, warnings, dualValue } = priced(cleared(twoSuppliers(hours)), rule);
    expect(prices.energy).toEqual(near([price], 5));
    expect(places.map((place) => place.lostOpportunity / hours)).toEqual(near(lost));
    expect(places.map((place) => place.makeWhole / hours)).toEqual(near(makeWhole));
    expect(dualValue === null).toBe(["ip", "zero-sum", "pay-as-bid"].includes(rule));
    expect(warnings).toEqual([]);
  }
});

test("ip pays the dear supplier just its loss, and the other nothing", () => {
  expect(priced(cleared(twoSuppliers()), "ip").revenues.map(({ statusPrices }) => statusPrices)).toEqual([
    undefined,
    near([1900]),
  ]);
});

test.each([
  ["average-cost", [6.143, 9, 9]],
  ["marginal", [5, 0, 3]],
  ["relaxed", [3.5, 3.5, 5.533]],
  ["relaxed-online", [6.8, 3.5, 5]],
  ["average-incremental", [9, 3, 5]],
  ["min-make-whole", [7.974, 4.778, 6.812]],
])("three periods under %s", (rule, energy) => {
  for (const hours of [1, 0.5]) {
    const input = cleared(threePeriods(hours));
    expect(input.schedules.map(({ outputMw }) => outputMw)).toEqual([near([7, 2, 2]), near([0, 10, 20])]);
    expect(priced(input, rule).prices.energy).toEqual(near(energy));
  }
});

test("average-cost spreads each start over its own run", () => {
  const unit = thermal({ minMw: 5, maxMw: 50, price: 10, startCost: 600 });
  const { energy } = priced(cleared(market([unit], [10, 20, 0, 40])), "average-cost").prices;
  expect([energy[0], energy[1], energy[3]]).toEqual(near([30, 30, 25]));
});

test.each(["average-incremental", "min-make-whole", "average-cost"])("%s warns of a huge price, uncapped", (rule) => {
  const units = [thermal({ name: "base", price: 10 }), thermal({ name: "peaker", price: 20, noLoad: 1000 })];
  const { prices, warnings } = priced(cleared(market(units, [100.01])), rule);
  expect(prices.energy[0]).toBeCloseTo(100_020, 1);
  expect(warnings).toEqual([expect.stringContaining("period 1 to 100020.00")]);
});

test("under pay-as-bid a bid pays its own value, and gains nothing by leaving its dispatch", () => {
  const { places } = priced(cleared(market([thermal({ maxMw: 30, price: 10 }), bid([50], 40)], [10])), "pay-as-bid");
  expect(places[1].dispatch.outputMw).toEqual([-20]);
  expect(places.map(({ profit, lostOpportunity }) => [profit, lostOpportunity])).toEqual([near([0, 0]), near([0, 0])]);
});

test("zero-sum says so when there is no energy to carry its adder", () => {
  const { warnings, makeWhole } = priced(cleared(market([thermal({ noLoad: 50, mustRun: true })], [0])), "zero-sum");
  expect([makeWhole, warnings.length]).toEqual([50, 1]);
});

test("average-cost prices a store whose output nets to nothing", () => {
  const lossless = store({ chargeEfficiency: 1, dischargeEfficiency: 1, dischargeCostPerMwh: 2 });
  const input = cleared(market([thermal({ maxMw: 50, price: 10 }), lossless], [10, 60]));
  expect(priced(input, "average-cost").prices.energy).toEqual(near([10, 12]));
});

test("fast-start relaxes only the units whose minimum up time is short enough", () => {
  const [first, second] = twoSuppliers().units;
  const input = cleared(market([first, { ...second, minUpPeriods: 8 }], [110]));
  expect(priced(input, "fast-start").prices.energy).toEqual(near([10]));
  expect(fastStart.price(input, { minUpHours: 8 }).prices.energy).toEqual(near([30]));
});

test("a block that stays off moves convex-hull, but not join", () => {
  const block = thermal({ name: "block", minMw: 200, maxMw: 200, price: 26 });
  const input = cleared(market([...twoSuppliers().units, block], [110]));
  expect(["convex-hull", "join"].map((rule) => priced(input, rule).prices.energy[0])).toEqual(near([26, 30]));
});

test.each(["relaxed", "average-cost", "average-incremental", "join"])(
  "%s prices a start that costs 670 billion",
  (rule) => {
    const startCosts = [0, 0, 6.7e11].map((cost, k) => ({ offPeriods: [1, 2, 9][k], cost }));
    const units = [
      thermal({ name: "U1", minMw: 2000, maxMw: 3000, price: 400_000, startCosts, rampDownMw: 300 }),
      thermal({ name: "U3", minMw: 3000, maxMw: 5976, price: 0 }),
      thermal({ name: "U5", maxMw: 6000, price: 3, startupLimitMw: 5000 }),
      thermal({ name: "U7", maxMw: 5000, price: 100_000 }),
    ];
    expect(priced(cleared(market(units, [18_530, 10_000, 10_000])), rule).prices.energy[0]).toBeGreaterThan(
      6.7e11 / 3000,
    );
  },
);

test("the trade's names for a rule are accepted, or answered with the choices", () => {
  const names = ["LMP", "chp", "AIC", "Convex hull pricing", ...RULES];
  const meant = ["marginal", "convex-hull", "average-incremental", "convex-hull", ...RULES];
  expect(names.map((name) => builtIn(pricingRules, name).name)).toEqual(meant);
  expect(names.map((name) => settingsSchema.shape.pricing.parse(name))).toEqual(meant);
  expect(() => builtIn(pricingRules, "ELMP")).toThrow("Choose from: convex-hull, relaxed, relaxed-online, fast-start.");
});
