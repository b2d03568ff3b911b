import { describe, expect, test } from "vitest";
import { runToEnd } from "../../../src/simulation/simulate.js";
import { load, loadYaml, refusal } from "../files.js";

const lines = (count, line) => Array.from({ length: count }, (_, i) => line(i)).join("\n");
const time = (minutes) => new Date(Date.UTC(2024, 0, 8, 0, minutes)).toISOString().slice(0, 16);
const series = (header, count, minutes, value) =>
  `time,${header}\n${lines(count, (i) => `${time(i * minutes)},${value(i)}`)}`;
const DEMAND = series("load", 96, 30, () => 50);

test.each([
  ["W (MWh)", 10],
  ["W availability [%]", 25],
  ["W_cf", 0.25],
  ["W", "25%"],
])("half an hour of wind under %j as %j is 20 MW of 80", async (header, cell) => {
  const files = { "units.csv": "name,capacity\nW,80", "renewables.csv": series(header, 96, 30, () => cell) };
  expect((await load({ ...files, "demand.csv": DEMAND })).units[0].maxMw[0]).toBe(20);
});

test.each([
  ["Heat rate (GJ/MWh)", 7.2, "gas (EUR/MWh)", 25, /^$/],
  ["Heat rate (kJ/kWh)", 7200, "gas ($/GJ)", 25 / 3.6, /^$/],
  ["Efficiency (%)", 50, "gas (€/MWh_th)", 25, /^$/],
  ["heatRate", 10, "gas ($/therm)", 0.5, /^$/],
  ["efficiency", 0.3412141633, "gas", 5, /"gas" is read per MMBtu/],
  ["heatRate", 10, "gas ($/GJ)", 5 / 1.05505585262, /"heatRate" is read in MMBtu/],
])("%s %d with %s %d costs 50 for each MWh", async (heat, rate, fuel, price, note) => {
  const files = { "units.csv": `name,capacity,fuel,${heat}\nA,1,gas,${rate}`, "fuel.csv": `${fuel}\n${price}` };
  const { units, notes } = await load({ ...files, "demand.csv": DEMAND });
  expect(units[0].costCurve[1].costPerHour).toBeCloseTo(50, 6);
  expect(notes.join()).toMatch(note);
});

describe("fuel prices over two days of half-hours", () => {
  const read = (fuel) =>
    load({ "units.csv": "name,capacity,fuel,heatRate\nA,1,gas,10", "demand.csv": DEMAND, "fuel.csv": fuel });

  test.each([
    [`gas\n${lines(96, (i) => i)}`, 1],
    [`Time_Index,gas\n${lines(96, (i) => `${i + 1},${i}`)}`, 1],
    [series("gas", 48, 60, (i) => i), 2],
    [series("gas", 12, 240, (i) => i), 8],
    ["gas\n0\n1", 48],
    ["Traded on,gas\n2024-01-07,9\n2024-01-09,1\n2024-01-08,0\n2024-01-10,", 48],
  ])("table %# holds each for %i periods", async (fuel, each) => {
    expect((await read(fuel)).fuels[0].price).toEqual(Array.from({ length: 96 }, (_, t) => Math.floor(t / each)));
  });

  test.each([
    [`gas\n${lines(48, (i) => i)}`, /has 48 rows and no times, but demand has 96 periods in 2 days/],
    [series("gas", 24, 60, (i) => i), /covers .* but demand covers/],
    [series("gas", 192, 15, (i) => i), /15 minutes apart/],
    ["gas (p/litre)\n3", /unknown column/],
  ])("table %# is refused", async (fuel, message) => expect(await refusal(read(fuel))).toMatch(message));
});

test.each([
  [true, 3, 0.5, 3],
  [true, 3, 1.5, 2],
  [true, 2.5, 0.5, 2],
  [false, 3, 0.25, 3],
  [false, 3, 3.5, 0],
])("on: %s, with a minimum of %d hours and %d served, is held for %d more", async (on, minimum, served, held) => {
  const fields = `minUpHours: ${minimum}, minDownHours: ${minimum}, initialOn: ${on}, initialHours: ${served}`;
  const [unit] = (await loadYaml(`units: [{ name: A, capacityMw: 1, costPerMwh: 1, ${fields} }]\ndemand: [1]`)).units;
  expect(unit.minUpPeriods - unit.initial.periods).toBe(held);
});

describe("advice on an unknown column", () => {
  const advice = (header) =>
    refusal(load({ "units.csv": `name,capacity,cost,${header}\nA,1,1,1`, "demand.csv": "load\n1" }));

  test.each([
    ["Minimum Generation (MW)", '"minMw"'],
    ["Technical minimum", '"minMw"'],
    ["Min On Time", '"minUpHours"'],
    ["Minimum time off", '"minDownHours"'],
    ["Start cost ($/MW)", '"startCost", in money per start'],
    ["Ramp rate", "(MW/h) or (MW/min)"],
    ["Shutdown cost", "It looks like a cost"],
    ["CO2 (t/MWh)", "It looks like a cost"],
    ["Notification (h)", "It looks like a time"],
    ["Max up time", "It looks like a time"],
    ["Var OM", "It looks like a cost"],
    ["fuel_cost", "It looks like a cost"],
    ["Min_Power_Pct", "Convert its values"],
    ["Xq7", "It may be a cost"],
    ["SEL", "It looks like a limit"],
  ])("%j is never to be ignored", async (header, words) => {
    const message = await advice(header);
    expect(message).toContain(words);
    expect(message).not.toMatch(/ignore|delete/i);
  });

  test("a label may be", async () => expect(await advice("Postcode")).toContain("ignore"));
});

test("a unit that stopped half an hour ago waits out its minimum down time, and then starts hot", async () => {
  const starts = "hotStartCost: 10, coldStartCost: 500, hotToColdHours: 4";
  const scenario = await loadYaml(`units:
  - { name: A, capacityMw: 10, minMw: 1, costPerMwh: 1, minDownHours: 3, initialOn: no, initialHours: 0.5, ${starts} }
  - { name: B, capacityMw: 10, costPerMwh: 100 }
demand: [10, 10, 10, 10, 10]`);
  const { totals } = await runToEnd(scenario, { gap: 0, pricing: "convex-hull", payment: "hull" });
  expect(totals.productionCost).toBeCloseTo(3 * 1000 + 10 + 2 * 10, 6);
});
