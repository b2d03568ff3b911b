import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterAll } from "vitest";
import { isInputError } from "../../src/base/input-error.js";
import { loadScenario, shippedFolder } from "../../src/scenario/load.js";

const root = mkdtempSync(join(tmpdir(), "uplift-scenario-"));
afterAll(() => rmSync(root, { recursive: true, force: true }));

/** A new folder that holds these files. Every one has the same name, and so has its scenario. */
export function folderOf(files = {}) {
  const folder = join(mkdtempSync(join(root, "t")), "study");
  mkdirSync(folder);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export const load = (files) => loadScenario(folderOf(files));

export const loadYaml = (text, files = {}) => load({ "scenario.yaml": `version: 1\n${text}`, ...files });

/** The message of the InputError that the work ends in. */
export async function refusal(work) {
  try {
    await (typeof work === "function" ? work() : work);
  } catch (error) {
    if (isInputError(error)) return error.message;
    throw error;
  }
  throw new Error("the input was accepted");
}

const starterFolder = join(shippedFolder(), "starter");
export const starter = Object.fromEntries(
  readdirSync(starterFolder).map((name) => [name, readFileSync(join(starterFolder, name), "utf8")]),
);

export const ONE_UNIT = "name,capacity,cost\nA,100,20\n";

export const thermalCase = (fields = {}) => ({
  ...{ must_run: 0, power_output_minimum: 20, power_output_maximum: 100, ramp_up_limit: 50, ramp_down_limit: 40 },
  ...{ ramp_startup_limit: 30, ramp_shutdown_limit: 25, time_up_minimum: 3, time_down_minimum: 2 },
  ...{ power_output_t0: 0, unit_on_t0: 0, time_up_t0: 0, time_down_t0: 5, startup: [{ lag: 2, cost: 1000 }] },
  piecewise_production: [
    { mw: 20, cost: 500 },
    { mw: 100, cost: 2100 },
  ],
  ...fields,
});

export const smallCase = (fields = {}, unit = {}) => ({
  time_periods: 2,
  demand: [50, 60],
  thermal_generators: { G1: thermalCase(unit) },
  ...fields,
});

export const gridCase = (fields = {}, store = {}) =>
  smallCase(
    {
      buses: { A: {}, B: { demand: [50, 60] } },
      lines: { L: { from: "A", to: "B", reactance: 0.1, limit: 80 } },
      links: { K: { from: "A", to: "B" } },
      storage_units: {
        S: { bus: "B", charge_maximum: 5, discharge_maximum: 6, energy_maximum: 40, energy_t0: 20, ...store },
      },
      ...fields,
    },
    { bus: "A" },
  );
