import { spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, existsSync, openSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { solveProgress } from "../../src/cli/progress.js";
import { openRun } from "../../src/runs/open.js";
import { scratch, uplift, UPLIFT } from "../support/cli.js";
import { start } from "./running.js";

function folderWithRule(body) {
  const cwd = scratch();
  const rule = `export default { name: "mine", price(input) { ${body} } };`;
  writeFileSync(join(cwd, "mine.mjs"), `import { writeSync } from "node:fs"; ${rule}`);
  return cwd;
}

test("a closed standard error does not end a run", async () => {
  const cwd = folderWithRule(`return { prices: input.marginalPrices(), warnings: ["Unsure."] };`);
  const args = ["run", resolve("test/released/made/town"), "--pricing", "mine.mjs", "--out", "run"];
  const child = spawn(process.execPath, [UPLIFT, ...args], { cwd, stdio: ["ignore", "ignore", "pipe"] });
  child.stderr.destroy();
  expect(await once(child, "close")).toEqual([0, null]);
  expect(openRun(join(cwd, "run")).days).toBe(3);
});

test.runIf(existsSync("/dev/full")).each([
  ["export", "test/fixtures/run-v1"],
  ["validate", "scarf", "--json"],
])("a full standard output is a failure of %s, in one line", (...args) => {
  const full = openSync("/dev/full", "w");
  onTestFinished(() => closeSync(full));
  expect(uplift(args, { stdio: ["ignore", full, "pipe"] })).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^error: cannot write to standard output: the disk is full.*\n$/),
  });
});

test.each(["run", "clear", "compare"])("Ctrl-C in the middle of a solve ends %s with 130", async (name) => {
  const cwd = folderWithRule(`writeSync(2, "hanging\\n"); Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0);`);
  const running = start([name, "scarf", "--pricing", "mine.mjs"], { cwd });
  await running.until(/hanging/);
  expect(await running.interrupt()).toBe(130);
  expect(running.output.stderr).not.toContain("error:");
});

test("a solve shows its latest bound and gap once it has lasted two seconds, even while it is silent", () => {
  vi.useFakeTimers();
  const write = vi.spyOn(process.stderr, "write").mockReturnValue(true);
  onTestFinished(() => void vi.useRealTimers().restoreAllMocks());
  const shownAfter = (ms) => {
    write.mockClear();
    vi.advanceTimersByTime(ms);
    return write.mock.lastCall?.[0];
  };
  const line = solveProgress("Day 1 of 2");
  line.hear({ step: "dive", progress: { bound: 990 } });
  expect(shownAfter(1900)).toBeUndefined();
  expect(shownAfter(200)).toContain("Day 1 of 2: dive, bound 990.00, no dispatch yet");
  line.hear({ step: "improve", progress: { bound: 990, cost: 1000, gap: 0.01 } });
  line.hear({ step: "prove" });
  expect(shownAfter(4000)).toContain("Day 1 of 2: prove, bound 990.00, cost 1,000.00, gap 1.000%, 6 s");
  line.moveOn("price ip");
  expect(shownAfter(2000)).toContain("Day 1 of 2: price ip, 8 s");
  line.begin(undefined);
  expect(shownAfter(9000)).toBeUndefined();
  line.close();
});
