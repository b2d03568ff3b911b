import { expect, test } from "vitest";
import { strategies } from "../../agents/table.js";
import { pricingRules } from "../../src/pricing/table.js";
import { openRun } from "../../src/runs/open.js";
import { loadScenario } from "../../src/scenario/load.js";
import { scratch } from "../support/cli.js";
import { runDays } from "../support/runs.js";
import { FIXTURE_SCENARIO, record } from "./recorded.js";

const scenario = await loadScenario(FIXTURE_SCENARIO);

test.each([
  ...pricingRules.entries.map(({ name }) => ({ pricing: name, strategy: "rational" })),
  ...strategies.entries.map(({ name }) => ({ pricing: "marginal", strategy: name })),
])("$pricing with $strategy, stored and resumed, gives the days of a run that is neither", async (design) => {
  const settings = { ...design, payment: "make-whole", assignments: [], periods: 3, lookAheadPeriods: 1, days: 2 };
  const out = scratch();
  await record(out, scenario, { ...settings, days: 1 });
  await record(out, scenario, settings, { resume: true });
  expect([1, 2].map(openRun(out).readDay)).toEqual(await runDays(scenario, settings));
});
