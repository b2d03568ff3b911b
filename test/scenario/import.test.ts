import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { importScenario } from "../../src/scenario/import.js";
import { loadScenario } from "../../src/scenario/load.js";
import { readCase } from "../../src/scenario/readers/pglib.js";
import { describeShared, shared } from "../shared.js";
import { folderOf, gridCase, refusal, smallCase, thermalCase } from "./files.js";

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

const gridFile = (fields, store) => join(folderOf({ "c.json": JSON.stringify(gridCase(fields, store)) }), "c.json");

test("a case's network and stores are read, and survive", async () => {
  const { network, units } = await readCase(gridFile());
  expect(network).toEqual({
    buses: [{ name: "A" }, { name: "B" }],
    lines: [{ name: "L", from: "A", to: "B", reactance: 0.1, limitMw: 80 }],
    links: [{ name: "K", from: "A", to: "B" }],
    loads: [{ mw: [50, 60], shares: { B: 1 } }],
  });
  expect(units[1]).toMatchObject({ bus: "B", maxChargeMw: 5, maxDischargeMw: 6, endMinimumMwh: 20 });
  await roundTrip(gridFile({}, { charge_maximum: 0, inflow: [1, 2] }));
});

test.each([
  [{ lines: { L: { from: "A", to: "C", reactance: 1 } } }, {}, /lines.L.to: line "L": unknown bus "C"/],
  [{ buses: { A: { demand: [50, 50] }, B: {} } }, {}, /sum to 50 MW in period 2, but demand is 60/],
  [{}, { bus: undefined }, /storage_units.S.bus: unit "S": it has no bus/],
  [{}, { charge_efficiency: 1.1 }, /charge_efficiency 1.1 is outside/],
  [{}, { energy_t0: 41 }, /energy_t0 41 is above energy_maximum 40/],
])("a fault in them is named (%#)", async (fields, store, message) => {
  expect(await refusal(readCase(gridFile(fields, store)))).toMatch(message);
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
