import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { dayMarket } from "../../../src/scenario/days.js";
import { resolveSettings } from "../../../src/scenario/resolve.js";
import { loadScenario } from "../../../src/scenario/load.js";
import { folderOf, load, loadYaml, ONE_UNIT, refusal, starter } from "../files.js";

const unitOn = (scenario, day, name) =>
  dayMarket(scenario, resolveSettings(scenario), day).units.find((unit) => unit.name === name);
const withUnit = (fields, more = "") =>
  `units: [{ name: A, capacityMw: 100, ${fields} }]\ndemand: [1, 2, 3, 4]\n${more}`;

test("a name, a capacity and a cost make a unit with no other limit", async () => {
  expect((await load({ "Fleet.CSV": ONE_UNIT, "load.csv": "MW\n50" })).units).toEqual([
    {
      ...{
        kind: "thermal",
        name: "A",
        owner: "A",
        technology: "thermal",
        periodHours: 1,
        minMw: 0,
        maxMw: 100,
        mustRun: false,
      },
      ...{
        rampUpMw: 100,
        rampDownMw: 100,
        startupLimitMw: 100,
        shutdownLimitMw: 100,
        minUpPeriods: 1,
        minDownPeriods: 1,
      },
      costCurve: [
        { mw: 0, costPerHour: 0 },
        { mw: 100, costPerHour: 2000 },
      ],
      startCosts: [{ offPeriods: 1, cost: 0 }],
      initial: { on: false, periods: 168, outputMw: 0 },
    },
  ]);
});

test("hours and ramps become periods, and costs stay per hour and per start", async () => {
  const fields =
    "costPerMwh: 20, startCost: 7, minUpHours: 1.1, minDownHours: 2, rampMwPerHour: 60, rampDownMwPerHour: 120";
  const [unit] = (await loadYaml(withUnit(fields, "periodMinutes: 5"))).units;
  expect(unit).toMatchObject({
    periodHours: 5 / 60,
    minUpPeriods: 14,
    minDownPeriods: 24,
    rampUpMw: 5,
    rampDownMw: 10,
  });
  expect([unit.costCurve[1].costPerHour, unit.startCosts[0].cost]).toEqual([2000, 7]);
});

test("a curve and starts are the same in a list as in numbered columns", async () => {
  const curve = "costCurve: [{ mw: 20, costPerHour: 500 }, { mw: 100, costPerHour: 2100 }], costPerMwh: 1";
  const { units } = await loadYaml(
    withUnit(`${curve}, startCosts: [{ offHours: 1, cost: 5 }, { offHours: 8, cost: 9 }]`),
  );
  expect(units[0]).toMatchObject({ minMw: 20, costCurve: [{ costPerHour: 520 }, { costPerHour: 2200 }] });
  const points = [1, 2].map(
    (k) => `Cost curve ${k} MW,costCurve.${k}.costPerHour,startCosts.${k}.offHours,startCosts.${k}.cost`,
  );
  const table = `name,capacity,cost,${points}\nA,100,1,20,500,1,5,100,2100,8,9`;
  expect((await load({ "units.csv": table, "demand.csv": "load\n1" })).units).toEqual(units);
});

test("YAML's surprises do not reach the scenario", async () => {
  const units =
    "units:\n  - &base { name: 007, capacityMw: 9, costPerMwh: 1, mustRun: yes, owner: true }\n  - { <<: *base, name: 1.10, minMw: }";
  const folder = folderOf({ "scenario.yaml": `version: 1\n${units}\ndemand: [1]\nsettings: { strategy: mine.js }` });
  const scenario = await loadScenario(folder);
  expect(scenario.units).toMatchObject([
    { name: "007", mustRun: true, owner: "true" },
    { name: "1.10", maxMw: 9 },
  ]);
  expect(scenario.settings).toEqual({ strategy: join(folder, "mine.js") });
});

