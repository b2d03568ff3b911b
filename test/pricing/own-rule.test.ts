import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { scratch } from "../support/cli.js";
import { runDays, scenarioOf } from "../support/runs.js";
import { thermal } from "../support/units.js";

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
