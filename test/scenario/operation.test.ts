// Periods, outages, fuel prices and bids, from a scenario file through to settlement.
import { expect, test } from "vitest";
import { loadScenario } from "../../src/scenario/load.js";
import { runToEnd } from "../../src/simulation/simulate.js";
import { loadYaml } from "./files.js";

async function run(scenario, settings = {}) {
  const days = [];
  await runToEnd(await scenario, { gap: 0, ...settings }, { onDay: (day) => days.push(day) });
  return days;
}

const near = (values) => values.map((value) => expect.closeTo(value, 6));

test.each([
  [5, 250 / 3],
  [15, 250],
  [30, 500],
  [60, 1000],
])("in %i minutes a unit at 50 MW and a price of 20 earns %f", async (minutes, earned) => {
  const [day] = await run(
    loadYaml(`periodMinutes: ${minutes}\nunits: [{ name: A, capacityMw: 100, costPerMwh: 20 }]\ndemand: [50]`),
  );
  expect([day.pricing.prices.energy[0], day.units[0].account.energy, day.totals.productionCost]).toEqual(
    near([20, earned, earned]),
  );
});

const OUTAGE = `
units:
  - { name: A, capacityMw: 100, minMw: 50, costPerMwh: 20, minUpHours: 8, rampDownMwPerHour: 5, initialMw: 100, initialHours: 1 }
  - { name: B, capacityMw: 200, costPerMwh: 90 }
demand: [150, 150, 150, 150]
`;

test("an outage overrides minimum output, minimum up time and ramps, and is no lost opportunity", async () => {
  const [day] = await run(loadYaml(`${OUTAGE}outages: [{ unit: A, firstPeriod: 3, lastPeriod: 3 }]`));
  expect(day.pricing.prices.energy).toEqual(near([90, 90, 90, 90]));
  expect(day.units[0].actual.outputMw).toEqual(near([100, 100, 0, 100]));
  expect([day.units[0].lostOpportunity, day.units[0].profit]).toEqual(near([0, 3 * 100 * 70]));
  expect((await run(loadYaml(OUTAGE)))[0].units[0].actual.outputMw).toEqual(near([100, 100, 100, 100]));
});

test("a derate that begins at midnight overrides the ramp from the day before", async () => {
  const days = await run(loadYaml(`${OUTAGE}outages: [{ unit: A, firstPeriod: 3, lastPeriod: 4, availableMw: 60 }]`), {
    periods: 2,
  });
  expect(days.flatMap(({ units }) => units[0].actual.outputMw)).toEqual(near([100, 100, 60, 60]));
});

test("a day's fuel price changes the merit order, and a bid is served only while it is worth its cost", async () => {
  const yaml = `
units: [{ name: Gas, capacityMw: 100, fuel: gas, heatRate: 10 }, { name: Coal, capacityMw: 100, costPerMwh: 40 }]
demand: [50, 50]
fuelPrices: [{ fuel: gas, price: [3, 5] }]
bids: [{ name: Mill, quantityMw: 10, valuePerMwh: 35 }]
settings: { periods: 1 }`;
  const days = await run(loadYaml(yaml));
  expect(days.map(({ pricing }) => pricing.prices.energy[0])).toEqual(near([30, 40]));
  expect(days.map(({ units }) => units.map(({ actual }) => actual.outputMw[0]))).toEqual([
    near([60, 0, -10]),
    near([0, 50, 0]),
  ]);
});

test("scarf's two days are the paper's Table 2", async () => {
  const days = await run(loadScenario("scarf"), { pricing: "convex-hull", payment: "hull" });
  expect(days.map(({ pricing }) => pricing.prices.energy[0])).toEqual(near([44 / 7, 6.3125]));
  expect(days.map(({ totals }) => totals.lostOpportunity)).toEqual(near([15 / 7, 2.4375]));
});

test("the demo's units deviate with no payment, and not with an amendment", async () => {
  const unpaid = await run(loadScenario("demo"), { days: 2, gap: 0.01, payment: "none" });
  expect(unpaid.map(({ totals }) => totals.deviations > 0)).toEqual([true, true]);
  const amended = await run(loadScenario("demo"), { days: 2, gap: 0.01, payment: "hull" });
  for (const { totals } of amended) expect(totals).toMatchObject({ deviations: 0, unservedMwh: 0, shortReserveMwh: 0 });
});
