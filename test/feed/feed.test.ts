import { once } from "node:events";
import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { WebSocket, WebSocketServer } from "ws";
import { Channel } from "../../src/feed/transport/channel.js";
import { Connection, WINDOW_BYTES } from "../../src/feed/transport/connection.js";
import { openRun } from "../../src/runs/open.js";
import { recordRun } from "../../src/runs/record.js";
import { uplift } from "../support/cli.js";
import { eventually, flatPayment, HOSTILE, served, store, twoUnits } from "./served.js";

test("a run is stepped, paced and resumed, and early, late and returning clients get each day once, in order", async () => {
  const { ask, watch, folder } = await served();
  const { id } = await ask("/api/runs", { scenario: "./two", paused: true });
  const control = (body) => ask(`/api/runs/${id}/control`, body);
  const early = watch(`?run=${id}`);
  await early.reaches("paused", 0);
  await control({ action: "step" });
  await control({ action: "step" });
  await early.reaches("paused", 2);
  expect(early.of("status").at(-1).stage).toEqual({ day: 2, name: "carry", producers: { settled: 2 } });

  // At an hour a day, the third day cannot begin until the pace is raised again.
  await control({ action: "pace", paceMs: 3_600_000 });
  await control({ action: "resume" });
  await early.reaches("running", 2);
  const [late, returning] = [watch(`?run=${id}`), watch(`?run=${id}&after=2`)];
  await late.reaches("running", 2);
  await control({ action: "pace", paceMs: 0 });
  for (const client of [early, late, returning]) await client.reaches("finished", 6);

  expect([early.days(), late.days(), returning.days()]).toEqual([
    [1, 2, 3, 4, 5, 6],
    [1, 2, 3, 4, 5, 6],
    [3, 4, 5, 6],
  ]);
  expect(early.messages.map(({ seq }) => seq)).toEqual(early.messages.map((_, k) => k + 1));
  expect(early.messages.slice(0, 2)).toMatchObject([
    { type: "hello", protocol: 1 },
    { type: "run", days: 6 },
  ]);
  expect(early.of("day")[5].totals).toEqual(openRun(join(folder, id)).readDay(6).totals);
  expect(early.of("day")[5].totals.amendmentPaid).toBeCloseTo(300, 4);

  const replayed = watch(`?run=${id}`);
  await replayed.reaches("finished", 6);
  const unnumbered = (client) => client.of("day").map((day) => ({ ...day, seq: 0 }));
  expect(unnumbered(replayed)).toEqual(unnumbered(early));
  expect((await control({ action: "pause" })).status).toBe(409);
});

test("runs beyond the limit are refused, and one that is cancelled or never begins frees its place", async () => {
  const { ask, watch, folder } = await served({ maxRuns: 1 });
  expect(await ask("/api/runs", { scenario: "./two", days: 7 })).toMatchObject({
    status: 400,
    error: expect.stringContaining("7 days"),
  });
  expect(readdirSync(folder)).toEqual(["two"]);
  const { id } = await ask("/api/runs", { scenario: "./two", paused: true });
  const refused = await ask("/api/runs", { scenario: "./two" });
  expect([refused.status, refused.error]).toEqual([429, expect.stringContaining("--max-runs")]);
  const client = watch(`?run=${id}`);
  await ask(`/api/runs/${id}/control`, { action: "cancel" });
  await client.reaches("cancelled", 0);
  const again = await ask("/api/runs", { like: id, payment: "none" });
  const unpaid = watch(`?run=${again.id}`);
  await unpaid.reaches("finished", 6);
  expect(unpaid.of("day")[0].totals).toMatchObject({ deviations: 2, amendmentPaid: 0 });
});

test("a run that something else is writing is followed, and a damaged one is listed with its cause", async () => {
  const { ask, watch, folder } = await served();
  let release;
  const held = new Promise<void>((resolve) => (release = resolve));
  const options = { out: join(folder, "deep", "other"), beforeDay: (day) => (day === 3 ? held : undefined) };
  const writing = recordRun(twoUnits(), {}, options).forEach(() => {});
  await eventually(async () =>
    expect((await ask("/api/catalogue")).runs).toMatchObject([{ id: "deep/other", done: 2 }]),
  );
  const client = watch("?run=deep%2Fother");
  await client.reaches("unfinished", 2);
  release();
  await writing;
  await client.reaches("finished", 6);
  expect(client.days()).toEqual([1, 2, 3, 4, 5, 6]);

  writeFileSync(join(options.out, "manifest.json"), "{");
  expect(await client.closed).toBe(1012);
  expect((await ask("/api/catalogue")).damaged[0].error).toContain("damaged");
});

