import { copyFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { timeLeftText } from "../../src/cli/runner-flags.js";
import { resolveSettings } from "../../src/scenario/resolve.js";
import { runStudy } from "../../src/study/compare/run-study.js";
import { storedResult, storeResult } from "../../src/study/runner/job-store.js";
import { keyedSettings } from "../../src/study/runner/keys.js";
import { holdingFolder } from "../../src/study/runner/results.js";
import { runStress } from "../../src/study/stress/run-stress.js";
import { scratch } from "../support/cli.js";
import { scenarioOf } from "../support/runs.js";
import { thermal } from "../support/units.js";
import { smallScenario } from "./fixtures.js";

const scenario = scenarioOf([thermal()], [50]);

test("a job's file is believed only as it was written, and under its own name", async () => {
  const folder = scratch();
  const [a, b] = ["a", "b"].map((id) => join(folder, "jobs", `${id}.json`));
  await storeResult(folder, "a", { cost: 12 });
  expect([await storedResult(folder, "a"), await storedResult(folder, "b")]).toEqual([
    { result: { cost: 12 } },
    "missing",
  ]);
  copyFileSync(a, b);
  expect(await storedResult(folder, "b")).toBe("damaged");
  const text = readFileSync(a, "utf8");
  for (const changed of [text.replace(":12}", ":13}"), text.slice(0, -5), "", "null"]) {
    writeFileSync(a, changed);
    expect(await storedResult(folder, "a")).toBe("damaged");
  }
});

test("an edited job is done again, and the user is told", async () => {
  const [study, folder, notices]: any[] = [{ version: 1, scenarios: [smallScenario(scratch())] }, scratch(), []];
  const first = await runStudy(study, { folder, threads: 1 });
  const file = join(folder, "jobs", readdirSync(join(folder, "jobs"))[0]);
  writeFileSync(file, readFileSync(file, "utf8").replace('"systemCost":', '"systemCost":9'));
  expect(await runStudy(study, { folder, threads: 1, onNotice: (text) => notices.push(text) })).toEqual(first);
  expect(notices).toEqual([expect.stringContaining("Doing 1 job again")]);
});

test("a folder has one writer at a time, of whatever kind", async () => {
  const [study, folder]: any[] = [{ version: 1, scenarios: [smallScenario(scratch())] }, scratch()];
  await holdingFolder(folder, async () => {
    await expect(runStudy(study, { folder })).rejects.toThrow(`process ${process.pid}`);
    await expect(runStress(scenario, {}, { folder })).rejects.toThrow(`process ${process.pid}`);
  });
  expect(readdirSync(folder)).toEqual([]);
});

test("a later setting enters a key only where it changes something", () => {
  const keys = (given) => Object.keys(keyedSettings(resolveSettings(scenario, { gap: 0, ...given }))).slice(30);
  expect(keys({ regulationShare: 0 })).toEqual([]);
  expect(keys({ mitigation: "conduct" })).toEqual(["mitigation", "regulationShare"]);
});

test("the time left goes by the pace of work that was not resumed", () => {
  let ms = 0;
  const left = timeLeftText(() => ms);
  expect(left({ share: 0.5, resumed: 5 } as any)).toBe("");
  ms = 60_000;
  expect(left({ share: 0.6, resumed: 5 } as any)).toBe(", about 4 min left");
});
