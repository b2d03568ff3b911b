import { beforeAll, describe, expect, test } from "vitest";
import { clearMarket } from "../../src/clearing/clear.js";
import { commit } from "../../src/clearing/search/commit.js";
import { solveMilp } from "../../src/clearing/milp.js";
import { pooledProblem } from "../../src/clearing/problem.js";
import { separatePeriods } from "../../src/clearing/search/separate.js";
import { sum } from "../../src/market/schedule.js";
import { clearCase } from "../../src/settlement/clear-case.js";
import { loadSolver } from "../../src/solver/highs.js";
import { bid, forSeeds, forSeedsAsync, market, randomUnit, renewable, thermal } from "../support/units.js";

beforeAll(loadSolver);

const both = { pricing: ["marginal", "convex-hull"] };
const SCARCITY = { unservedPerMwh: 10_000, spillPerMwh: 10_000, shortReservePerMwh: 1_000 };

function randomMarket(roll, count, periods) {
  const units = Array.from({ length: count }, (_, i) => randomUnit(roll, periods, { name: `G${i}`, periodHours: 1 }));
  units.push({ ...units[0], name: "twin" }, { ...units[0], name: "triplet" }, renewable(roll.series(periods, 0, 30)));
  if (roll.chance(0.3)) units.push(bid(roll.series(periods, 0, 20), roll.int(10, 60), { divisible: roll.chance(0.5) }));
  return market(
    units,
    roll.series(periods, 14 * count, 22 * count),
    roll.series(periods, 0, roll.chance(0.5) ? 2 * count : 0),
  );
}

describe("clearing random markets", () => {
  test.each([
    [40, 3, 4, 0],
    [5, 5, 6, 0],
    [3, 8, 8, 0.01],
  ])("agrees with the plain MILP (%i markets, %i units, %i periods, gap %f)", async (runs, count, periods, gap) => {
    let cleared = 0;
    await forSeedsAsync(runs, async (roll) => {
      const given = randomMarket(roll, count, periods);
      const optimum = solveMilp(pooledProblem(given))?.objective;
      if (optimum === undefined) {
        expect(() => clearMarket(given, { gap })).toThrow(/cannot be met/);
        const { scarcity } = clearMarket(given, { gap, scarcityPrices: SCARCITY });
        return expect(sum(Object.values(scarcity).flat())).toBeGreaterThan(0);
      }
      cleared++;
      const result = await clearCase(given, { ...both, gap });
      const objective = result.cost - result.bidValue;
      expect(result.gap).toBeLessThanOrEqual(gap);
      expect(objective).toBeGreaterThan(optimum - 1e-3);
      expect(result.lowerBound - result.bidValue).toBeLessThan(optimum + 1e-3);
      for (const rule of Object.values(result.pricing))
        expect(rule.lostOpportunity).toBeCloseTo(objective - rule.dualValue, 3);
      expect(result.pricing["convex-hull"].lostOpportunity).toBeLessThan(
        result.pricing.marginal.lostOpportunity + 1e-3,
      );
      expect(result.pricing.marginal.localLostOpportunity).toBeCloseTo(0, 3);
    });
    expect(cleared).toBeGreaterThan(runs / 3);
  });
});

test("the MILP finishes what branching leaves open, with the same answer", () => {
  const steps = [];
  forSeeds(15, (roll) => {
    const problem = pooledProblem(randomMarket(roll, 3, 4));
    const options = { gap: 0, scarcityPrices: SCARCITY };
    const [branched, proved] = [commit(problem, options), commit(problem, { ...options, mostRounds: 0 })];
    expect(proved.dispatch.objective).toBeCloseTo(branched.dispatch.objective, 3);
    expect(proved.bound).toBeCloseTo(branched.bound, 3);
    steps.push(proved.step);
  });
  expect(steps).toContain("prove");
});

test("a horizon of over three days is cleared within its gap of the MILP's optimum", () => {
  const units = [
    thermal({ name: "base", minMw: 40, price: 10, noLoad: 300, startCost: 900, minUpPeriods: 6, rampUpMw: 40 }),
    thermal({ name: "mid", minMw: 25, maxMw: 60, price: 25, noLoad: 200, startCost: 400, minUpPeriods: 3 }),
    thermal({ name: "peak", maxMw: 70, price: 60, noLoad: 90 }),
  ];
  const given = market(
    units,
    Array.from({ length: 80 }, (_, t) => 110 - 65 * Math.cos(t / 3.8)),
  );
  const optimum = solveMilp(pooledProblem(given)).objective;
  const { cost, lowerBound, gap, hull } = clearMarket(given, { gap: 0.005 });
  expect(gap).toBeLessThanOrEqual(0.005);
  expect(cost).toBeGreaterThan(optimum - 1e-3);
  expect(lowerBound).toBeLessThan(optimum + 1e-3);
  // Hull prices alone do not prove that gap, so branches did.
  expect(hull.value).toBeLessThan(0.995 * optimum);
});

