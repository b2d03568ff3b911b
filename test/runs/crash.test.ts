import { spawnSync } from "node:child_process";
import { resolve } from "node:path";
import { expect, test } from "vitest";
import { isStoredRun } from "../../src/runs/manifest.js";
import { openRun } from "../../src/runs/open.js";
import { loadScenario } from "../../src/scenario/load.js";
import { writeScenarioJson } from "../../src/scenario/readers/scenario-json.js";
import { scratch, UPLIFT } from "../support/cli.js";
import { dice } from "../support/units.js";
import { contents, FIXTURE_SCENARIO, record, recorded, UNOPTIMISED } from "./recorded.js";

function runWithFault(source, out, fault, flags = []) {
  const args = [
    ...UNOPTIMISED,
    "--require",
    resolve("test/runs/fault.cjs"),
    UPLIFT,
    "run",
    source,
    "--out",
    out,
    ...flags,
  ];
  return spawnSync(process.execPath, args, { encoding: "utf8", env: { ...process.env, FAULT: JSON.stringify(fault) } });
}

/** The fixture has learners, a noisy unit and noisy demand. As one JSON file, the command reads it sooner. */
async function unbroken() {
  const source = resolve(scratch(), "fixture.json");
  const fixture = await loadScenario(FIXTURE_SCENARIO);
  await writeScenarioJson(source, { ...fixture, settings: { ...fixture.settings, days: 6, periods: 2 } });
  const scenario = await loadScenario(source);
  return { source, scenario, whole: await recorded(scenario) };
}

test("killed at 8 seeded moments, mid-write included, a run resumes to the same bytes as an unbroken one", async () => {
  const { source, scenario, whole } = await unbroken();
  expect(openRun(whole).readDay(4).carry.memory).not.toEqual(openRun(whole).readDay(3).carry.memory);
  expect(contents(await recorded(scenario, { seed: 8 }))["days.ndjson"]).not.toBe(contents(whole)["days.ndjson"]);
  const steps = Number(/steps: (\d+)/.exec(runWithFault(source, scratch(), {}).stderr)[1]);
  const roll = dice(1);
  const left = Array.from({ length: steps }, (_, k) => k + 1);
  const daysKept = new Set();
  for (let kill = 0; kill < 8; kill++) {
    const fault = { step: left.splice(roll.int(0, left.length - 1), 1)[0], share: roll.int(0, 4) / 4 };
    const out = scratch();
    expect(runWithFault(source, out, fault).signal).toBe("SIGKILL");
    const kept = isStoredRun(out) ? openRun(out).days : 0;
    daysKept.add(kept);
    expect(await record(out, scenario, {}, { resume: true })).toHaveLength(6 - kept);
    expect(contents(out), JSON.stringify(fault)).toEqual(contents(whole));
  }
  expect(daysKept.size).toBeGreaterThanOrEqual(4);
});

test("killed while it replaces a run, it leaves no mix of the two", async () => {
  const { source, scenario, whole } = await unbroken();
  const out = await recorded(scenario, { seed: 8, days: 2 });
  expect(runWithFault(source, out, { step: 5, share: 0 }, ["--overwrite"]).signal).toBe("SIGKILL");
  expect(isStoredRun(out)).toBe(false);
  await record(out, scenario, {}, { resume: true });
  expect(contents(out)).toEqual(contents(whole));
});

test("a full disk is a clear error that leaves the stored days whole", async () => {
  const { source, scenario, whole } = await unbroken();
  const out = scratch();
  const { status, stdout, stderr } = runWithFault(source, out, { step: 16, share: 0.5, code: "ENOSPC" });
  expect([status, stdout]).toEqual([1, ""]);
  expect(stderr).toMatch(/cannot store day 3: the disk is full.*--resume/);
  expect(openRun(out).days).toBe(2);
  expect(openRun(out).readDay(2)).toEqual(openRun(whole).readDay(2));
  await record(out, scenario, {}, { resume: true });
  expect(contents(out)).toEqual(contents(whole));
});
