import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { openRun } from "../../src/runs/open.js";
import { served } from "./served.js";

test("a comparison fills in, a cell opens its run, and the stored study reads the same", async () => {
  const { ask, watch, folder } = await served();
  const asked = { kind: "compare", scenario: "./two", pricing: ["convex-hull"], payment: ["none", "hull"], days: 2 };
  expect((await ask("/api/studies", { ...asked, days: 99 })).status).toBe(400);
  const { id } = await ask("/api/studies", asked);
  const live = watch(`?study=${id}`);
  await live.reaches("finished");
  const { designs } = live.of("comparison").at(-1);
  expect(designs.map(({ figures }) => [figures.deviations.mean, Math.round(figures.amendmentPaid.mean)])).toEqual([
    [4, 0],
    [0, 600],
  ]);

  const later = await served({ folder });
  const stored = later.watch(`?study=${id}`);
  await stored.reaches("finished");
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

test("a finding of the attack matrix opens a run that makes its gain", async () => {
  const { ask, watch, folder } = await served();
  const asked = { kind: "stress", scenario: "./two", pricing: ["convex-hull"], payment: ["lost-opportunity"], days: 1 };
  const { id } = await ask("/api/studies", { ...asked, attacks: ["band-edge"], bandMw: 2 });
  const client = watch(`?study=${id}`);
  await client.reaches("finished");
  // Two more MW at a margin of 20, with the lump sum kept.
  const [finding] = client.of("matrix").at(-1).findings;
  expect(finding.gain).toBeCloseTo(40, 2);
  // The server that ran the study knows its source. A later one has only the finding's file.
  for (const server of [{ ask, watch }, await served({ folder })]) {
    const run = await server.ask(`/api/studies/${id}/runs`, { key: finding.key });
    await server.watch(`?run=${run.id}`).reaches("finished", 1);
    expect(openRun(join(folder, run.id)).readDay(1).carry.ownerProfits[finding.owner]).toBeCloseTo(600 + 40, 2);
  }
});
