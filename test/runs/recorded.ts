import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setFlagsFromString } from "node:v8";
import { parse } from "csv-parse/sync";
import { lastValueFrom, toArray } from "rxjs";
import { recordRun } from "../../src/runs/record.js";
import { days } from "../../src/simulation/simulate.js";
import { scratch } from "../support/cli.js";
import { scenarioOf } from "../support/runs.js";
import { thermal } from "../support/units.js";

/** Optimising the solver's WebAssembly would take longer than these small runs do. */
export const UNOPTIMISED = ["--no-wasm-tier-up", "--no-wasm-dynamic-tiering"];
for (const flag of UNOPTIMISED) setFlagsFromString(flag);

export const FIXTURE_SCENARIO = "test/fixtures/scenario-v1";
export const FIXTURE_RUN = "test/fixtures/run-v1";

/** Four days of one period. S1 is 0-30 MW at 10; S2 is 90-100 MW at 20, plus 1,000 when on. */
export function twoUnits(demandMw = [110, 112, 114, 116], names = ["S1", "S2"]) {
  const units = [
    thermal({ name: names[0], maxMw: 30, price: 10 }),
    thermal({ name: names[1], minMw: 90, maxMw: 100, price: 20, noLoad: 1000 }),
  ];
  return scenarioOf(units, demandMw, { periods: 1, gap: 0 });
}

/** The days that were emitted. */
export function record(out, scenario = twoUnits(), settings = {}, options = {}) {
  return lastValueFrom(recordRun(scenario, settings, { out, ...options }).pipe(days(), toArray()));
}

export async function recorded(scenario = twoUnits(), settings = {}) {
  const out = scratch();
  await record(out, scenario, settings);
  return out;
}

export function copyOf(dir) {
  const copy = scratch();
  cpSync(dir, copy, { recursive: true });
  return copy;
}

/** Every file of a folder, byte for byte, but for the time at which a run began and the checksum that covers it. */
export function contents(dir) {
  const read = (name) => readFileSync(join(dir, name), "latin1").replace(/^ {2}"(startedAt|sha256)": .*\n/gm, "");
  return Object.fromEntries(readdirSync(dir).map((name) => [name, read(name)]));
}

export function edit(dir, name, change) {
  writeFileSync(join(dir, name), change(readFileSync(join(dir, name), "latin1")), "latin1");
}

export function csvRows(text): any[] {
  return parse(text, { columns: true, cast: true });
}
