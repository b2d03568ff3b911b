import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { loadScenario } from "../../src/scenario/load.js";
import { uplift, upliftJson } from "../support/cli.js";
import { folderOf, ONE_UNIT, smallCase, starter } from "./files.js";

test("init writes the starter, and never over a file", async () => {
  const folder = folderOf();
  expect(uplift(["init", folder]).status).toBe(0);
  expect((await loadScenario(folder)).units).toEqual((await loadScenario("starter")).units);
  expect(uplift(["init", folder])).toMatchObject({ status: 2, stderr: expect.stringContaining("already has") });
});

test("init leaves in place the tables that are in its folder", async () => {
  const cwd = folderOf({ "my fleet #2.csv": ONE_UNIT, "l.csv": "load\n5" });
  expect(uplift(["init", ".", "--units", "my fleet #2.csv", "--demand", "l.csv"], { cwd }).status).toBe(0);
  expect(readFileSync(join(cwd, "my fleet #2.csv"), "utf8")).toBe(ONE_UNIT);
  expect((await loadScenario(cwd)).demandMw).toEqual([5]);
});

test("an imported case is valid, and a likely mistake is only a warning", () => {
  const cwd = folderOf({ "c.json": JSON.stringify(smallCase({ demand: [20, 150] })) });
  expect(uplift(["import", "c.json", "out"], { cwd }).stdout).toMatch(/1 units over 2 periods[^]*Nothing is scaled/);
  expect(upliftJson(["validate", "out"], { cwd })).toMatchObject({
    valid: true,
    warnings: [
      expect.stringMatching(/Demand is above the available capacity.*150 MW against 100 MW/),
      expect.stringMatching(/starts cold and off/),
    ],
    scenario: { days: 1, periods: 2, thermalUnits: 1, peakDemandMw: 150 },
  });
});

test("validate lists unknown rules together with the tables' problems", () => {
  const yaml = starter["scenario.yaml"].replace("marginal", "marginl").replace("make-whole", "makewhole");
  const folder = folderOf({
    ...starter,
    "scenario.yaml": yaml,
    "units.csv": starter["units.csv"].replace(",250,", ",x,"),
  });
  const { status, stdout, stderr } = uplift(["validate", folder, "--json"]);
  expect(status).toBe(2);
  expect(JSON.parse(stdout).problems.map(({ place }) => place)).toEqual([
    "line 18, settings.pricing",
    "line 19, settings.payment",
    'row 3, column "capacityMw"',
  ]);
  expect(stderr).toMatch(/Did you mean "marginal"[^]*Did you mean "make-whole"/);
});
