import { appendFileSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { loadScenario } from "../../src/scenario/load.js";
import { runToEnd } from "../../src/simulation/simulate.js";
import { readStudy } from "../../src/study/compare/folder.js";
import { planStudy } from "../../src/study/compare/plan.js";
import { runStudy } from "../../src/study/compare/run-study.js";
import { findStudy, shippedStudies } from "../../src/study/compare/study-file.js";
import { studyFromFlags } from "../../src/cli/study-flags.js";
import { studySummary } from "../../src/cli/study-summary.js";
import { studyWarnings } from "../../src/study/compare/caveats.js";
import { studyReport } from "../../src/study/compare/report.js";
import { runDays } from "../support/runs.js";
import { scratch, uplift, upliftJson } from "../support/cli.js";
import { ruleModule, smallScenario } from "./fixtures.js";

test("each row equals a run of its own, and the stored study runs again to the same rows", async () => {
  const folder = scratch();
  const name = "=<img src=x onerror=alert(1)>";
  smallScenario(folder, { name, settings: { demandNoise: 0.05 } });
  const hostile = ruleModule(folder, "<img src=y>");
  const [rule, payment] = ["capped-price", "half-opportunity"].map((file) => resolve(`examples/${file}.mjs`));
  const args = [
    "--pricing",
    `marginal,${rule},${hostile}`,
    "--payment",
    `none,${payment}`,
    "--seeds",
    "2",
    "--seed",
    "4",
  ];
  const result = upliftJson(
    ["compare", "small.yaml", ...args, "--workers", "1", "--confirm-gap", "0", "--out", "out"],
    { cwd: folder },
  );
  expect(result.rows.map(({ seed }) => seed)).toEqual([4, 5, 4, 5, 4, 5, 4, 5, 4, 5, 4, 5]);
  for (const { source, settings, totals, scenario } of result.rows) {
    expect(scenario).toBe(name);
    expect(totals).toEqual((await runToEnd(await loadScenario(join(result.workingFolder, source)), settings)).totals);
  }
  expect(result.summary[0].figures.consumerPayment.margin).toBeGreaterThan(0);
  expect(result.confirmRows.map(({ settings }) => settings.gap)).toEqual(result.rows.map(() => 0));

  const out = join(folder, "out");
  expect(await readStudy(out)).toMatchObject(result);
  const figures = ({ rows }) => rows.map(({ totals, statistics }) => [totals, statistics]);
  const again = await runStudy({ ...(await findStudy(out)), confirmGap: undefined }, { threads: 1 });
  expect(figures(again)).toEqual(figures(result));

  const lines: any[] = parse(readFileSync(join(out, "results.csv")), { columns: true });
  expect(lines.map((line) => [line.scenario, Number(line.welfare)])).toEqual(
    result.rows.map(({ breakdown }) => [`'${name}`, breakdown.welfare]),
  );
  const report = readFileSync(join(out, "report.html"), "utf8");
  expect(report).toContain("<svg");
  expect(report).toContain(result.inputs[0].sha256);
  expect(report).not.toMatch(/<img|<script|<link|NaN|undefined|(src|href)="http/);
});

test("with nothing random there is no interval", async () => {
  const scenarios = [smallScenario(scratch(), { days: 1 })];
  const study = {
    scenarios,
    pricing: ["marginal", "ip"],
    seeds: 3,
    sweep: { demandMw: { from: 10, to: 20, step: 10 } },
  };
  const printed = studySummary(await runStudy(study, { threads: 1 }), false);
  expect(printed).toContain("All 3 seeds gave the same figures");
  expect(printed).toMatch(/^20 +ip +make-whole/m);
  expect(printed).not.toContain("±");
});

test("a burn-in leaves the first days out, and learners are reported, with a warning if they have none", async () => {
  const source = smallScenario(scratch());
  const result = await runStudy(
    { scenarios: [source], strategy: ["learner"], burnIn: 2, dispatches: 2 },
    { threads: 1 },
  );
  const [{ settings, totals }] = result.rows;
  const days = await runDays(await loadScenario(source), settings);
  expect(totals).toEqual(days[2].totals);
  expect(result.dispatchRows.map((row) => row.settings.variant)).toEqual([1]);
  expect(studyReport(result)).toContain("What the learners learnt");
  expect(studyWarnings(result).join()).toMatch(/^Over all runs, 3 of 3 learners had not settled/);
  expect(studyWarnings({ ...result, study: { ...result.study, burnIn: 0 } })[0]).toContain("--burn-in");
});

test("a run that keeps failing is reported, the others finish, and a resume does only what is missing", async () => {
  const folder = scratch();
  const [log, broken] = [join(folder, "log"), join(folder, "broken")].map((path) => JSON.stringify(path));
  const counted = ruleModule(folder, "counted", `fs.appendFileSync(${log}, ".")`);
  const failing = ruleModule(folder, "failing", `if (fs.existsSync(${broken})) throw new Error("no coffee")`);
  const scenario = smallScenario(folder);
  const args = ["compare", scenario, "--pricing", `${counted},${failing}`, "--strategy", "follow", "--json"];
  const compare = (...more) => uplift([...args, "--workers", "1", "--out", join(folder, "out"), ...more]);
  writeFileSync(JSON.parse(broken), "");
  const first = compare();
  expect([first.status, JSON.parse(first.stdout).rows.length]).toEqual([1, 1]);
  expect(first.stderr).toContain("day 1: no coffee");
  expect(compare()).toMatchObject({ status: 2, stderr: expect.stringContaining("--resume") });

  rmSync(JSON.parse(broken));
  const second = compare("--resume", "--workers", "2");
  expect([second.status, JSON.parse(second.stdout).rows.length]).toEqual([0, 2]);
  expect(readFileSync(JSON.parse(log), "utf8")).toBe("...");

  const study = await findStudy(join(folder, "out"));
  await expect(runStudy({ ...study, seeds: 2 }, { folder: join(folder, "out") })).rejects.toThrow("other scenarios");
  appendFileSync(counted, "// changed");
  await expect(runStudy(study, { folder: join(folder, "out") })).rejects.toThrow("counted.mjs has changed");
  expect((await readStudy(join(folder, "out"))).rows).toHaveLength(2);
});

test("a job whose thread dies runs again, and is counted once", async () => {
  const folder = scratch();
  const mark = JSON.stringify(join(folder, "died"));
  const fragile = ruleModule(
    folder,
    "fragile",
    `if (!fs.existsSync(${mark})) { fs.writeFileSync(${mark}, ""); process.exit(3); }`,
  );
  const seen = [];
  const study: any = { version: 1, scenarios: [smallScenario(folder)], pricing: [fragile, "marginal"] };
  const { rows, failures } = await runStudy(study, { threads: 1, onRow: (_, index) => seen.push(index) });
  expect([existsSync(JSON.parse(mark)), failures, seen.sort()]).toEqual([true, [], [0, 1]]);
  expect(rows[0].totals).toEqual(rows[1].totals);
});

test("an aborted study stops a job that would never end, and keeps what has finished", async () => {
  const folder = scratch();
  const out = join(folder, "out");
  const stop = new AbortController();
  const pricing = ["marginal", ruleModule(folder, "endless", "for (;;);")];
  const running = runStudy(
    { version: 1, scenarios: [smallScenario(folder)], pricing },
    {
      threads: 1,
      folder: out,
      signal: stop.signal,
      onRow: () => setTimeout(() => stop.abort(new Error("enough")), 100),
    },
  );
  await expect(running).rejects.toThrow("enough");
  expect(await readStudy(out)).toMatchObject({ finished: false, planned: 2, rows: [{ pricing: "marginal" }] });
  expect(readdirSync(join(out, "jobs"))).toHaveLength(1);
});

test.each([
  [
    { pricing: ["marginal", "zero-sum"], payment: ["hull"] },
    /"hull" needs revenue that is linear.*--skip-incompatible/,
  ],
  [{ pricing: ["convex-hul"] }, /Did you mean "convex-hull"/],
  [{ pricing: ["missing.mjs"] }, /missing.mjs: cannot load/],
  [{ sweep: { windScal: [1] } }, /Did you mean "windScale"/],
  [{ sweep: { gap: [0, 2] } }, /sweep.gap: 2 is too large/],
  [{ sweep: { demandMw: { from: 5, to: 1 } } }, /to: 1 is too small/],
  [{ sweep: { demandMw: { from: 1, to: 1000 } }, seeds: 1000 }, /more than 100,000 runs/],
  [{ baseline: ["ip"] }, /no design of this study has "ip"/],
  [{ settings: { gap: 0.01 }, confirmGap: 0.02 }, /not tighter/],
  [{ version: 2 }, /version/],
])("%j is refused before any work starts", async (fields, message) => {
  const folder = join(scratch(), "out");
  const refusal = runStudy({ version: 1, scenarios: ["scarf"], ...fields } as any, { folder });
  await expect(refusal).rejects.toMatchObject({ name: "InputError", message: expect.stringMatching(message) });
  expect(existsSync(folder)).toBe(false);
});

test("flags override a study file", async () => {
  expect(await studyFromFlags(["demo-designs"], { pricing: ["ip"], days: 1 } as any)).toMatchObject({
    pricing: ["ip"],
    baseline: ["make-whole"],
    settings: { days: 1 },
  });
  expect((await studyFromFlags(["scarf-sweep"], { set: ["demandMw=5"] } as any)).sweep).toEqual({});
  await expect(studyFromFlags(["demo", "scarf-sweep"], {})).rejects.toThrow("Give it alone");
  await expect(studyFromFlags(["rising-wnd"], {})).rejects.toThrow('Did you mean "rising-wind"');
});

test("the shipped studies are sound", async () => {
  const sizes = { "demo-designs": 34, "rising-wind": 100, "scarf-sweep": 1932 };
  expect(shippedStudies()).toEqual(Object.keys(sizes));
  for (const [name, size] of Object.entries(sizes))
    expect((await planStudy(await findStudy(name))).runs).toHaveLength(size);
});
