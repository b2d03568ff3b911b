import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { verifyDay } from "../../src/paper/verify.js";
import { loadScenario } from "../../src/scenario/load.js";
import { balanceOf } from "../../src/settlement/ledger.js";
import { runToEnd } from "../../src/simulation/simulate.js";
import { describeShared, shared } from "../shared.js";
import { runDays } from "../support/runs.js";
import { FAMILIES } from "./amendments-support.js";
import { DESIGNS, scaledMarket } from "./scaled-markets.js";

test("every rule and payment settles markets of any size and cost, and every amendment meets (2)-(4) there", async () => {
  for (const seed of DESIGNS.keys()) {
    const scenario = scaledMarket(seed);
    const [day] = await runDays(scenario);
    const { payment } = scenario.settings;
    expect(Object.values(day.totals).every(Number.isFinite), `seed ${seed}`).toBe(true);
    const turnover = day.ledger.reduce((total, { amount }) => total + amount, 1);
    expect(balanceOf(day.ledger, "operator") / turnover, `seed ${seed}`).toBeCloseTo(0, 9);
    if (FAMILIES.some(({ name }) => name === payment))
      expect((await verifyDay(day, payment)).holds, `seed ${seed}`).toBe(true);
  }
});

describeShared("a market on which a solver's status stopped the run", () => {
  test.each([
    "04-linear-unbounded",
    "05-linear-unbounded-no-scarcity",
    "06-output-hull-unknown",
    "07-linear-solve-error",
    "08-all-commitments-solve-error",
    "09-capped-band-solve-error",
  ])("%s settles", async (name) => {
    const folder = shared(`faults/engine/${name}`);
    const { totals } = await runToEnd(await loadScenario(folder));
    const expected = JSON.parse(readFileSync(`${folder}/expect.json`, "utf8")).expect;
    for (const [path, value] of Object.entries<number>(expected))
      expect(totals[path.replace("totals.", "")]).toBeCloseTo(value, 4);
    expect(totals.incentiveLeft).toBeLessThanOrEqual(1e-9 * totals.lostOpportunity);
  });
});
