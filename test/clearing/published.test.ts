import { readdirSync, readFileSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { pglibRelaxation } from "../../bench/pglib-relaxation.js";
import { lostAtPglibPrices, publishedCase } from "../../bench/published.js";
import { parseCase } from "../../src/scenario/readers/pglib.js";
import { clearCase } from "../../src/settlement/clear-case.js";
import { loadSolver } from "../../src/solver/highs.js";
import { describeShared, shared } from "../shared.js";

beforeAll(loadSolver);

describeShared("the FERC case of Stevens, Papavasiliou and Smeers", () => {
  test("at its optimum, with net demand in whole MW, every figure is within 1 of theirs", async () => {
    const market = await publishedCase(true);
    const cleared = await clearCase(market, { gap: 0, pricing: ["convex-hull", "marginal"] });
    expect(cleared.gap).toBe(0);
    expect(Math.abs(cleared.cost - 17_360_970)).toBeLessThan(1);
    expect(Math.abs(cleared.pricing["convex-hull"].lostOpportunity - 128)).toBeLessThan(1);
    expect(Math.abs(cleared.pricing.marginal.lostOpportunity - 447)).toBeLessThan(1);
    expect(Math.abs(lostAtPglibPrices(market, cleared) - 2_763)).toBeLessThan(1);
  });

  test("with net demand as in the file, the cost is 36 below theirs", async () => {
    const { cost } = await clearCase(await publishedCase(false), { gap: 0 });
    expect(Math.round(17_360_970 - cost)).toBe(36);
  });

  test("pglib-uc's relaxation has the known value on every reference case that gives one", () => {
    const cases = readdirSync(shared("reference/cases"))
      .map((file) => ({ file, ...JSON.parse(readFileSync(shared(`reference/cases/${file}`), "utf8")) }))
      .filter(({ expected }) => "lp_relaxation_value" in expected);
    expect(cases.length).toBeGreaterThan(30);
    for (const { file, instance, expected } of cases)
      expect(pglibRelaxation(parseCase(instance, file)).value, file).toBeCloseTo(expected.lp_relaxation_value, 4);
  });
});
