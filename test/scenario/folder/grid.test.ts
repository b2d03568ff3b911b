import { describe, expect, test } from "vitest";
import { busDemandMw } from "../../../src/market/network.js";
import { scenarioInUse, sourceNotes } from "../../../src/scenario/in-use.js";
import { loadScenario } from "../../../src/scenario/load.js";
import { parseScenarioJson, scenarioJson } from "../../../src/scenario/readers/scenario-json.js";
import { resolveSettings } from "../../../src/scenario/resolve.js";
import { scenarioWarnings } from "../../../src/scenario/warnings.js";
import { load, loadYaml, ONE_UNIT, refusal } from "../files.js";

const NETWORK = {
  "units.csv": "name,bus,capacity,cost\nA,1,200,10\nB,2,200,30\n",
  "lines.csv": "from,to,x,limit\n1,2,0.1,\n1,2,-0.2,50\n2,3,,80\n",
  "demand.csv": "period,2,3\n1,10,150\n2,20,100\n",
};
const byBus = ({ network, demandMw }) => busDemandMw(network, demandMw).flat();

describe("a network", () => {
  test("has lines, links and a column of demand for each bus", async () => {
    const scenario = await load(NETWORK);
    expect(scenario.network.lines).toEqual([
      { name: "1-2", from: "1", to: "2", reactance: 0.1 },
      { name: "1-2 2", from: "1", to: "2", reactance: -0.2, limitMw: 50 },
    ]);
    expect(scenario.network.links).toEqual([{ name: "2-3", from: "2", to: "3", limitMw: 80 }]);
    expect([scenario.demandMw, byBus(scenario)]).toEqual([
      [160, 120],
      [0, 0, 10, 20, 150, 100],
    ]);
    const single = scenarioInUse(scenario, { network: false });
    expect([single.network, single.units[0].bus, single.demandMw]).toEqual([undefined, undefined, [160, 120]]);
  });

  test("shares demand by bus, or within zones", async () => {
    const buses = "bus,load share,zone\n1,0,N\n2,30,N\n3,10,S\n";
    const whole = await load({ ...NETWORK, "buses.csv": buses, "demand.csv": "period,demand\n1,100\n" });
    expect(byBus(whole)).toEqual([0, 75, 25]);
    expect(byBus(await load({ ...NETWORK, "buses.csv": buses, "demand.csv": "period,N,S\n1,7,9\n" }))).toEqual([
      0, 7, 9,
    ]);
  });

  test("can be written in the scenario file, with numbers for names", async () => {
    const scenario = await loadYaml(
      "units: [{ name: A, bus: 1, capacityMw: 9, costPerMwh: 1 }]\nlines: [{ from: 1, to: 2 }]\ndemand: { 2: [3, 4] }",
    );
    expect(byBus(scenario)).toEqual([0, 0, 3, 4]);
  });

  test.each([
    [{ "lines.csv": "name,from,to,x\nL,1,2,0\nM,2,3,1\n" }, /row 2, column "x".*line "L": its reactance is 0/],
    [{ "lines.csv": "name,from,to\nL,1,2\nM,3,3\n" }, /row 3.*link "M": it runs from bus "3" to itself/],
    [{ "lines.csv": "name,from,to\nL,1,2\nL,2,3\n" }, /another line or link has its name/],
    [{ "buses.csv": "name\n1\n2\n3\n", "lines.csv": "name,from,to\nL,1,4\n" }, /link "L": unknown bus "4"/],
    [{ "units.csv": ONE_UNIT }, /unit "A": it has no bus/],
    [{ "demand.csv": "period,demand\n1,5\n" }, /does not know where it lies/],
    [{ "demand.csv": "period,demand,2\n1,5,4\n" }, /columns sum to 4 MW, but demand is 5/],
    [{ "buses.csv": `name\n${"b\n".repeat(50_001)}` }, /the limit is 50000/],
  ])("fault %# is named", async (files, message) => {
    expect(await refusal(load({ ...NETWORK, ...files }))).toMatch(message);
  });

  test("an island with load and no supply is pointed out", async () => {
    const cut = await load({ ...NETWORK, "buses.csv": "name\n1\n2\n3\n", "lines.csv": "from,to\n1,2\n" });
    expect(sourceNotes(cut, {}).join()).toMatch(/island of bus "3" has load/);
    expect(sourceNotes(await load(NETWORK), {}).join()).not.toMatch(/island/);
  });
});

const withTables = (files) => load({ "units.csv": ONE_UNIT, "demand.csv": "period,demand\n1,5\n2,6\n", ...files });

describe("stores", () => {
  test("take their defaults, a round trip and an inflow", async () => {
    const { units } = await withTables({
      "stores.csv": "Name,Power (MW),Energy (GWh),Round trip (%)\nB,10,0.04,81\nLake,20,1,\n",
      "unit-series.csv": "period,Lake inflow\n1,3\n2,4\n",
    });
    expect(units.slice(1)).toMatchObject([
      { maxChargeMw: 10, capacityMwh: 40, openingMwh: 20, endMinimumMwh: 20, chargeEfficiency: 0.9 },
      { maxChargeMw: 0, technology: "hydro", inflowMw: [3, 4], dischargeEfficiency: 1 },
    ]);
  });

  test.each([
    ["chargeEfficiency", 90, /row 2, column "chargeEfficiency".*outside \(0, 1\].*0.9 for 90%/s],
    ["roundTripEfficiency", 0, /roundTripEfficiency 0 is outside/],
    ["openingMwh", 41, /row 2, column "openingMwh".*41 is above energy 40/],
    ["inflow,charge", "1,1", /inflow and also charges/],
  ])("a bad %s is named", async (header, value, message) => {
    expect(await refusal(withTables({ "stores.csv": `name,power,energy,${header}\nB,10,40,${value}\n` }))).toMatch(
      message,
    );
  });

  test("a unit that sounds like one is pointed out", async () => {
    const scenario = await withTables({ "units.csv": `${ONE_UNIT}Dock_BESS1,5,0\nBattersea,5,9\nPumpedHill,5,0\n` });
    expect(scenarioWarnings(scenario, resolveSettings(scenario)).join()).toMatch(
      /stores\): "Dock_BESS1", "PumpedHill"\./,
    );
  });
});

