// Commands that worked when the default gap was 1% go on working.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { openRun } from "../../src/runs/open.js";
import { commandJson } from "../cli/in-process.js";
import { scratch } from "../support/cli.js";
import { smallScenario } from "./fixtures.js";

function folder() {
  const cwd = scratch();
  smallScenario(cwd, { days: 2 });
  const json = (command) => commandJson(command.split(" "), cwd);
  return { cwd, json };
}

const COMPARE = "compare small.yaml --days 1 --pricing marginal,ip --workers 1";
const STRESS = "stress small.yaml --days 1 --attack withhold --largest 1 --trials 2 --workers 1";

test("a resumed run that names no gap keeps its own, and one that names another is refused", async () => {
  const { cwd, json } = folder();
  await json("run small.yaml --days 1 --out new");
  await json("run small.yaml --days 1 --gap 0.01 --out old");
  expect((await json("run small.yaml --out old --resume")).days).toBe(2);
  expect(["new", "old"].map((name) => openRun(join(cwd, name)).settings.gap)).toEqual([0.005, 0.01]);
  await expect(json("run small.yaml --gap 0.005 --out old --resume")).rejects.toThrow("was 0.01, and is now 0.005");
});

test("a study begun at the wider default resumes at it", async () => {
  const { cwd, json } = folder();
  expect((await json(`${COMPARE} --out new`)).rows[0].settings.gap).toBe(0.005);
  expect((await json(`${COMPARE} --out new --resume`)).rows[0].settings.gap).toBe(0.005);
  await json(`${COMPARE} --gap 0.01 --out old`);
  const file = join(cwd, "old", "study.json");
  const record = JSON.parse(readFileSync(file, "utf8"));
  record.layout.defaults.gap = 0.01;
  delete record.layout.defaults.targetGap;
  writeFileSync(file, JSON.stringify(record));
  expect((await json(`${COMPARE} --out old --resume`)).rows[0].settings.gap).toBe(0.01);

  await json(`${STRESS} --gap 0.01 --out stress`);
  expect((await json(`${STRESS} --out stress --resume`)).settings.gap).toBe(0.01);
});

test("a confirming gap that the default leaves no room for widens it", async () => {
  const { json } = folder();
  const compared = async (gap) => (await json(`${COMPARE} --confirm-gap ${gap}`)).rows[0].settings.gap;
  const stressed = async (gap) => (await json(`${STRESS} --confirm-gap ${gap}`)).settings.gap;
  expect([await compared(0.004), await compared(0.005), await stressed(0.0025), await stressed(0.004)]).toEqual([
    0.005, 0.01, 0.005, 0.01,
  ]);
});
