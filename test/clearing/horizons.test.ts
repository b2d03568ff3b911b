import { beforeAll, expect, test } from "vitest";
import { store } from "../support/stores.js";
import { forSeeds, market, randomUnit, thermal } from "../support/units.js";
import { clearMarket } from "../../src/clearing/clear.js";
import { diveFine } from "../../src/clearing/fine/dive.js";
import { fineHullPrices } from "../../src/clearing/fine/hull.js";
import { Dual } from "../../src/clearing/hull/dual.js";
import { pooledProblem } from "../../src/clearing/problem.js";
import { hullPricesOf } from "../../src/clearing/redispatch.js";
import { loadSolver } from "../../src/solver/highs.js";

beforeAll(loadSolver);

const scarcityPrices = { unservedPerMwh: 1_000, spillPerMwh: 1_000, shortReservePerMwh: 500 };

test("the method for fine days finds the dual value of column generation, also where the plain relaxation is lower", () => {
  let looser = 0;
  forSeeds(16, (roll) => {
    const units = Array.from({ length: 4 }, (_, i) => randomUnit(roll, 6, { name: `G${i}`, periodHours: 1 }));
    const plain = thermal({ name: "P", minMw: 10, noLoad: 90, startCost: 200, price: 45, minUpPeriods: 3 });
    const problem = pooledProblem(market([...units, plain], roll.series(6, 50, 110), roll.series(6, 0, 10)));
    const { value } = new Dual(problem, { scarcityPrices }).hullPrices();
    const { hull } = diveFine(problem, scarcityPrices);
    const exact = fineHullPrices(problem, scarcityPrices);
    expect(exact.value).toBeCloseTo(value, 2);
    expect(exact.gap).toBeLessThan(0.01);
    expect(hull.value).toBeLessThan(value + 1e-3);
    if (hull.value > value - 0.01) return;
    expect(hull.rough).toBe(true);
    looser++;
  });
  expect(looser).toBeGreaterThan(0);
});

test("a day of 5-minute periods with a store clears to its gap, with exact prices", () => {
  const periodHours = 1 / 12;
  const units = [
    thermal({
      name: "A",
      periodHours,
      minMw: 40,
      price: 10,
      rampUpMw: 3,
      rampDownMw: 3,
      initial: { on: true, periods: 99, outputMw: 70 },
    }),
    thermal({ name: "B", periodHours, minMw: 20, price: 30, noLoad: 50, startCost: 100, minUpPeriods: 24 }),
    store({ periodHours }),
  ];
  const given = {
    ...market(
      units,
      Array.from({ length: 108 }, (_, t) => 70 + 70 * Math.sin(t / 35)),
    ),
    periodHours,
  };
  const { cost, gap, hull } = clearMarket(given, { gap: 0.1 });
  const exact = hullPricesOf(given);
  expect(gap).toBeLessThanOrEqual(0.1);
  expect(exact.gap).toBeLessThan(0.01);
  expect(exact.value).toBeGreaterThan(hull.value - 1e-3);
  expect(exact.value).toBeLessThan(cost + 1e-3);
});
