import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { isStoredRun } from "../../src/runs/manifest.js";
import { openRun } from "../../src/runs/open.js";
import { decodeDay, encodeDay } from "../../src/runs/stored-day.js";
import { summarise } from "../../src/runs/summary.js";
import { loadScenario } from "../../src/scenario/load.js";
import { scratch } from "../support/cli.js";
import { contents, edit, FIXTURE_SCENARIO, record, recorded, twoUnits } from "./recorded.js";

const identities = (day) =>
  day.units.map((u) => [u.offer === u.truth, u.actual === u.dispatch, u.preferred === u.dispatch]);

test("every day reads back as it was emitted, in any order, from far less than its JSON", async () => {
  const [out, scenario] = [scratch(), await loadScenario(FIXTURE_SCENARIO)];
  const emitted = await record(out, scenario);
  const run = openRun(out);
  expect([run.days, run.finished, run.settings.seed]).toEqual([8, true, 7]);
  expect(run.scenario).toEqual(scenario);
  for (const day of emitted.toReversed()) {
    expect(run.readDay(day.day)).toStrictEqual(day);
    expect(identities(run.readDay(day.day))).toEqual(identities(day));
  }
  for (const k of [0, 1]) expect(new Set(emitted.flatMap(identities).map((same) => same[k])).size).toBe(2);
  expect(run.summaries).toStrictEqual(emitted.map(summarise));
  expect(contents(out)["days.ndjson"].length).toBeLessThan(0.7 * JSON.stringify(emitted).length);
  expect(() => run.readDay(9)).toThrow("has no day 9. Choose a day from 1 to 8.");
});

test("fields that the store has never heard of are kept", async () => {
  const run = openRun(await recorded());
  const day: any = { ...run.readDay(1), novel: { a: [1] } };
  day.units[0].novel = -0;
  day.carry.hint.novel = [0.1 + 0.2];
  expect(decodeDay(encodeDay(day, run.manifest), run.manifest)).toStrictEqual(day);
});

test("a summary adds up technologies, and lists only the units that have something to show", async () => {
  const [paid] = openRun(await recorded(twoUnits(), { payment: "lost-opportunity" })).summaries;
  expect(paid.technologies).toEqual([{ technology: "thermal", dispatchedMw: [110], actualMw: [110] }]);
  expect(paid.units).toEqual([
    { unit: "S2", deviated: false, deviatedMwh: 0, lostOpportunity: 1900, uplift: 1900, amendment: 0 },
  ]);
  const [unpaid] = openRun(await recorded(twoUnits(), { payment: "none" })).summaries;
  expect(unpaid).toMatchObject({ technologies: [{ actualMw: [30] }], unservedMw: [80] });
  expect(unpaid.units).toMatchObject([{ unit: "S2", deviated: true, deviatedMwh: 90 }]);
});

test("a run can be read while it is written, and each day is stored before the next begins", async () => {
  const out = scratch();
  const seen = [];
  await record(out, twoUnits(), {}, { beforeDay: () => void seen.push(openRun(out)) });
  expect(seen.map((run) => [run.days, run.finished])).toEqual([0, 1, 2, 3].map((days) => [days, false]));
  expect(seen[2].readDay(2).demandMw).toEqual([112]);
});

describe("a folder that cannot be read", () => {
  test("another program's manifest is no run", () => {
    const dir = scratch();
    writeFileSync(join(dir, "manifest.json"), '{"name":"web app"}');
    expect([isStoredRun(dir), isStoredRun(join(dir, "missing"))]).toEqual([false, false]);
    expect(() => openRun(dir)).toThrow("is not a stored run");
  });

  test.each([
    ["manifest.json", (text) => text.replace('"version": 2', '"version": 3'), /version 3.*Install a newer/],
    ["manifest.json", (text) => text.slice(0, 5), /manifest.json: the stored run is damaged/],
    ["manifest.json", (text) => text.replace('"maxMw": 30', '"maxMw": 31'), /manifest.json: the stored run is damaged/],
    ["scenario.json", (text) => text.replace("110", "111"), /scenario.json: the stored run is damaged/],
    ["summaries.ndjson", (text) => text.replace("[112]", "[113]"), /summaries.ndjson: .* damaged: line 2/],
    ["days.ndjson", (text) => text.replace("[112]", "[113]"), /days.ndjson: .* damaged: day 2/],
    ["days.ndjson", undefined, /days.ndjson: .* damaged: this file is missing/],
  ])("a changed %s is named, and resuming leaves it as it is (%#)", async (name, change, message) => {
    const out = await recorded();
    if (change) edit(out, name, change);
    else rmSync(join(out, name));
    const before = contents(out);
    const error = expect.objectContaining({ name: "InputError", message: expect.stringMatching(message) });
    expect(() => [openRun(out).scenario, openRun(out).readDay(2)]).toThrow(error);
    await expect(record(out, twoUnits(), {}, { resume: true })).rejects.toEqual(error);
    expect(contents(out)).toEqual(before);
  });
});
