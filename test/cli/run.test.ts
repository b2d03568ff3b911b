import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { openRun } from "../../src/runs/open.js";
import { loadScenario } from "../../src/scenario/load.js";
import { writeScenarioJson } from "../../src/scenario/readers/scenario-json.js";
import { TOTALS_FIELDS } from "../../src/simulation/totals.js";
import { contents, csvRows, edit, recorded, twoUnits } from "../runs/recorded.js";
import { scratch, uplift, upliftJson } from "../support/cli.js";
import { command, commandJson } from "./in-process.js";
import { feedDays, start } from "./running.js";

async function folderWithCase() {
  const cwd = scratch();
  await writeScenarioJson(join(cwd, "case.json"), twoUnits());
  return cwd;
}

/** A strategy that follows, after running `before` with `day` in scope. */
function writeStrategy(cwd, before) {
  const decide = `decide(choices, { day }) { ${before}; return { schedules: choices.map((c) => c.dispatch) }; }`;
  writeFileSync(
    join(cwd, "mine.mjs"),
    `import { existsSync, writeSync } from "node:fs"; export default { name: "mine", ${decide} };`,
  );
}

test("--json gives the same totals stored or not, and without --out nothing is kept", async () => {
  const cwd = await folderWithCase();
  const args = ["run", "case.json", "--days", "1", "--pricing", "convex-hull", "--payment", "hull"];
  const result = upliftJson(args, { cwd });
  expect(readdirSync(cwd)).toEqual(["case.json"]);
  expect(Object.keys(result.totals)).toEqual(TOTALS_FIELDS);
  expect(result).toMatchObject({
    days: 1,
    totals: { productionCost: 3000, amendmentPaid: expect.closeTo(300), upliftPaid: 0, deviations: 0 },
    owners: { S1: expect.closeTo(600), S2: expect.closeTo(0) },
  });
  expect(await commandJson([...args, "--out", "run"], cwd)).toEqual(result);
  expect(await commandJson([...args, "--out", "run", "--resume"], cwd)).toEqual(result);
  await expect(command([...args, "--out", "run"], cwd)).rejects.toThrow("--resume");
  await expect(command([...args, "--out", "run", "--resume", "--seed", "2"], cwd)).rejects.toThrow(
    "seed: was 1, and is now 2",
  );
});

test("results go to standard output, and progress to standard error", async () => {
  const cwd = await folderWithCase();
  // The second day lasts until the test has seen its progress.
  writeStrategy(
    cwd,
    `while (day === 2 && !existsSync("seen")) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20)`,
  );
  const running = start(["run", "case.json", "--strategy", "mine.mjs"], { cwd });
  await running.until(/Day 2 of 4: after the publish stage/);
  expect(running.output.stdout).toBe("");
  writeFileSync(join(cwd, "seen"), "");
  await running.until(/^test: 4 days.*\n\nProduction cost +12,120.00\n/);
  expect(running.output.stderr).toMatch(/^(Day \d of 4.*\n)+$/);
});

test("Ctrl-C stops a day that never ends, keeps the whole days, and says how to resume", async () => {
  const cwd = await folderWithCase();
  writeStrategy(cwd, `if (day === 3 && process.env.HANG) { writeSync(2, "hanging\\n"); for (;;); }`);
  const args = ["run", "case.json", "--strategy", "mine.mjs", "--out", "run"];
  const running = start(args, { cwd, env: { ...process.env, HANG: "1" } });
  await running.until(/hanging/);
  const second = uplift([...args, "--resume"], { cwd });
  expect([second.status, second.stderr]).toEqual([2, expect.stringContaining("is writing in this folder")]);
  expect(await running.interrupt()).toBe(130);
  expect(running.output).toEqual({ stdout: "", stderr: expect.stringMatching(/run holds 2 of 4 days.*--resume/) });
  expect(Object.keys(contents(join(cwd, "run")))).toHaveLength(4);
  const resumed = uplift([...args, "--resume", "--json"], { cwd });
  expect(resumed.stderr).toContain("Resuming run at day 3 of 4.");
  expect(JSON.parse(resumed.stdout)).toMatchObject({ days: 4, totals: { productionCost: 12120 } });
});

test("a strategy that throws exits with 1, and keeps the days before", async () => {
  const cwd = await folderWithCase();
  writeStrategy(cwd, `if (day === 2) throw new Error("my mistake")`);
  const { status, stderr } = uplift(["run", "case.json", "--strategy", "mine.mjs", "--out", "run"], { cwd });
  expect([status, stderr]).toEqual([1, expect.stringContaining("my mistake")]);
  expect(openRun(join(cwd, "run")).days).toBe(1);
});

test("export gives the whole days of an unfinished run, and says so", async () => {
  const out = await recorded();
  edit(out, "summaries.ndjson", (text) => text.slice(0, -9));
  const { status, stdout, stderr } = uplift(["export", out, "--table", "days", "--bom"]);
  expect([status, stdout[0], stderr]).toEqual([0, "\uFEFF", expect.stringContaining("it has 3 of 4 days")]);
  expect(csvRows(stdout.slice(1)).map((row) => row.productionCost)).toEqual([3000, 3020, 3040]);
});

test("--serve prints the JSON when the run ends, and goes on serving a resumed run's every day", async () => {
  const cwd = await folderWithCase();
  const out = await recorded(await loadScenario(join(cwd, "case.json")), { days: 2 });
  const running = start(["run", "case.json", "--out", out, "--resume", "--serve", "--port", "0", "--json"], { cwd });
  const [address] = await running.until(/http:\/\/127\.0\.0\.1:\d+/);
  await running.until(/^}$/m);
  expect((await feedDays(address, 4)).map(({ totals }) => totals.productionCost)).toEqual([3000, 3020, 3040, 3060]);
  expect(await running.interrupt()).toBe(0);
  expect(JSON.parse(running.output.stdout)).toMatchObject({ days: 4, totals: { productionCost: 12120 } });
});
