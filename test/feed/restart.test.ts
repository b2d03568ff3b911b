import { cpSync, existsSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { lockRun } from "../../src/runs/lock.js";
import { openRun } from "../../src/runs/open.js";
import { served, store, twoUnits } from "./served.js";

const states = async ({ ask }, kind) =>
  Object.fromEntries((await ask("/api/catalogue"))[kind].map(({ id, state }) => [id, state]));

test("after a restart a cancelled run is still cancelled, one that was going is unfinished, and both resume", async () => {
  const first = await served();
  const begin = async () => (await first.ask("/api/runs", { scenario: "./two", days: 2, paused: true })).id;
  const [cancelled, going] = [await begin(), await begin()];
  await first.ask(`/api/runs/${cancelled}/control`, { action: "cancel" });
  await first.watch(`?run=${cancelled}`).reaches("cancelled");
  await first.close();

  const later = await served({ folder: first.folder });
  expect(await states(later, "runs")).toEqual({ [cancelled]: "cancelled", [going]: "unfinished" });
  expect((await later.ask(`/api/runs/${cancelled}/control`, { action: "resume" })).status).toBe(200);
  await later.watch(`?run=${cancelled}`).reaches("finished", 2);
  expect((await later.ask(`/api/runs/${cancelled}/control`, { action: "resume" })).status).toBe(409);
});

test("after a restart a stress test has its true state and its findings so far, which open, and it resumes", async () => {
  const first = await served();
  const asked = { scenario: "./two", pricing: ["convex-hull"], payment: ["lost-opportunity"], days: 1 };
  const { id } = await first.lab.studies.start({ ...asked, kind: "stress", attacks: ["band-edge"], bandMw: 2 });
  // It is cancelled from within the server, at the very update that brings its first finding.
  let findings;
  const study = await first.lab.studies.open(id);
  const watching = study.channel.follow({
    next() {
      ({ findings } = study.results.message as any);
      if (findings.length === 0) return;
      watching.unsubscribe();
      first.lab.studies.cancel(id);
    },
  });
  await first.watch(`?study=${id}`).reaches("cancelled");
  await first.close();

  const later = await served({ folder: first.folder });
  const client = later.watch(`?study=${id}`);
  await client.reaches("cancelled");
  expect(client.of("matrix").at(-1).findings).toContainEqual(findings[0]);
  expect((await later.ask(`/api/studies/${id}/runs`, { key: findings[0].key })).status).toBe(200);
  expect((await later.ask(`/api/studies/${id}/control`, { action: "resume" })).status).toBe(200);
  await client.reaches("finished");
  expect(client.of("matrix").at(-1).findings[0].gain).toBeCloseTo(40, 2);
  expect(await states(later, "studies")).toEqual({ [id]: "finished" });
});

test("what version 0.2 stored is listed, and its unfinished run resumes", async () => {
  const server = await served();
  cpSync(new URL("../released/made", import.meta.url), server.folder, { recursive: true });
  expect(await states(server, "studies")).toEqual({ stress: "finished", study: "finished" });
  expect((await server.ask("/api/catalogue")).runs).toMatchObject([
    { id: "finished", rulebook: "paper", firstDate: "2025-03-03" },
    { id: "unfinished", state: "unfinished" },
  ]);
  expect((await server.ask("/api/runs/unfinished/control", { action: "resume" })).error).toBeUndefined();
  await server.watch("?run=unfinished").reaches("finished", 3);
});

test("deleting takes only a run's own files, and leaves one that is being written or is the served folder", async () => {
  const { address, folder } = await served();
  const remove = async (at, id, headers = {}) =>
    (await fetch(`${at}/api/runs/${id}`, { method: "DELETE", headers })).status;
  const dir = join(folder, "kept");
  await store(dir, twoUnits(1));
  writeFileSync(join(dir, "notes.txt"), "mine");
  expect(await remove(address, "kept", { origin: "http://elsewhere.example" })).toBe(403);
  expect(await remove((await served({ folder: dir })).address, "~")).toBe(403);
  const release = lockRun(dir);
  expect(await remove(address, "kept")).toBe(400);
  release();
  expect([openRun(dir).days, await remove(address, "two"), existsSync(join(folder, "two"))]).toEqual([1, 404, true]);
  expect([await remove(address, "kept"), readdirSync(dir)]).toEqual([200, ["notes.txt"]]);
});

test("a run like another takes all of another rulebook, and the rules that are given beside it", async () => {
  const { ask, folder } = await served();
  await store(join(folder, "kept"), twoUnits(1), { rulebook: "operator" });
  const { id } = await ask("/api/runs", { like: "kept", rulebook: "paper", rules: { minGain: 3 }, paused: true });
  expect(openRun(join(folder, id)).settings).toMatchObject({
    realTime: false,
    bandMw: 0,
    offerCapPerMwh: null,
    minGain: 3,
  });
  expect((await ask("/api/runs", { like: "kept", rules: { payment: "own.js" } })).status).toBe(400);
});
