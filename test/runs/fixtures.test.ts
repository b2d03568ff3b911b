// These hold for whatever dispatch the fixture stores, and whichever one today's clearing would pick.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { checkSchedule, scheduleCost } from "../../src/market/check.js";
import { exportCsv } from "../../src/runs/export.js";
import { openRun } from "../../src/runs/open.js";
import { summarise } from "../../src/runs/summary.js";
import { EXPORT_TABLES } from "../../src/runs/tables.js";
import { loadScenario } from "../../src/scenario/load.js";
import { contents, copyOf, csvRows, FIXTURE_RUN, FIXTURE_SCENARIO, record } from "./recorded.js";

test("the version 1 scenario still reads as the data that the version 1 run stored", async () => {
  const { units, demandMw, reserveMw, fuels, outages } = openRun(FIXTURE_RUN).scenario;
  expect(demandMw.slice(0, 4)).toEqual([170, 190, 260, 340]);
  expect(await loadScenario(FIXTURE_SCENARIO)).toMatchObject({ units, demandMw, reserveMw, fuels, outages });
  expect(await loadScenario(`${FIXTURE_RUN}/scenario.json`)).toMatchObject({ units, demandMw });
});

test("the version 1 run opens, and its days are feasible at the costs that they state", () => {
  const run = openRun(FIXTURE_RUN);
  expect([run.manifest.version, run.days, run.finished]).toEqual([1, 3, true]);
  for (const summary of run.summaries) {
    const day = run.readDay(summary.day);
    expect(summarise(day)).toMatchObject(summary);
    for (const { truth, actual, trueCost } of day.units) {
      expect(checkSchedule(truth, actual)).toEqual([]);
      expect(scheduleCost(truth, actual)).toBeCloseTo(trueCost, 6);
    }
  }
});

test.each(["days", "periods", "unit-days", "unit-periods", "ledger"] as const)("it exports the same %s", (table) => {
  const then = csvRows(readFileSync(`${FIXTURE_RUN}-tables/${table}.csv`));
  const columns = Object.keys(then[0]);
  expect(csvRows([...exportCsv(openRun(FIXTURE_RUN), table)].join(""))).toMatchObject(then);
  expect(EXPORT_TABLES[table].columns.slice(0, columns.length)).toEqual(columns);
});

test("it resumes from its stored state and totals", async () => {
  const out = copyOf(FIXTURE_RUN);
  const stored = openRun(FIXTURE_RUN).readDay(3).carry;
  const emitted = await record(out, await loadScenario(FIXTURE_SCENARIO), { days: 4 }, { resume: true });
  expect(emitted.map(({ day }) => day)).toEqual([4]);
  const [{ units, carry, totals }] = emitted;
  expect(units.map(({ truth }: any) => truth.initial ?? null)).toEqual(stored.states);
  expect(carry.totals.systemCost).toBe(stored.totals.systemCost + totals.systemCost);
  expect(contents(out)["days.ndjson"].startsWith(contents(FIXTURE_RUN)["days.ndjson"])).toBe(true);
  expect(openRun(out).readDay(4)).toEqual(emitted[0]);
});
