import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { sum } from "../../src/market/schedule.js";
import { exportCsv } from "../../src/runs/export.js";
import { openRun } from "../../src/runs/open.js";
import { residuals, restored } from "../../src/runs/residuals.js";
import { writeScenarioJson } from "../../src/scenario/readers/scenario-json.js";
import { command, commandJson } from "../cli/in-process.js";
import { scratch } from "../support/cli.js";
import { scenarioOf } from "../support/runs.js";
import { thermal } from "../support/units.js";
import { contents, csvRows, record, recorded } from "./recorded.js";

const rows = (dir, table) => csvRows([...exportCsv(openRun(dir), table)].join(""));
const near = (value) => expect.closeTo(value, 6);
const rounded = (value) =>
  JSON.parse(JSON.stringify(value, (_, own) => (typeof own === "number" ? Math.round(own * 1e5) / 1e5 : own)));

/** Three buses joined by equal reactances. A costs 10 on bus 1, B costs 30 on bus 2, and the load is on bus 3. */
function triangle(demandMw = [150], more = []) {
  const units = [
    { ...thermal({ name: "A", maxMw: 200, price: 10 }), bus: "1" },
    { ...thermal({ name: "B", maxMw: 200, price: 30 }), bus: "2" },
    ...more,
  ];
  const line = (from, to, limitMw?) => ({
    name: `L${from}${to}`,
    from,
    to,
    reactance: 0.1,
    ...(limitMw && { limitMw }),
  });
  const network = {
    buses: ["1", "2", "3"].map((name) => ({ name })),
    lines: [line("1", "2"), line("2", "3"), line("1", "3", 80)],
    links: [],
    loads: [{ mw: demandMw, shares: { 3: 1 } }],
  };
  return { ...scenarioOf(units, demandMw, { gap: 0, strategy: "follow" }), network };
}

const battery = {
  kind: "store",
  name: "S",
  owner: "S",
  technology: "battery",
  bus: "3",
  periodHours: 1,
  maxChargeMw: 10,
  maxDischargeMw: 10,
  capacityMwh: 20,
  openingMwh: 0,
  endMinimumMwh: 0,
  chargeEfficiency: 0.9,
  dischargeEfficiency: 1,
  dischargeCostPerMwh: 0,
  holdsReserve: false,
};

test("the tables of buses, lines and units give the triangle's figures", async () => {
  const out = await recorded(triangle());
  expect(rows(out, "bus-periods")).toMatchObject([
    { bus: 1, energyPrice: near(10), congestionPrice: near(-40), demandMw: 0, dispatchedMw: near(90) },
    { bus: 2, energyPrice: near(30), congestionPrice: near(-20), demandMw: 0, dispatchedMw: near(60) },
    { bus: 3, energyPrice: near(50), congestionPrice: near(0), demandMw: 150, dispatchedMw: 0 },
  ]);
  expect(rows(out, "line-periods")).toMatchObject([
    { line: "L12", flowMw: near(10), limitMw: "", shadowPrice: 0 },
    { line: "L23", flowMw: near(70), shadowPrice: 0 },
    { line: "L13", flowMw: near(80), limitMw: 80, shadowPrice: near(60), actualFlowMw: near(80) },
  ]);
  expect(rows(out, "unit-periods").map(({ energyPrice }) => energyPrice)).toEqual([near(10), near(30)]);
  expect(rows(out, "days")).toMatchObject([{ congestionRent: near(4800) }]);
  expect(contents(out)["days.ndjson"] + contents(out)["summaries.ndjson"]).not.toMatch(/"byBus":{"|reactance|L12/);
});

test("a run with no network refuses those tables", async () => {
  const out = await recorded();
  expect(() => rows(out, "line-periods")).toThrow("has no network");
});

test("with a store and real time, days read back as they were run, and a resumed run equals an unbroken one", async () => {
  const scenario = { ...triangle([60, 150, 70, 160], [battery]), actualDemandMw: [60, 140, 70, 100] };
  const settings = { periods: 2, lookAheadPeriods: 1, rulebook: "operator", pricing: "ip" };
  const [whole, broken] = [scratch(), scratch()];
  const emitted = await record(whole, scenario, settings);
  await record(broken, scenario, { ...settings, days: 1 });
  await record(broken, scenario, settings, { resume: true });
  expect(contents(broken)).toEqual(contents(whole));
  const figures = ({ pricing, realTime, flows, actualFlows, network }) =>
    rounded([pricing, realTime, flows, actualFlows, network]);
  expect([1, 2].map(openRun(whole).readDay).map(figures)).toEqual(emitted.map(figures));

  expect(rows(whole, "periods")[3]).toMatchObject({
    energyPrice: near(50),
    realTimePrice: near(10),
    actualDemandMw: 100,
  });
  const [charging] = rows(whole, "unit-periods").filter(({ unit }) => unit === "S");
  expect(charging).toMatchObject({ actualMw: near(-10), levelMwh: near(9) });
  const paid = sum(rows(whole, "unit-periods").map((row) => row.energyPrice * row.dispatchedMw));
  expect(paid).toBeCloseTo(emitted[1].carry.breakdown.energyPaid, 6);
});

test("a rule's own prices for a unit reach the export", async () => {
  const pricing = join(scratch(), "mine.mjs");
  const revenues = "input.market.units.map((_, i) => ({ prices: { energy: [70 + i], reserve: [0] } }))";
  writeFileSync(
    pricing,
    `export default { name: "mine", price: (input) => ({ prices: input.marginalPrices(), revenues: ${revenues} }) };`,
  );
  const out = await recorded(triangle(), { pricing });
  expect(rows(out, "unit-periods").map(({ energyPrice }) => energyPrice)).toEqual([70, 71]);
});

test("residuals keep whatever cannot be worked out again", () => {
  const rebuilt = { a: [1, 2, 3], b: [4, 5, 6] };
  const given = { a: [1 + 1e-12, 2.5, -7], b: [4, 5.5 + 1e-12, 9] };
  const left = residuals((name) => given[name], rebuilt);
  expect(left).toEqual([0, 0, 0.5, 0.5, -10, 3]);
  expect(restored(left, rebuilt)).toEqual(rounded(given));
});

test("run names the congested lines over all days, resumed ones too, and clear shows the rent and the stores", async () => {
  const cwd = scratch();
  await writeScenarioJson(join(cwd, "grid.json"), triangle([150, 150]));
  const args = ["run", "grid.json", "--periods", "1", "--out", "run", "--resume"];
  expect((await command([...args, "--days", "1"], cwd)).stdout).toMatch(/Most congested lines.*\nL13 +1 +4,800.00/);
  const { congestedLines, breakdown, rulebook } = await commandJson(args, cwd);
  expect(congestedLines).toEqual([{ line: "L13", hoursAtLimit: 2, rent: near(9600) }]);
  expect([breakdown.congestionRent, rulebook]).toEqual([near(9600), "paper"]);

  await writeScenarioJson(join(cwd, "store.json"), triangle([60, 150], [battery]));
  const { stdout } = await command(["clear", "store.json"], cwd);
  expect(stdout).toMatch(/\nmarginal +4,800.00 +4,800.00 +0.00\n/);
  expect(stdout).toMatch(/\nS +10.0 +9.0 +0.0 +0.0\n/);
  expect((await commandJson(["clear", "store.json", "--set", "network=false"], cwd)).flows).toBeUndefined();
  await expect(command(["clear", "store.json", "--set", "payment=hull"], cwd)).rejects.toThrow(
    "does not use this setting",
  );
});
