import { readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { openRun } from "../../src/runs/open.js";
import { comparisonResults } from "../../src/feed/studies/compare-study.js";
import { runStudy } from "../../src/study/compare/run-study.js";
import { summarise } from "../../src/study/compare/summary.js";
import { flatPayment, labFolder, served } from "./served.js";

test("a comparison fills in, a cell opens its run, and the stored study reads the same", async () => {
  const { ask, watch, folder } = await served();
  const asked = { kind: "compare", scenario: "./two", pricing: ["convex-hull"], payment: ["none", "hull"], days: 2 };
  expect((await ask("/api/studies", { ...asked, days: 99 })).status).toBe(400);
  const { id } = await ask("/api/studies", asked);
  const live = watch(`?study=${id}`);
  await live.reaches("finished");
  expect(live.of("study")[0].title).toMatch(/^2 designs on \w/);
  const { designs } = live.of("comparison").at(-1);
  expect(designs.map(({ figures }) => [figures.deviations.mean, Math.round(figures.amendmentPaid.mean)])).toEqual([
    [4, 0],
    [0, 600],
  ]);

  const later = await served({ folder });
  const stored = later.watch(`?study=${id}`);
  await stored.reaches("finished");
  expect(stored.of("study")).toEqual(live.of("study"));
  expect(stored.of("comparison")[0].designs).toEqual(designs);
  const open = (key) => later.ask(`/api/studies/${id}/runs`, { key });
  const run = await open(designs[0].key);
  await later.watch(`?run=${run.id}`).reaches("finished", 2);
  expect(openRun(join(folder, run.id)).readDay(2).carry.totals.consumerPayment).toBe(
    designs[0].figures.consumerPayment.mean,
  );
  expect((await open(designs[0].key)).id).toBe(run.id);
  expect((await open("nothing")).status).toBe(404);

  const file = join(folder, "two", "scenario.json");
  writeFileSync(file, readFileSync(file, "utf8").replace("110", "111"));
  expect((await open(designs[1].key)).error).toContain("has changed since the study");
});

test("a finding of the attack matrix opens a run that makes its gain, unless its scenario has changed", async () => {
  const { ask, watch, folder } = await served();
  const asked = { kind: "stress", scenario: "./two", pricing: ["convex-hull"], payment: ["lost-opportunity"], days: 1 };
  const { id } = await ask("/api/studies", { ...asked, attacks: ["band-edge"], bandMw: 2 });
  const client = watch(`?study=${id}`);
  await client.reaches("finished");
  // Two more MW at a margin of 20, with the lump sum kept.
  const [finding] = client.of("matrix").at(-1).findings;
  expect(finding.gain).toBeCloseTo(40, 2);
  const file = join(folder, "two", "scenario.json");
  const original = readFileSync(file, "utf8");
  writeFileSync(file, original.replace("110", "111"));
  expect((await ask(`/api/studies/${id}/runs`, { key: finding.key })).error).toMatch("has changed since the study");
  writeFileSync(file, original);
  // The server that ran the study knows its source. A later one has only the finding's file.
  for (const server of [{ ask, watch }, await served({ folder })]) {
    const run = await server.ask(`/api/studies/${id}/runs`, { key: finding.key });
    await server.watch(`?run=${run.id}`).reaches("finished", 1);
    expect(openRun(join(folder, run.id)).readDay(1).carry.ownerProfits[finding.owner]).toBeCloseTo(600 + 40, 2);
  }
});

test("a design does not open with a module that has changed since the study", async () => {
  const { ask, watch, folder } = await served();
  const module = flatPayment(folder, 7);
  const study = { scenarios: [join(folder, "two")], pricing: ["marginal"], payment: [module], settings: { days: 1 } };
  await runStudy({ version: 1, ...study }, { folder: join(folder, "study"), threads: 1 });
  const client = watch("?study=study");
  await client.reaches("finished");
  const open = () => ask("/api/studies/study/runs", { key: client.of("comparison")[0].designs[0].key });
  flatPayment(folder, 9);
  expect((await open()).error).toMatch("has changed since the study");
  flatPayment(folder, 7);
  expect((await open()).status).toBe(200);
});

test("a stored study that was moved away can be watched again once it is back", async () => {
  const { watch, folder } = await served();
  const [here, away] = [join(folder, "study"), join(folder, ".away")];
  const study = { scenarios: [join(folder, "two")], pricing: ["marginal"], payment: ["none"], settings: { days: 1 } };
  await runStudy({ version: 1, ...study }, { folder: here, threads: 1 });
  const first = watch("?study=study");
  await first.reaches("finished");
  renameSync(here, away);
  expect(await first.closed).toBe(1012);
  renameSync(away, here);
  const again = watch("?study=study");
  expect(await Promise.race([again.reaches("finished"), again.closed])).toBeUndefined();
});

test("a comparison with seeds still to come does not speak for them", async () => {
  const study = { scenarios: [join(labFolder(), "two")], pricing: ["marginal"], payment: ["none"], seeds: 3 };
  const whole = await runStudy({ version: 1, ...study, settings: { days: 1, demandNoise: 0.01 } }, { threads: 1 });
  const rows = whole.rows.slice(0, 1);
  const part = { ...whole, finished: false, rows, summary: summarise(whole.rows, rows, [], whole.study.baseline) };
  const [early, late] = [part, whole].map((result) => comparisonResults(result, { dir: "" }).message);
  expect(early.notes.join()).not.toMatch("3 seeds");
  expect(early.warnings.join()).toMatch("fewer than the 3 seeds");
  expect([late.notes[0], late.warnings]).toEqual([expect.stringMatching("means over 3 seeds"), []]);
});