describe("offers", () => {
  const HEAD = "Unit,EcoMax,EcoMin,No Load,Block 1 MW,Block 1 Price,Block 2 MW,Block 2 Price,Block 3 MW,Block 3 Price";
  const blocks = (cells) => withTables({ "units.csv": `${HEAD}\nA,100,50,7,${cells}\n` });

  test.each(["40,10,70,20,100,30", "40,10,30,20,30,30"])("blocks %s are priced from 0 MW", async (cells) => {
    const curve = (await blocks(cells)).units[0].costCurve.map(({ mw, costPerHour }) => [mw, costPerHour]);
    expect(curve).toEqual([
      [50, 607],
      [70, 1007],
      [100, 1907],
    ]);
  });

  test.each([
    ["40,10,70,20,90,30", /cumulative, or widths\?/],
    ["40,10,100,5,0,0", /row 2, column "Block 2 Price".*falls from 10 to 5.*at least 10/s],
    ["70,10,40,20,100,30", /out of order/],
  ])("blocks %s are refused", async (cells, message) => expect(await refusal(blocks(cells))).toMatch(message));

  test("hot, warm and cold starts need their times", async () => {
    const starts = (time, hours) =>
      withTables({
        "units.csv": `name,capacity,cost,Hot Start,Warm Start,Cold Start,Hot-to-Warm (h),${time}\nA,9,1,10,20,30,4,${hours}\n`,
      });
    const expected = [
      [1, 10],
      [4, 20],
      [12, 30],
    ].map(([offPeriods, cost]) => ({ offPeriods, cost }));
    expect((await starts("Hot-to-Cold (h)", 12)).units[0].startCosts).toEqual(expected);
    expect((await starts("Warm-to-Cold (h)", 8)).units[0].startCosts).toEqual(expected);
    expect(await refusal(starts("Hot-to-Cold (h)", ""))).toMatch(/no hotToColdHours/);
  });

  test("prices by period, imports and caps on reserve", async () => {
    const { units } = await withTables({
      "units.csv": "name,capacity,cost,holds reserve,max reserve\nA,9,,no,\nB,9,1,,4\nImport,9,,,\nWind,9,-20,,\n",
      "unit-series.csv": "period,A price,Import price,Import capacity\n1,3,40,9\n2,4,-5,2\n",
      "renewables.csv": "period,Wind\n1,3\n2,4\n",
    });
    expect(units).toMatchObject([
      { adderPerMwh: [3, 4], maxReserveMw: 0 },
      { maxReserveMw: 4 },
      { kind: "thermal", technology: "import", adderPerMwh: [40, -5], availableMw: [9, 2], maxReserveMw: 0 },
      { kind: "renewable", costPerMwh: [-20, -20] },
    ]);
  });
});

describe("actuals", () => {
  const wind = (more, demand = "") =>
    loadYaml(`units: [{ name: W, capacityMw: 9, ${more} }]\ndemand: [1, 2]\n${demand}`);

  test("stand beside forecasts, and are noted where they go unused", async () => {
    const scenario = await wind("availableMw: [3, 4], actualMw: [1, 9]", "actualDemand: [2, 3]");
    expect([scenario.units[0].actualMw, scenario.actualDemandMw]).toEqual([
      [1, 9],
      [2, 3],
    ]);
    expect(sourceNotes(scenario, resolveSettings(scenario)).join()).toMatch(/actuals are not used/);
    expect(sourceNotes(scenario, resolveSettings(scenario, { rulebook: "operator" }))).toEqual([]);
  });

  test("a column of actual load is the demand only when it is alone", async () => {
    const alone = await withTables({ "demand.csv": "period,Actual Load\n1,5\n" });
    expect([alone.demandMw, alone.actualDemandMw]).toEqual([[5], undefined]);
    const both = await withTables({ "demand.csv": "period,Actual Load,Load Forecast\n1,5,6\n" });
    expect([both.demandMw, both.actualDemandMw]).toEqual([[6], [5]]);
  });

  test.each([
    ["availableMw: [3, 4], actualMw: [1]", "", /actualMw.*has 1 values, but demand has 2/],
    ["availableMw: [3, 4]", "actualDemand: [1, 2, 3]", /actualDemand.*has 3 values/],
    ["costPerMwh: 1, actualMw: [1, 1]", "", /has actuals.*not a renewable/],
  ])("fault %# is named", async (more, demand, message) => expect(await refusal(wind(more, demand))).toMatch(message));
});

test("the congested scenario is stored whole, and draws no warning", async () => {
  const scenario = await loadScenario("congested");
  expect(parseScenarioJson(JSON.parse(JSON.stringify(scenarioJson(scenario))), "stored")).toEqual(scenario);
  const settings = resolveSettings(scenario, { rulebook: "operator" });
  expect([...sourceNotes(scenario, settings), ...scenarioWarnings(scenario, settings)]).toEqual([]);
  expect(scenarioInUse(scenario, { storage: false }).units).toHaveLength(scenario.units.length - 2);
});
