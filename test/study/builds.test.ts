import { appendFileSync, cpSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { spawnSync } from "node:child_process";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { buildName } from "../../src/study/runner/build.js";
import { scratch, uplift, upliftJson } from "../support/cli.js";
import { smallScenario } from "./fixtures.js";

const MARK = 123456;

/** A folder with a scenario, and a command of the same version whose clearing is other code. */
function twoBuilds() {
  const [cwd, copy] = [scratch(), scratch()];
  for (const part of ["package.json", "dist/src", "dist/agents", "scenarios"])
    cpSync(part, join(copy, part), { recursive: true });
  symlinkSync(resolve("node_modules"), join(copy, "node_modules"), "junction");
  appendFileSync(join(copy, "dist/src/clearing/search/commit.js"), "// another search\n");
  smallScenario(cwd, { days: 1 });
  const other = (args) => {
    const main = join(copy, "dist/src/cli/main.js");
    return JSON.parse(spawnSync(process.execPath, [main, ...args], { cwd, encoding: "utf8" }).stdout);
  };
  const resume = (args) => {
    const { stdout, stderr } = uplift([...args, "--resume"], { cwd });
    return { stderr, result: JSON.parse(stdout) };
  };
  const edit = (file, change) => {
    const record = JSON.parse(readFileSync(join(cwd, "out", file), "utf8"));
    change(record);
    writeFileSync(join(cwd, "out", file), JSON.stringify(record));
  };
  return { other, resume, edit, jobs: join(cwd, "out", "jobs") };
}

const COMMON = ["small.yaml", "--workers", "1", "--out", "out", "--json"];

test("another build's study is kept if it is whole, and otherwise done again", () => {
  const { other, resume, edit, jobs } = twoBuilds();
  const args = ["compare", ...COMMON, "--pricing", "marginal,ip", "--confirm-gap", "0"];
  const first = other(args);
  expect(first.build).not.toBe(buildName());
  const kept = resume(args);
  expect(kept.result).toEqual(first);
  expect(kept.stderr).toContain("The finished results are kept");

  edit("study.json", (record) => {
    delete record.build;
    record.rows[0].totals.systemCost = MARK;
  });
  const confirmed = resume([...args, "--confirm-gap", "0.001"]).result;
  expect(confirmed.rows[0].totals.systemCost).toBe(MARK);
  expect(confirmed.confirmRows.map(({ settings }) => settings.gap)).toEqual([0.001, 0.001]);
  expect([confirmed.build, confirmed.confirmBuild]).toEqual([undefined, buildName()]);
  expect(resume([...args, "--confirm-gap", "0.001"]).result).toEqual(confirmed);

  edit("study.json", (record) => record.rows.pop());
  const before = readdirSync(jobs).length;
  const { stderr, result } = resume(args);
  expect(stderr).toMatch(/an earlier build.*done again/);
  expect(stderr).not.toContain("Resumed");
  expect(result).toEqual({ ...first, build: buildName() });
  expect(readdirSync(jobs).length).toBeGreaterThan(before);
});

test("another build's stress test is kept if it is complete, and otherwise done again", () => {
  const { other, resume, edit, jobs } = twoBuilds();
  const args = ["stress", ...COMMON, "--attack", "markup", "--trials", "2"];
  const first = other(args);
  const count = readdirSync(jobs).length;
  expect(resume(args)).toEqual({ result: first, stderr: expect.stringContaining("may give other figures") });

  edit("stress.json", (record) => (record.complete = false));
  rmSync(join(jobs, readdirSync(jobs)[0]));
  expect(resume(args)).toEqual({
    result: { ...first, build: buildName() },
    stderr: expect.stringContaining("done again"),
  });
  expect(readdirSync(jobs)).toHaveLength(2 * count - 1);
});

// The records in released/ are what 0.1.0 wrote for these commands. Never make them anew to pass a test.
test.each([
  ["study.json", "compare scarf --days 1 --pricing marginal,ip", "rows", { rows: [] }],
  ["stress.json", "stress scarf --days 1 --attack withhold --largest 1 --trials 2", "cells", { complete: false }],
])("the first release's %s resumes, finished or not", (file, command, figures, unfinished) => {
  const out = scratch();
  const record = JSON.parse(readFileSync(new URL(`released/${file}`, import.meta.url), "utf8"));
  const resume = (stored) => {
    writeFileSync(join(out, file), JSON.stringify(stored));
    return upliftJson([...command.split(" "), "--workers", "1", "--out", out, "--resume"]);
  };
  const kept = resume(record);
  expect([kept.build, kept[figures]]).toEqual([undefined, record[figures]]);
  const redone = resume({ ...record, ...unfinished });
  expect([redone.build, redone[figures].length]).toEqual([buildName(), record[figures].length]);
});
