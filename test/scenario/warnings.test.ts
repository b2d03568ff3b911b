import { expect, test } from "vitest";
import { resolveSettings } from "../../src/scenario/resolve.js";
import { scenarioWarnings } from "../../src/scenario/warnings.js";
import { command, commandJson } from "../cli/in-process.js";
import { folderOf, loadYaml, ONE_UNIT } from "./files.js";

test.each([
  ["", "[50, 100]", /^$/],
  ["", "[50, 120, 130]", /^Demand is above .* in 2 periods, first in period 2 of day 1: 120 MW against 100 MW.$/],
  ["", "[50, 95]\nreserve: 10", /^Demand plus reserve is above/],
  ["", "[50, 50]\noutages: [{ unit: A, firstPeriod: 2, lastPeriod: 2, availableMw: 30 }]", /50 MW against 30 MW/],
  ["mustRun: yes, minMw: 60", "[50]", /must run is above demand/],
  ["minMw: 10, startupLimitMw: 10", "[50]", /reach only 10 MW of the 50 MW/],
  ["", "[0.05]", /Are both in MW/],
  ["technology: Wind", "[50]", /Wind or solar with no series.*"A"/],
  ["minDownHours: 4", "[50]", /Every slow unit starts cold and off.*"A"/],
  ["minDownHours: 4, initialOn: yes", "[50]", /^$/],
  ["rampDownMwPerHour: 0", "[50]", /A ramp of 0/],
  ["", "[50]\nsettings: { unservedPerMwh: 15 }", /costs more than the 15/],
  ["owner: Acme }, { name: B, capacityMw: 1, costPerMwh: 1, owner: ACME", "[50]", /"Acme" and "ACME" count as two/],
])("{ %s } with demand %s", async (fields, demand, warning) => {
  const scenario = await loadYaml(
    `units: [{ name: A, capacityMw: 100, costPerMwh: 20, ${fields} }]\ndemand: ${demand}`,
  );
  expect(scenarioWarnings(scenario, resolveSettings(scenario)).join("\n")).toMatch(warning);
});

test("validate shows the merit order, with fuel and no-load", async () => {
  const { meritOrder } = (await commandJson(["validate", "starter"])).scenario;
  expect(meritOrder.slice(0, 3)).toMatchObject([
    { name: "Wind farm", costPerMwh: 0 },
    { name: "Coal 1", costPerMwh: expect.closeTo(22.5 + 1100 / 300, 9), initialOn: true },
    { name: "Gas 1", costPerMwh: expect.closeTo(2 + 6.8 * 4.2 + 1200 / 250, 9), startCost: 7000 },
  ]);
  expect((await command(["validate", "starter"])).stdout).toMatch(/Merit order[^]*Coal 1 +26.17[^]*Diesel +140.00/);
});

test("a run says which periods do not fill a last day", async () => {
  const folder = folderOf({ "units.csv": ONE_UNIT, "demand.csv": "hour,load\n1,5\n2,5\n3,5" });
  const { stderr } = await command(["run", folder, "--periods", "2", "--strategy", "follow"]);
  expect(stderr).toContain("The last 1 of the 3 periods do not fill a day of 2");
});