test("periods that nothing links are cleared one by one, to the MILP's optimum", () => {
  forSeeds(6, (roll) => {
    const units = ["A", "B", "C"].map((name) =>
      thermal({ name, minMw: roll.int(0, 40), price: roll.int(5, 50), noLoad: roll.int(0, 900) }),
    );
    const given = market([...units, renewable(roll.series(6, 0, 30))], roll.series(6, 45, 250), roll.series(6, 0, 20));
    expect(separatePeriods(pooledProblem(given))).toHaveLength(6);
    expect(clearMarket(given, { gap: 0 }).cost).toBeCloseTo(solveMilp(pooledProblem(given)).objective, 4);
  });
  for (const link of [{ startCost: 1 }, { minUpPeriods: 2 }, { rampUpMw: 50 }, { shutdownLimitMw: 50 }]) {
    expect(separatePeriods(pooledProblem(market([thermal(link)], [50, 50])))).toBeUndefined();
  }
});

describe("small cases with known answers", () => {
  test("one unit between its limits sets the marginal price", async () => {
    const { pricing } = await clearCase(market([thermal({ minMw: 10 })], [50]));
    expect(pricing.marginal.prices).toEqual({ energy: [20], reserve: [0] });
  });

  test("a start cost is paid once, and is made whole", async () => {
    const { cost, pricing } = await clearCase(market([thermal({ startCost: 1000 })], [50]));
    expect([cost, pricing.marginal.makeWhole]).toEqual([2000, 1000]);
  });

  test("a cost curve gives total cost, and its slope the price", async () => {
    const costCurve = [0, 500, 1500].map((costPerHour, k) => ({ mw: 50 * k, costPerHour }));
    const { cost, pricing } = await clearCase(market([thermal({ costCurve })], [75]));
    expect([cost, pricing.marginal.prices.energy]).toEqual([1000, [20]]);
  });

  test("a dual that is not unique is the smallest", async () => {
    const units = [thermal({ name: "A", price: 10, maxMw: 50 }), thermal({ name: "B", price: 30, mustRun: true })];
    const { pricing } = await clearCase(market(units, [50]), both);
    expect([pricing.marginal.prices.energy, pricing["convex-hull"].prices.energy]).toEqual([[10], [10]]);
  });

  test("renewables share curtailment, and units surplus reserve, pro rata", () => {
    const units = [
      renewable([30]),
      renewable([90], { name: "V" }),
      ...[20, 60].map((maxMw) => thermal({ name: `G${maxMw}`, maxMw, mustRun: true })),
    ];
    const { schedules } = clearMarket(market(units, [60], [8]), { gap: 0 });
    expect(schedules.map(({ outputMw, reserveMw }) => [outputMw[0], reserveMw[0]])).toEqual([
      [15, 0],
      [45, 0],
      [0, 2],
      [0, 6],
    ]);
  });

  test("the first period that cannot be met is named, whatever the cause", () => {
    const slow = thermal({ rampUpMw: 10, initial: { on: true, periods: 5, outputMw: 10 } });
    expect(() => clearMarket(market([thermal()], [50, 60, 120, 130]), { gap: 0 })).toThrow(
      /period 3: .* at most 100 MW/,
    );
    expect(() => clearMarket(market([slow], [15, 40, 120]), { gap: 0 })).toThrow(/period 2: .* ramps/);
  });

  test("scarcity is used only when nothing else will do, and bounds the hull price", () => {
    const units = [thermal({ name: "A" }), thermal({ name: "B", startCost: 1e6 })];
    const avoidable = clearMarket(market(units, [100.16]), { gap: 0.01, scarcityPrices: SCARCITY });
    expect([avoidable.scarcity.unservedMw, avoidable.marginalPrices.energy]).toEqual([[0], [20]]);
    expect(avoidable.hull.prices.energy).toEqual([10_000]);
    const short = clearMarket(market([thermal()], [120]), { gap: 0.01, scarcityPrices: SCARCITY });
    expect([short.cost, short.scarcity.unservedMw, short.marginalPrices.energy]).toEqual([2000, [20], [10_000]]);
  });
});
