import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { runStudy } from "../../src/study/compare/run-study.js";
import { scratch, UPLIFT, uplift } from "../support/cli.js";
import { ruleModule, smallScenario } from "./fixtures.js";
import { closedPort, hasRedisServer, ownRedis, says } from "./redis-servers.js";

test("an unreachable Redis gets a clear message, without its password", async () => {
  const port = await closedPort();
  for (const command of [["compare", "scarf"], ["worker"]]) {
    const { status, stderr } = uplift([...command, "--redis", `redis://:secret@127.0.0.1:${port}`], {
      timeout: 60_000,
    });
    expect([status, stderr]).toEqual([1, expect.stringContaining(`Cannot reach Redis at redis://127.0.0.1:${port}`)]);
    expect(stderr).not.toContain("secret");
  }
});

const given = process.env.UPLIFT_TEST_REDIS;
const available = Boolean(given) || hasRedisServer;

describe.skipIf(!available)(available ? "on Redis" : "skipped: needs redis-server or UPLIFT_TEST_REDIS", () => {
  let redisUrl = given;
  let server;

  beforeAll(async () => {
    if (given) return;
    const own = await ownRedis();
    server = own.server;
    redisUrl = `redis://127.0.0.1:${own.port}`;
  });
  afterAll(() => void server?.kill());

  /** In a folder of its own, where the study's relative paths mean nothing. */
  async function worker() {
    const home = scratch();
    const args = [UPLIFT, "worker", "--redis", redisUrl, "--workers", "1", "--lock-seconds", "2"];
    const child = spawn(process.execPath, args, { cwd: home, env: { ...process.env, TMPDIR: home } });
    const gone = once(child, "exit");
    onTestFinished(async () => void (child.kill("SIGKILL"), await gone));
    await says(child.stderr, "is ready");
    return child;
  }

  test("two workers, one killed in the middle of a job, give the same rows as one thread", async () => {
    const folder = scratch();
    const mark = join(folder, "busy");
    const hangOnce = `const mark = ${JSON.stringify(mark)};
      if (!fs.existsSync(mark)) { fs.writeFileSync(mark, String(process.pid)); for (;;); }`;
    const study: any = {
      version: 1,
      scenarios: [smallScenario(folder, { settings: { demandNoise: 0.05 } })],
      pricing: ["ip", "examples/capped-price.mjs", ruleModule(folder, "hangs", hangOnce)],
      payment: ["none", "examples/half-opportunity.mjs"],
      seeds: 2,
    };
    const workers = await Promise.all([worker(), worker()]);
    const seen = [];
    const queued = runStudy(study, { redisUrl, onRow: (_, index) => seen.push(index) });
    const pid = await vi.waitUntil(() => existsSync(mark) && Number(readFileSync(mark, "utf8")), { timeout: 60_000 });
    workers.find((child) => child.pid === pid).kill("SIGKILL");
    const result = await queued;
    expect(result.failures).toEqual([]);
    expect(seen.sort((a, b) => a - b)).toEqual([...Array(12).keys()]);
    expect(result).toEqual(await runStudy(study, { threads: 1 }));

    const survivor = workers.find((child) => child.pid !== pid);
    survivor.kill("SIGTERM");
    expect(await once(survivor, "exit")).toEqual([0, null]);
  });

  test("a job that keeps failing is reported with its cause, and the others finish", async () => {
    const folder = scratch();
    const log = join(folder, "log");
    const failing = ruleModule(
      folder,
      "failing",
      `fs.appendFileSync(${JSON.stringify(log)}, "."); throw new Error("no coffee")`,
    );
    const study: any = { version: 1, scenarios: [smallScenario(folder, { days: 1 })], pricing: [failing, "marginal"] };
    const { rows, failures } = await runStudy(study, { redisUrl, threads: 1 });
    expect(rows.map(({ pricing }) => pricing)).toEqual(["marginal"]);
    expect(failures.map(({ message }) => message)).toEqual(["day 1: no coffee"]);
    // Once beside the other run, and three times alone.
    expect(readFileSync(log, "utf8")).toBe("....");
  });

  test("a module that needs a file beside it is refused, as it could not travel", () => {
    const folder = scratch();
    writeFileSync(join(folder, "helper.mjs"), "");
    const rule = resolve(ruleModule(folder, "split", "", 'import "./helper.mjs";'));
    const { status, stderr } = uplift(["compare", "scarf", "--pricing", rule, "--redis", redisUrl], {
      timeout: 60_000,
    });
    expect([status, stderr]).toEqual([2, expect.stringContaining("Bundle it into one file")]);
  });
});
