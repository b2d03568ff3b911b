// The package as a user gets it: packed from what is already built, and installed outside the checkout.
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { feedDays, start } from "../cli/running.js";

const manifest = JSON.parse(readFileSync("package.json", "utf8"));
const root = mkdtempSync(join(tmpdir(), "uplift-package-"));
const cwd = join(root, "my project");
const bin = join(cwd, "node_modules/.bin/uplift");
let packed;

function succeed(command, args, folder = cwd) {
  // Under `npm test`, these would point the inner npm back at the checkout.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([key]) => !/^npm_(package|config_local)/i.test(key)),
  );
  const { status, stdout, stderr } = spawnSync(command, args, { cwd: folder, env, encoding: "utf8" });
  if (status !== 0) throw new Error(`${command} ${args.join(" ")} exited with ${status}:\n${stdout}${stderr}`);
  return stdout;
}

function pglibUnit(min, max, price, noLoad) {
  return {
    must_run: 0,
    power_output_minimum: min,
    power_output_maximum: max,
    ramp_up_limit: max,
    ramp_down_limit: max,
    ramp_startup_limit: max,
    ramp_shutdown_limit: max,
    time_up_minimum: 1,
    time_down_minimum: 1,
    power_output_t0: 0,
    unit_on_t0: 0,
    time_up_t0: 0,
    time_down_t0: 1,
    startup: [{ lag: 1, cost: 0 }],
    piecewise_production: [min, max].map((mw) => ({ mw, cost: noLoad + price * mw })),
  };
}

beforeAll(() => {
  // From a copy without `prepare`, which some versions of npm run whatever they are told, and which would rebuild dist.
  const copy = join(root, "copy");
  for (const name of readdirSync("."))
    if (![".git", "node_modules", "coverage"].includes(name)) cpSync(name, join(copy, name), { recursive: true });
  writeFileSync(join(copy, "package.json"), JSON.stringify({ ...manifest, scripts: {} }));
  [packed] = Object.values(JSON.parse(succeed("npm", ["pack", "--json"], copy)));
  mkdirSync(cwd);
  writeFileSync(join(cwd, "package.json"), '{ "private": true, "type": "module" }');
  succeed("npm", ["install", join(copy, packed.filename), "--prefer-offline", "--no-audit", "--no-fund"]);
  const thermal_generators = { S1: pglibUnit(0, 30, 10, 0), S2: pglibUnit(90, 100, 20, 1000) };
  const json = { time_periods: 1, demand: [110], reserves: [0], thermal_generators, renewable_generators: {} };
  writeFileSync(join(cwd, "case.json"), JSON.stringify(json));
}, 300_000);

afterAll(() => rmSync(root, { recursive: true, force: true }));

test("the command is installed, and tests and benchmarks are not", () => {
  expect(succeed(bin, ["--version"])).toBe(`${manifest.version}\n`);
  expect(packed.files.filter(({ path }) => /^(test|bench|dist\/bench)\/|tsbuildinfo/.test(path))).toEqual([]);
});

test("the demo runs with its dashboard and feed, and is stored", async () => {
  const running = start(["run", "demo", "--days", "2", "--out", "demo-run", "--serve", "--port", "0"], {
    command: [bin],
    cwd,
  });
  const [address] = await running.until(/http:\/\/127\.0\.0\.1:\d+/);
  const days = await feedDays(address, 2);
  const page = await (await fetch(address)).text();
  const script = await fetch(new URL(/<script[^>]+src="([^"]+)"/.exec(page)[1], address));
  expect([script.status, script.headers.get("content-type")]).toEqual([200, expect.stringContaining("javascript")]);
  await running.until(/Production cost/);
  await running.interrupt();
  const rows = succeed(bin, ["export", "demo-run", "--table", "days"]).trim().split("\n").slice(1);
  expect(rows.map((row) => row.split(",", 2).map(Number))).toEqual(
    days.map((day) => [day.day, day.totals.productionCost]),
  );
});

test("a study runs on threads", () => {
  const flags = ["--pricing", "marginal,convex-hull", "--payment", "hull", "--workers", "2", "--json"];
  const { rows } = JSON.parse(succeed(bin, ["compare", "case.json", ...flags]));
  expect(Object.fromEntries(rows.map(({ pricing, totals }) => [pricing, totals.lostOpportunity]))).toEqual({
    marginal: expect.closeTo(1900),
    "convex-hull": expect.closeTo(300),
  });
});

test("the library's types compile under strict settings, and it runs", () => {
  cpSync("test/package/consumer.ts", join(cwd, "consumer.ts"));
  const flags = ["--strict", "--module", "nodenext", "--target", "es2023", "--skipDefaultLibCheck"];
  succeed(process.execPath, [resolve("node_modules/typescript/bin/tsc"), ...flags, "consumer.ts"]);
  expect(JSON.parse(succeed(process.execPath, ["consumer.js"]))).toEqual({
    atDispatch: expect.closeTo(1900),
    repair: expect.closeTo(0),
    cost: 3000,
  });
});
