import { expect, test } from "vitest";
import { openRun } from "../../src/runs/open.js";
import { runOnThread, type RunReport } from "../../src/runs/run-thread.js";
import { scratch } from "../support/cli.js";
import { contents, recorded, twoUnits } from "./recorded.js";

const job = (out, more = {}) => ({ source: { scenario: twoUnits(), settings: {} }, settings: {}, out, ...more });

test("a folder remembers that its run was cancelled, but not that it was stopped, until it is resumed", async () => {
  const out = scratch();
  const stopped = runOnThread(job(out, { paused: true }), ({ type }) => type === "rest" && stopped.stop());
  expect(await stopped.ended).toEqual({ state: "stopped" });
  const { startedAt, cancelled: marked } = openRun(out).manifest;
  expect([new Date(startedAt).toISOString(), marked]).toEqual([startedAt, undefined]);

  const cancelled = runOnThread(job(out, { paused: true, resume: true }), ({ type }) => {
    if (type === "start") cancelled.control({ action: "step" });
    if (type === "day") cancelled.control({ action: "cancel" });
  });
  expect(await cancelled.ended).toEqual({ state: "cancelled" });
  expect(openRun(out)).toMatchObject({ days: 1, manifest: { cancelled: true } });

  const reports: RunReport[] = [];
  const ending = await runOnThread(job(out, { resume: true }), (report) => reports.push(report)).ended;
  expect(ending).toMatchObject({ state: "finished", totals: { day: 4, totals: { productionCost: 12120 } } });
  expect(reports.flatMap((report) => (report.type === "day" ? [report.summary.day] : []))).toEqual([2, 3, 4]);
  expect(reports.map(({ type }) => type)).toContain("solve");
  expect(openRun(out).manifest.startedAt).toBe(startedAt);
  expect(contents(out)).toEqual(contents(await recorded()));
});

test("bad input is still an InputError on this side of the thread", async () => {
  const ending = await runOnThread(job(undefined, { settings: { payment: "hul" } }), () => {}).ended;
  const problems = [{ message: 'unknown payment "hul"' }];
  expect(ending).toMatchObject({ state: "failed", error: { name: "InputError", problems } });
});