test("a unit's day and its curves come on demand, under any payment", async () => {
  const { ask, folder } = await served();
  await store(join(folder, "kept"), twoUnits(2));
  const day = "/api/runs/kept/days/2";
  const name = `name=${encodeURIComponent(HOSTILE)}`;
  expect((await ask(day)).units.map((unit) => Math.round(unit.amendment))).toEqual([200, 100]);
  const unit = await ask(`${day}/unit?${name}`);
  expect([unit.dispatch, unit.preferred].map(({ outputMw }) => Math.round(outputMw[0]))).toEqual([20, 30]);
  expect(unit.ledger.map(({ kind, amount }) => [kind, Math.round(amount)])).toEqual([
    ["energy", 600],
    ["amendment", 200],
  ]);

  // At 15 MW it earns 300. The hull's line from (0, 0) to the dispatch's (20, 600) lifts that to 450.
  const at15 = async (payment) =>
    (await ask(`${day}/curves?${name}&payment=${payment}`)).output.points.find(({ mw }) => Math.abs(mw - 15) < 1e-6)
      .after;
  expect(await at15("hull")).toBeCloseTo(450, 3);
  expect(await at15("indicator")).toBeCloseTo(300, 3);
  expect(await at15("constant-profit")).toBeCloseTo(600, 3);
  for (const bad of [
    "/api/runs/kept/days/3",
    "/api/runs/kept/days/x",
    `${day}/unit?name=S3`,
    `${day}/curves?${name}&period=2`,
  ])
    expect((await ask(bad)).status, bad).toBe(400);
});

test("a day is explained only by the module that it was run with", async () => {
  const { ask, folder } = await served();
  const runPaying = (amount) => {
    const flags = ["--days", "1", "--payment", flatPayment(folder, amount), "--out", join(folder, `pays-${amount}`)];
    expect(uplift(["run", join(folder, "two"), ...flags]).status).toBe(0);
  };
  const explained = async (id) => (await ask(`/api/runs/${id}/days/1/unit?name=S2`)).explanation?.options[0].payment;
  runPaying(7);
  expect(await explained("pays-7")).toBe(7);
  runPaying(9);
  expect(await explained("pays-9")).toBe(9);
  expect(await explained("pays-7")).toBeUndefined();
  expect((await ask("/api/runs/pays-7/days/1/curves?name=S2")).payment).toBe("indicator");
});

test("a cancelled run is listed as finished once a command has resumed it", async () => {
  const { ask, watch, folder } = await served();
  const { id } = await ask("/api/runs", { scenario: "./two", paused: true });
  await ask(`/api/runs/${id}/control`, { action: "cancel" });
  await watch(`?run=${id}`).reaches("cancelled");
  expect(uplift(["run", join(folder, "two"), "--out", join(folder, id), "--resume"]).status).toBe(0);
  expect((await ask("/api/catalogue")).runs).toMatchObject([{ id, state: "finished", done: 6 }]);
});

test.each([
  [1, 20],
  [200, 2],
])("in two seconds of stages, each of %i clients hears of %i", (clients, samples) => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const channel = new Channel({ type: "run" } as any, { state: "running" });
  let heard = 0;
  for (let k = 0; k < clients; k++) channel.follow({ next: () => heard++ });
  for (let ms = 0; ms < 2000; ms += 10) {
    channel.progress({ share: ms / 2000 });
    vi.advanceTimersByTime(10);
  }
  expect(heard / clients).toBe(samples);
});

async function stuckClient(stallMs) {
  const server = new WebSocketServer({ host: "127.0.0.1", port: 0 });
  await once(server, "listening");
  const client = new WebSocket(`ws://127.0.0.1:${(server.address() as any).port}`);
  onTestFinished(() => (client.terminate(), server.close()));
  const [[socket]] = await Promise.all([once(server, "connection"), once(client, "open")]);
  client.pause();
  const channel = new Channel({ type: "run" } as any, { state: "running" });
  new Connection(socket, stallMs).watch(channel, 0);
  return { client, socket, channel };
}

test("a client that does not read is queued no more than a window, and later catches up", async () => {
  const { client, socket, channel } = await stuckClient(600_000);
  const [days, padding] = [400, "x".repeat(100_000)];
  let most = 0;
  for (let day = 1; day <= days; day++) {
    channel.add({ type: "day", day, padding } as any);
    await new Promise(setImmediate);
    most = Math.max(most, socket.bufferedAmount);
  }
  // The system's own buffers did fill, so the window was what held the rest back.
  expect(socket.bufferedAmount).toBeGreaterThan(0);
  expect(most).toBeLessThan(WINDOW_BYTES + 2 * padding.length);
  const seen = [];
  client.on("message", (data) => seen.push(JSON.parse(String(data)).day)).resume();
  await eventually(() => expect(seen.filter(Boolean)).toEqual(Array.from({ length: days }, (_, k) => k + 1)));
});

test("a client that never reads is dropped", async () => {
  const { socket, channel } = await stuckClient(20);
  await once(socket, "close");
  expect(channel.clients).toBe(0);
});
