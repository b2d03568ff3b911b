import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { applyRule } from "../../src/pricing/rule.js";
import { loadSolver } from "../../src/solver/highs.js";
import { scratch } from "../support/cli.js";
import { runDays, scenarioOf } from "../support/runs.js";
import { thermal } from "../support/units.js";
import { cleared, priced, twoSuppliers } from "./cases.js";

/** One unit that loses 100 at the marginal price, under a rule that returns `result` and may use `prices`. */
async function run(result, payment = "none") {
  const pricing = join(scratch(), "own.mjs");
  writeFileSync(
    pricing,
    `export default { name: "own", price(input) { const prices = input.marginalPrices(); return ${result}; } };`,
  );
  const scenario = scenarioOf([thermal({ minMw: 10, noLoad: 100 })], [30]);
  return (await runDays(scenario, { pricing, payment, strategy: "follow" }))[0];
}

const paying = (parts) => `{ prices, revenues: [{ prices, ${parts} }] }`;

describe("a user's own pricing rule", () => {
  it("has every part of its revenue settled", async () => {
    const { totals } = await run(paying("statusPrices: [10], lumpSum: 5, withinBand: 20"));
    expect(totals).toMatchObject({ consumerPayment: 635, lostOpportunity: 70 });
  });

  it("can change neither the dispatch nor another rule's prices", async () => {
    await loadSolver();
    const input = cleared(twoSuppliers());
    const doubling = (given) => {
      const prices = given.marginalPrices();
      prices.energy[0] *= 2;
      given.hullPrices().prices.energy[0] = 0;
      return { prices };
    };
    expect(applyRule({ name: "own", price: doubling }, input, {}).prices.energy).toEqual([20]);
    expect(["marginal", "convex-hull"].map((rule) => priced(input, rule).prices.energy[0])).toEqual([10, 30]);
    expect(() =>
      applyRule({ name: "own", price: (given: any) => given.schedules[0].outputMw.fill(0) }, input, {}),
    ).toThrow("read only");
  });

  it.each([
    [paying("lumpSum: '5'"), "G, revenue.lumpSum"],
    [paying("withinBand: -20"), "G, revenue.withinBand"],
    [paying("statusPrices: [1, 2]"), "G, revenue.statusPrices"],
    ["{ prices, revenues: [] }", "one revenue for each of the 1 units"],
    ["{ prices: { energy: [1] } }", "each with 1 finite numbers"],
    ["{ prices, dualGap: NaN }", "dualGap"],
    ["{ prices, warnings: 'late' }", "warnings"],
  ])("is refused the result %s", async (result, message) => {
    await expect(run(result)).rejects.toThrow(new RegExp(`pricing rule "own".*${message}`));
  });

  it("is refused with an amendment that needs linear revenue, even if it does not say that it is nonlinear", async () => {
    await expect(run(paying("withinBand: 20"), "all-commitments")).rejects.toThrow("needs revenue that is linear");
    expect((await run(paying("withinBand: 20"), "indicator")).totals.amendmentPaid).toBe(80);
  });
});
