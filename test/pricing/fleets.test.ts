import { beforeAll, expect, test } from "vitest";
import { dayMarket } from "../../src/scenario/days.js";
import { resolveSettings } from "../../src/scenario/resolve.js";
import { loadScenario } from "../../src/scenario/load.js";
import { loadSolver } from "../../src/solver/highs.js";
import { describeShared, shared } from "../shared.js";
import { cleared, priced, RULES } from "./cases.js";

beforeAll(loadSolver);

async function checkFirstDay(source, settings) {
  const scenario = await loadScenario(source);
  const input = cleared(dayMarket(scenario, resolveSettings(scenario, settings), 1), 24, 0.05);
  const under = Object.fromEntries(RULES.map((rule) => [rule, priced(input, rule)]));
  expect(under.marginal.makeWhole).toBeGreaterThan(100);
  for (const rule of RULES.filter((name) => under[name].dualValue !== null))
    expect(under[rule].dualValue, rule).toBeLessThan(under["convex-hull"].dualValue + 0.01);
  for (const rule of ["min-make-whole", "average-cost", "zero-sum", "pay-as-bid"])
    expect(under[rule].makeWhole, rule).toBe(0);
  expect(under.ip).toMatchObject({ lostOpportunity: 0, warnings: [] });
}

test("every rule prices a day of the demo", () => checkFirstDay("demo", {}));

describeShared("on public data", () => {
  test("every rule prices a day of RTS-GMLC", () => checkFirstDay(shared("data/rts-gmlc"), { start: "2020-07-10" }));
});
