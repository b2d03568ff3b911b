import { readFileSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { resolveSettings } from "../../src/scenario/resolve.js";
import { loadScenario, shippedScenarios } from "../../src/scenario/load.js";
import { parseScenarioJson, scenarioJson, writeScenarioJson } from "../../src/scenario/readers/scenario-json.js";
import { scenarioWarnings } from "../../src/scenario/warnings.js";
import { folderOf, load, loadYaml, ONE_UNIT, refusal, smallCase } from "./files.js";

test.each(["demo", "scarf", "starter"])("%s is shipped, and gives no warning", async (name) => {
  expect(shippedScenarios()).toContain(name);
  const scenario = await loadScenario(name);
  expect([scenario.name, ...scenario.notes, ...scenarioWarnings(scenario, resolveSettings(scenario))]).toEqual([name]);
});

test("a pglib-uc file is a scenario of as many days as it holds", async () => {
  const scenario = await loadScenario(join(folderOf({ "My Case.JSON": JSON.stringify(smallCase()) }), "My Case.JSON"));
  expect(scenario.name).toBe("My Case");
  expect(resolveSettings(scenario)).toMatchObject({ days: 1, periods: 2 });
  expect(resolveSettings(scenario, { periods: 1 }).days).toBe(2);
});

test("a source that is none says what would be one", async () => {
  expect(await refusal(loadScenario("dmeo"))).toMatch(/Did you mean "demo"/);
  expect(await refusal(load({}))).toMatch(/holds no scenario.yaml/);
  expect(await refusal(load({ "units.csv": ONE_UNIT }))).toMatch(/there is no demand table/);
  expect(await refusal(loadScenario(join(folderOf({ "a.csv": ONE_UNIT }), "a.csv")))).toMatch(/uplift init/);
});

test("a stored scenario reads back as it was", async () => {
  const scenario = await loadScenario("starter");
  const file = join(folderOf(), "stored.json");
  await writeScenarioJson(file, scenario);
  expect(JSON.parse(readFileSync(file, "utf8"))).toMatchObject({ format: "uplift-scenario", version: 2 });
  expect(await loadScenario(file)).toEqual(scenario);
});

test.each([
  [(json) => (json.version = 3), /version 3.*newer/],
  [(json) => (json.extra = 1), /unknown key "extra"/],
  [(json) => (json.units[0].startupLimitMw = 1), /units\[0\]: unit "Coal 1": startupLimitMw 1 is below minMw 120/],
  [(json) => (json.units[0].kind = "storage"), /units\[0\].kind/],
  [(json) => (json.units[0].periodHours = 0.5), /0.5 is not 1/],
  [(json) => json.units[6].maxMw.pop(), /maxMw has 71 values for 72 periods/],
  [(json) => (json.outages[0].unit = "Nobody"), /"Nobody" is not a producing unit/],
  [(json) => json.fuels[0].users[0].heatPerHour.pop(), /one heat for each cost point/],
  [(json) => (json.settings.gap = 2), /settings.gap: 2 is too large/],
])("a damaged stored scenario is refused (%#)", async (damage, message) => {
  const json = structuredClone(scenarioJson(await loadScenario("starter")));
  damage(json);
  expect(await refusal(() => parseScenarioJson(json, "f"))).toMatch(message);
});

test("input past the limits is refused", async () => {
  const huge = join(folderOf({ "huge.json": "" }), "huge.json");
  truncateSync(huge, 201 * 2 ** 20);
  expect(await refusal(loadScenario(huge))).toMatch(/201 MB, and the limit is 200 MB/);
  const many = (count) => `{ name: A${count}, count: ${count}, capacityMw: 1, costPerMwh: 1 }`;
  expect((await loadYaml(`demand: [1]\nunits: [${many(20_000)}]`)).units).toHaveLength(20_000);
  expect(await refusal(loadYaml(`demand: [1]\nunits: [${many(20_000)}, ${many(1)}]`))).toMatch(/the limit is 20000/);
  const wind = `demand: [${Array(1500).fill(1)}]\nunits: [{ name: W, count: 20000, capacityMw: 1, availableMw: [${Array(1500).fill(1)}] }]`;
  expect(await refusal(loadYaml(wind))).toMatch(/more than the limit of 20000000 values/);
  const laughs = Array.from({ length: 12 }, (_, i) => `a${i + 1}: &a${i + 1} [${Array(9).fill(`*a${i}`).join(", ")}]`);
  expect(await refusal(loadYaml(["a0: &a0 x", ...laughs].join("\n")))).toMatch(/expands beyond the limit/);
  expect(await refusal(loadYaml("units: &a [*a]"))).toMatch(/expands beyond the limit/);
  expect(await refusal(loadYaml(`units: ${"[".repeat(20_000)}`))).toMatch(/malformed YAML/);
});
