import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { importScenario } from "../../src/scenario/import.js";
import { loadScenario } from "../../src/scenario/load.js";
import { readCase } from "../../src/scenario/readers/pglib.js";
import { describeShared, shared } from "../shared.js";
import { folderOf, refusal, smallCase, thermalCase } from "./files.js";

const caseFile = (fields) => join(folderOf({ "c.json": JSON.stringify(smallCase(fields)) }), "c.json");
const renewable = (name) => ({
  renewable_generators: { [name]: { power_output_minimum: [1, 0], power_output_maximum: [5, 1.234] } },
});

async function roundTrip(file) {
  const folder = folderOf();
  await importScenario(file, folder);
  expect(await loadScenario(folder)).toMatchObject(await readCase(file));
  return folder;
}

test("awkward names survive, and none is a formula to a spreadsheet", async () => {
  const units = Object.fromEntries(["=1+1", 'a,"b"', "Süd", "007"].map((name) => [name, thermalCase()]));
  const folder = await roundTrip(caseFile({ thermal_generators: units, ...renewable("@wind") }));
  expect(readFileSync(join(folder, "units.csv"), "utf8")).toMatch(/^'=1\+1,/m);
  expect(readFileSync(join(folder, "renewables.csv"), "utf8")).toContain("period,'@wind,'@wind min");
});

test("a case that would not survive leaves no files", async () => {
  const folder = folderOf();
  expect(await refusal(importScenario(caseFile(renewable("period")), folder))).toMatch(/does not survive as tables/);
  expect(readdirSync(folder)).toEqual([]);
});

test("nothing is overwritten", async () => {
  const folder = folderOf({ "units.csv": "mine" });
  expect(await refusal(importScenario(caseFile({}), folder))).toMatch(/already has units.csv/);
  expect(readdirSync(folder)).toEqual(["units.csv"]);
  expect(readFileSync(join(folder, "units.csv"), "utf8")).toBe("mine");
});

describeShared("published cases", () => {
  test.each(["ca/Scenario400_reserves_5", "ferc/2015-07-01_hw", "rts_gmlc/2020-07-06"])("%s survives exactly", (name) =>
    roundTrip(shared(`data/pglib-uc/${name}.json`)),
  );
});
