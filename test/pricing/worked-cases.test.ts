import { beforeAll, expect, test } from "vitest";
import { loadSolver } from "../../src/solver/highs.js";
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
