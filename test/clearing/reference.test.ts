import { readdirSync, readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { describeShared, shared } from "../shared.js";
import { clearMarket } from "../../src/clearing/clear.js";
import { solveMilp } from "../../src/clearing/milp.js";
import { pooledProblem } from "../../src/clearing/problem.js";
import { hullPricesOf } from "../../src/clearing/redispatch.js";
import { sliceMarket } from "../../src/market/market.js";
import { bestResponse } from "../../src/resources/response/best-response.js";
import { unitModel } from "../../src/resources/unit-model.js";
import { parseCase, readCase } from "../../src/scenario/readers/pglib.js";
import { clearCase } from "../../src/settlement/clear-case.js";
import { loadSolver } from "../../src/solver/highs.js";
import { MixSimplex } from "../../src/solver/mix/simplex.js";

beforeAll(loadSolver);

const read = (file) => JSON.parse(readFileSync(shared(`reference/cases/${file}`), "utf8"));
const table = (file): any[] => parse(readFileSync(shared(`reference/${file}`)), { columns: true });
const near = (actual, expected) => expect(Math.abs(actual - expected)).toBeLessThan(1e-5);

function expectWithin(prices, intervals) {
  prices.forEach((price, t) => {
    expect(price).toBeGreaterThan((intervals[t][0] ?? -Infinity) - 1e-5);
    expect(price).toBeLessThan((intervals[t][1] ?? Infinity) + 1e-5);
  });
}

describeShared("the reference cases", () => {
  test.each(readdirSync(shared("reference/cases")))("%s", async (file) => {
    const { instance, expected } = read(file);
    const market = parseCase(instance, file);
    const { cost, gap, pricing } = await clearCase(market, { gap: 0, pricing: ["marginal", "convex-hull"] });
    const hull = pricing["convex-hull"];
    near(cost, expected.optimal_cost);
    near(solveMilp(pooledProblem(market)).objective, expected.optimal_cost);
    expect(gap).toBe(0);
    near(hull.dualValue, expected.dual_value);
    near(hull.lostOpportunity, expected.duality_gap);
    near(hull.dualGap, 0);
    for (const [found, known] of [
      [hull, expected.convex_hull_prices],
      [pricing.marginal, expected.one_optimum?.commitment_unique && expected.marginal_prices],
    ]) {
      if (!known) continue;
      expectWithin(found.prices.energy, known.energy_interval);
      expectWithin(found.prices.reserve, known.reserve_interval);
      if (known.unique && known.total_uplift !== undefined) near(found.lostOpportunity, known.total_uplift);
    }
    for (const unit of expected.fixed_prices ? market.units : []) {
      const { profit } = bestResponse(unitModel(unit, instance.time_periods), expected.fixed_prices);
      near(profit, expected.fixed_prices.max_profit[unit.name]);
    }
  });

  test("Scarf's fleet at every demand from 1 to 161", async () => {
    const fleet = parseCase(read("scarf-10.json").instance, "scarf");
    const rows = table("scarf-table.csv");
    expect(rows).toHaveLength(161);
    for (const row of rows) {
      const { cost, pricing } = await clearCase(
        { ...fleet, demandMw: [Number(row.demand)] },
        { pricing: ["convex-hull"] },
      );
      const { dualValue, lostOpportunity, prices } = pricing["convex-hull"];
      near(cost, Number(row.cost));
      near(dualValue, Number(row.dual_value));
      near(lostOpportunity, Number(row.total_uplift));
      // Where the price is an interval, the tie-break takes its low end.
      near(prices.energy[0], Number(row.price_low));
    }
  });
});

describeShared("the dual values of real fleets", () => {
  const rows = table("pglib-values.csv").filter(
    (row) => row.case.startsWith("rts") || (row.periods === "24" && /09-01|lw/.test(row.case)),
  );
  test.each(rows)("$case over $periods periods", async (row) => {
    const market = sliceMarket(await readCase(shared(`data/pglib-uc/${row.case}`)), 0, Number(row.periods));
    const { value, gap } = hullPricesOf(market);
    expect(Math.abs(value / Number(row.dual_value) - 1)).toBeLessThan(1e-7);
    expect(gap).toBeLessThan(1e-3);
  });
});

describeShared("a real day", () => {
  const day = async (date = "07-06") =>
    sliceMarket(await readCase(shared(`data/pglib-uc/rts_gmlc/2020-${date}.json`)), 0, 24);

  test("has the same dual value, and a cost within the gap, when HiGHS takes over every solve of the master", async () => {
    const market = await day();
    const ours = clearMarket(market, { gap: 0.001 });
    const simplex = vi.spyOn(MixSimplex.prototype, "solve").mockReturnValue(undefined);
    onTestFinished(() => simplex.mockRestore());
    const theirs = clearMarket(market, { gap: 0.001 });
    expect(simplex).toHaveBeenCalled();
    expect(theirs.hull.value).toBeCloseTo(ours.hull.value, 2);
    expect(Math.max(ours.lowerBound - theirs.cost, theirs.lowerBound - ours.cost)).toBeLessThan(1e-3);
  });

  test("has other dispatches within the gap, which repeat, and are judged by the real offers", async () => {
    const market = await day("08-12");
    const [usual, first, again, second] = [0, 1, 1, 2].map((variant) => clearMarket(market, { gap: 0.005, variant }));
    expect(again).toEqual(first);
    expect(new Set([usual, first, second].map(({ cost }) => cost)).size).toBeGreaterThan(1);
    for (const { gap, lowerBound, hull } of [first, second]) {
      expect(gap).toBeLessThanOrEqual(0.005);
      expect(lowerBound).toBeCloseTo(usual.lowerBound, 4);
      expect(hull).toEqual(usual.hull);
    }
  });

  test("aims for a target gap, keeps its promise, and says when the limit on work stopped it", async () => {
    const market = sliceMarket(await readCase(shared("data/pglib-uc/rts_gmlc/2020-01-27.json")), 0, 36);
    const aimed = clearMarket(market, { gap: 0.005, targetGap: 1e-7 });
    expect(aimed.limited).toBe(true);
    expect(aimed.gap).toBeLessThan(0.005);
    expect(clearMarket(await day(), { gap: 0.005, targetGap: 0.0001 }).gap).toBeLessThanOrEqual(0.0001);
    expect(clearMarket(market, { gap: 0.01 }).limited).toBeUndefined();
  });
});
