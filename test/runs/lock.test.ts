import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, renameSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { Worker } from "node:worker_threads";
import { expect, test } from "vitest";
import { lockRun, releaseThreadLock } from "../../src/runs/lock.js";
import { scratch } from "../support/cli.js";

const BUILT = JSON.stringify(pathToFileURL(resolve("dist/src/runs/lock.js")));
const script = (dir, body) => `import(${BUILT}).then(({ lockRun }) => { const dir = ${JSON.stringify(dir)}; ${body} })`;

function leaveDeadLock(dir) {
  spawnSync(process.execPath, ["-e", script(dir, `lockRun(dir); process.kill(process.pid, "SIGKILL");`)]);
  expect(readdirSync(dir)).toHaveLength(1);
  return readdirSync(dir)[0];
}

test("a held lock refuses a second taker, and names the holder", () => {
  const dir = scratch();
  const release = lockRun(dir);
  expect(() => lockRun(dir)).toThrow(`process ${process.pid} is writing in this folder`);
  release();
  lockRun(dir)();
  expect(readdirSync(dir)).toEqual([]);
});

test("a killed process's lock is taken over, even if its number is in use again", () => {
  const dir = scratch();
  const name = leaveDeadLock(dir);
  // Only Linux tells when a process began.
  if (existsSync("/proc/thread-self")) {
    const [writer, host, , thread, , ...rest] = name.split("-");
    renameSync(join(dir, name), join(dir, [writer, host, process.pid, thread, process.pid, ...rest].join("-")));
  }
  lockRun(dir)();
  expect(readdirSync(dir)).toEqual([]);
});

test("another machine's lock is respected, with the file to delete", () => {
  const dir = scratch();
  const name = leaveDeadLock(dir);
  renameSync(join(dir, name), join(dir, name.replace(/-\w+/, "-00000000")));
  expect(() => lockRun(dir)).toThrow(/on another machine.*delete .*writer-00000000/);
});

test("a thread's lock keeps out the other threads, until it is terminated", async () => {
  const dir = scratch();
  const body = `lockRun(dir); require("worker_threads").parentPort.postMessage(0); setInterval(() => {}, 1000);`;
  const worker = new Worker(script(dir, body), { eval: true });
  const { threadId } = worker;
  await once(worker, "message");
  releaseThreadLock(dir, threadId + 1);
  expect(() => lockRun(dir)).toThrow("is writing in this folder");
  await worker.terminate();
  releaseThreadLock(dir, threadId);
  expect(readdirSync(dir)).toEqual([]);
});

test("of takers that rush at a dead process's lock, never two hold it", async () => {
  const dir = scratch();
  leaveDeadLock(dir);
  const counts = new Int32Array(new SharedArrayBuffer(16));
  const [READY, INSIDE, CLASHES, TAKEN] = [0, 1, 2, 3];
  const body = `
    const counts = require("worker_threads").workerData;
    Atomics.add(counts, ${READY}, 1);
    while (Atomics.load(counts, ${READY}) < 4) Atomics.wait(counts, ${CLASHES}, 0, 1);
    for (let round = 0; round < 25; round++) {
      let release;
      try { release = lockRun(dir); } catch (error) { if (error.name === "InputError") continue; throw error; }
      if (Atomics.add(counts, ${INSIDE}, 1) > 0) Atomics.add(counts, ${CLASHES}, 1);
      Atomics.add(counts, ${TAKEN}, 1);
      Atomics.wait(counts, ${READY}, 4, 1);
      Atomics.sub(counts, ${INSIDE}, 1);
      release();
    }`;
  await Promise.all(
    [1, 2, 3, 4].map(() => once(new Worker(script(dir, body), { eval: true, workerData: counts }), "exit")),
  );
  expect(counts[CLASHES]).toBe(0);
  expect(counts[TAKEN]).toBeGreaterThan(25);
  expect(readdirSync(dir)).toEqual([]);
});