test("all problems are listed at once, each with its place, value and remedy", async () => {
  const message = await refusal(
    load({
      ...starter,
      "scenario.yaml": `${starter["scenario.yaml"]}  gapp: 1\n`,
      "units.csv": starter["units.csv"]
        .replace("300,120", "300,320")
        .replace(",250,", ",lots,")
        .replace("startCost", "stratCost")
        .replace(",no\n", ",maybe\n"),
      "demand.csv": starter["demand.csv"].replace(/2025-03-04 05:00.*\n/, ""),
      "outages.csv": starter["outages.csv"].replace("Coal 1", "Cole 1"),
    }),
  );
  expect(message.split("\n")).toEqual(
    [
      /scenario.yaml: line 21, settings.gapp: unknown key "gapp". Did you mean "gap"/,
      /demand.csv: row 31, column "time": there is a gap/,
      /units.csv: row 1, column "stratCost": unknown column. Did you mean "startCost"/,
      /units.csv: row 3, column "capacityMw": "lots" is not a number. Give a number, in MW/,
      /units.csv: row 4, column "initialOn": "maybe" is neither yes nor no/,
      /units.csv: row 2, column "capacityMw": unit "Coal 1": capacityMw 300 is below minMw 320/,
      /outages.csv: row 3, column "unit": unknown unit "Cole 1". Did you mean "Coal 1"/,
    ].map((pattern) => expect.stringMatching(pattern)),
  );
});

test.each([
  [
    withUnit("costPerMwh: 1, minMw: 20, startupLimitMw: 10"),
    /line 2, units\[0\].startupLimitMw: unit "A": startupLimitMw 10 is below minMw 20/,
  ],
  [withUnit(""), /it has no cost/],
  [withUnit("costPerMWh: 1"), /unknown key "costPerMWh". Did you mean "costPerMwh"/],
  [withUnit("costPerMwh: 1, costPerMwh: 2"), /line 2, column \d+: the key "costPerMwh" appears twice/],
  [withUnit("heatRate: 7"), /burns heat, but has no fuel/],
  [
    withUnit("heatRate: 7, fuel: gaz", "fuelPrices: [{ fuel: gas, price: 3 }]"),
    /"gaz" has no price. Did you mean "gas"/,
  ],
  [withUnit("heatRate: 7000, fuel: gas"), /heatRate: 7000 is too large/],
  [withUnit("availableMw: [1, 2, 3, 4], startCost: 5"), /a renewable has only a cost per MWh/],
  [withUnit("availableMw: [1, 2, 3, 400]"), /400 is above its capacity of 100/],
  [withUnit("availableMw: [1, 2]"), /has 2 values, but demand has 4/],
  [withUnit("costPerMwh: 1", "periodMinutes: 20"), /periodMinutes: 20 is not allowed. Choose from: 5, 15, 30, 60/],
  [withUnit("costPerMwh: 1", "reserve: { file: r.csv, decimals: comma }"), /Did you mean "decimal"/],
  [withUnit("costPerMwh: 1", "reserve: r.csv"), /r.csv: there is no such file/],
  [
    withUnit("costPerMwh: 1", "bids: [{ name: A, quantityMw: 1, valuePerMwh: 1 }]"),
    /bids\[0\].name: two units are named "A"/,
  ],
  [withUnit("costPerMwh: 1", "bids: [{ name: B, quantityMw: 1 }]"), /bid "B" has no values for valuePerMwh/],
])("a fault is named (%#)", async (yaml, message) => expect(await refusal(loadYaml(yaml))).toMatch(message));

test("a scenario file needs its version", async () => {
  for (const line of ["", "version: 2"]) {
    expect(await refusal(load({ "scenario.yaml": `${line}\n${withUnit("costPerMwh: 1")}` }))).toMatch(
      /version: must be 1/,
    );
  }
});

test("a table that lies unused beside the scenario file is pointed out", async () => {
  const { notes } = await load({
    ...starter,
    "scenario.yaml": starter["scenario.yaml"].replace("outages: outages.csv", ""),
  });
  expect(notes).toEqual([expect.stringMatching(/outages.csv is not read/)]);
});

test("bids take constants or series", async () => {
  const files = {
    "b.csv": "name,value,divisible\nMill,45,no\nPump,,",
    "s.csv": `Mill,Pump,Pump value\n${"5,6,7\n".repeat(4)}`,
  };
  expect(
    (await loadYaml(withUnit("costPerMwh: 1", "bids: b.csv\nbidSeries: s.csv"), files)).units.slice(1),
  ).toMatchObject([
    { kind: "bid", name: "Mill", quantityMw: [5, 5, 5, 5], valuePerMwh: [45, 45, 45, 45], divisible: false },
    { kind: "bid", name: "Pump", quantityMw: [6, 6, 6, 6], valuePerMwh: [7, 7, 7, 7], divisible: true },
  ]);
});

