import { expect, test } from "vitest";
import { sum } from "../../src/market/schedule.js";
import { exportCsv } from "../../src/runs/export.js";
import { openRun } from "../../src/runs/open.js";
import { loadScenario } from "../../src/scenario/load.js";
import { TOTALS_FIELDS } from "../../src/simulation/totals.js";
import { scenarioOf } from "../support/runs.js";
import { thermal } from "../support/units.js";
import { csvRows, FIXTURE_SCENARIO, recorded, twoUnits } from "./recorded.js";

const csv = (dir, table) => [...exportCsv(openRun(dir), table)].join("");
const rows = (dir, table) => csvRows(csv(dir, table));

test("the fixed columns come first, with the worked case's figures", async () => {
  const out = await recorded(twoUnits(), { days: 1, pricing: "convex-hull", payment: "hull" });
  expect(csv(out, "days").startsWith(`day,${TOTALS_FIELDS.join(",")},`)).toBe(true);
  expect(csv(out, "unit-periods").split("\n")).toEqual([
    expect.stringMatching(/^day,period,unit,on,dispatchedMw,actualMw,energyPrice,/),
    expect.stringMatching(/^1,1,S1,1,20,20,30,/),
    expect.stringMatching(/^1,1,S2,1,90,90,30,/),
    "",
  ]);
  const near = (value) => expect.closeTo(value, 6);
  expect(rows(out, "unit-days")).toMatchObject([
    { unit: "S1", profit: near(400), amendmentPaid: near(200), settledProfit: near(600), deviated: 0 },
    { unit: "S2", profit: near(-100), amendmentPaid: near(100), settledProfit: near(0), trueCost: 2800 },
  ]);
  expect(rows(out, "ledger").at(-1)).toMatchObject({ kind: "bill", payer: "consumers", amount: near(3600) });
});

test("a deviator's dispatched and actual status are both there", async () => {
  const out = await recorded(twoUnits(), { days: 1, payment: "none" });
  expect(rows(out, "unit-periods")[1]).toMatchObject({ on: 1, dispatchedMw: 90, actualOn: 0, actualMw: 0 });
  expect(rows(out, "periods")).toMatchObject([{ demandMw: 110, dispatchedMw: 110, actualMw: 30, unservedMw: 80 }]);
});

test("energy counts the length of a period", async () => {
  const out = await recorded(scenarioOf([thermal({ periodHours: 0.25 })], [50]));
  expect(rows(out, "unit-days")).toMatchObject([{ dispatchedMwh: 12.5, actualMwh: 12.5, energyPaid: 250 }]);
});

test("the tables agree with each other, and the days add up to the run's totals exactly", async () => {
  const out = await recorded(await loadScenario(FIXTURE_SCENARIO), { days: 3 });
  const total = (table, column, where = (row) => row) =>
    sum(
      rows(out, table)
        .filter(where)
        .map((row) => row[column]),
    );
  const { totals, breakdown } = openRun(out).readDay(3).carry;
  for (const [field, value] of Object.entries({ ...totals, ...breakdown }))
    expect(total("days", field), field).toBe(value);
  expect(total("unit-days", "trueCost") + breakdown.regulationCost).toBeCloseTo(totals.productionCost, 6);
  expect(total("unit-days", "deviated")).toBe(totals.deviations);
  expect(total("unit-periods", "actualMw")).toBeCloseTo(total("unit-days", "actualMwh"), 6);
  expect(total("periods", "dispatchedMw")).toBeCloseTo(breakdown.demandMwh, 4);
  expect(total("ledger", "amount", ({ kind }) => kind === "bill")).toBeCloseTo(totals.consumerPayment, 6);
});

test.each([
  ["=1+1", "'=1+1"],
  ["-5 Süd", "'-5 Süd"],
  ["@SUM(A1)", "'@SUM(A1)"],
  ['a, "b"', 'a, "b"'],
])("a unit named %s stays text, and a loss stays a number", async (name, cell) => {
  const out = await recorded(twoUnits([110], ["S1", name]));
  expect(rows(out, "unit-days")[1]).toMatchObject({ unit: cell, owner: cell, profit: -1900 });
  expect(rows(out, "unit-periods")[1].unit).toBe(cell);
});