describe("fuel prices", () => {
  test("each day's price enters running and start costs, and no other cost moves", async () => {
    const fields =
      "minMw: 50, costPerMwh: 2, fuel: Gas, heatRate: 7, noLoadHeatPerHour: 10, startCost: 100, startHeat: 30";
    const scenario = await loadYaml(
      withUnit(fields, "fuelPrices: [{ fuel: gas, price: [3, 5] }]\nsettings: { periods: 2 }"),
    );
    [3, 5].forEach((price, i) => {
      const { costCurve, startCosts } = unitOn(scenario, i + 1, "A");
      expect(costCurve.map(({ costPerHour }) => costPerHour)).toEqual([100 + 360 * price, 200 + 710 * price]);
      expect(startCosts[0].cost).toBe(100 + 30 * price);
    });
  });

  test("a price holds until the next row, which is said", async () => {
    const scenario = await load({ ...starter, "fuel-prices.csv": "Date,Gas ($/MMBtu)\n2025-02-28,4\n2025-03-05,6" });
    expect([1, 2, 3].map((day) => unitOn(scenario, day, "Gas 2").costCurve[0].costPerHour)).toEqual(
      [4, 4, 6].map((price) => expect.closeTo(750 + 60 * (2.5 + 7.4 * price), 9)),
    );
    expect(scenario.notes.join()).toMatch(/no row for 2025-03-03 and 1 more/);
    expect(await refusal(load({ ...starter, "fuel-prices.csv": "date,gas\n2025-03-04,4" }))).toMatch(
      /no price for 2025-03-03/,
    );
  });

  test("a price that no heat rate uses is pointed out", async () => {
    const { notes } = await loadYaml(withUnit("costPerMwh: 30, fuel: gas", "fuelPrices: [{ fuel: gas, price: 3 }]"));
    expect(notes).toEqual([expect.stringContaining('The price of "gas" has no effect')]);
  });

  test("a price that makes a curve non-convex on a later day is refused", async () => {
    const curve = "[{ mw: 0 }, { mw: 50, heatPerHour: 60 }, { mw: 100, heatPerHour: 100, costPerHour: 50 }]";
    const yaml = (price) =>
      withUnit(
        `fuel: gas, costCurve: ${curve}`,
        `fuelPrices: [{ fuel: gas, price: [1, ${price}] }]\nsettings: { periods: 2 }`,
      );
    expect((await loadYaml(yaml(2))).fuels).toHaveLength(1);
    expect(await refusal(loadYaml(yaml(3)))).toMatch(/not convex/);
  });
});

describe("scheduled outages", () => {
  const outages = (table) => load({ ...starter, "outages.csv": table });

  test("cover every period that they touch, and the deepest counts", async () => {
    const rows = [
      "Coal 1,2025-03-03 22:30,2025-03-04 02:00,,200",
      "Coal 1,2025-03-04 01:00,2025-03-04 01:10,,",
      "Wind farm,2025-03-04,,2025-03-04,10",
    ];
    const scenario = await outages(["unit,from,to,last day,available", ...rows].join("\n"));
    expect(unitOn(scenario, 1, "Coal 1").availableMw.slice(21)).toEqual([300, 200, 200]);
    expect(unitOn(scenario, 2, "Coal 1").availableMw.slice(0, 3)).toEqual([200, 0, 300]);
    expect(unitOn(scenario, 3, "Coal 1").availableMw).toBeUndefined();
    expect([1, 2, 3].map((day) => Math.max(...unitOn(scenario, day, "Wind farm").maxMw) === 10)).toEqual([
      false,
      true,
      false,
    ]);
  });

  test.each([
    ["unit,from,to\nGas 1,2025-03-03,2025-03-04", /"2025-03-04" is ambiguous.*lastDay/],
    ["unit,from,to\nGas 1,2025-03-04,2025-03-03 10:00", /is not after the beginning/],
    ["unit,from\nGas 1,2025-03-04", /the outage has no end/],
  ])("%j is refused", async (table, message) => expect(await refusal(outages(table))).toMatch(message));
});
