import { expect, test } from "vitest";
import { dot, sum } from "../../src/market/schedule.js";
import { dayActuals } from "../../src/scenario/actuals.js";
import { dayMarket, variesBySeed } from "../../src/scenario/days.js";
import { dayInstants } from "../../src/scenario/instants.js";
import { resolveSettings } from "../../src/scenario/resolve.js";
import { market, renewable, thermal } from "../support/units.js";

const flat = (periods, mw) => Array(periods).fill(mw);
const scenarioOf = (units, demandMw, more = {}): any => ({
  ...market(units, demandMw),
  name: "test",
  settings: {},
  notes: [],
  ...more,
});

function actualsOn(scenario, overrides, day = 1) {
  const settings = resolveSettings(scenario, { realTime: true, ...overrides });
  return dayActuals(scenario, settings, day, dayMarket(scenario, settings, day));
}

test.each([1, 0.25])(
  "drawn errors have their size, and a correlation of 0.9 over an hour of %d-hour periods",
  (periodHours) => {
    const perDay = 24 / periodHours;
    const scenario = scenarioOf([thermal({ periodHours })], flat(400 * perDay, 100));
    const errors = flat(400, 0).flatMap((_, d) =>
      actualsOn(scenario, { demandError: 0.05 }, d + 1).demandMw.map((mw) => mw - 100),
    );
    const variance = dot(errors, errors) / errors.length;
    expect(Math.abs(sum(errors) / errors.length)).toBeLessThan(0.7);
    expect(Math.sqrt(variance)).toBeCloseTo(5, 0);
    expect(dot(errors.slice(1 / periodHours), errors) / errors.length / variance).toBeCloseTo(0.9, 1);
  },
);

test("a period's error belongs to the seed and the calendar, and the look-ahead keeps its forecast", () => {
  const scenario = scenarioOf([renewable(flat(48, 40)), renewable(flat(48, 40), { name: "V" })], flat(48, 100));
  const wind = (overrides, day = 1) => actualsOn(scenario, { windError: 0.2, ...overrides }, day).availableMw;
  const [whole, other] = wind({ periods: 48 });
  expect(wind({ periods: 10, lookAheadPeriods: 2 }, 3)[0]).toEqual([...whole.slice(20, 30), 40, 40]);
  expect(other).not.toEqual(whole);
  expect(wind({ periods: 48, seed: 2 })[0]).not.toEqual(whole);
  const varies = (realTime) => variesBySeed(scenario, resolveSettings(scenario, { windError: 0.2, realTime }));
  expect([varies(true), varies(false)]).toEqual([true, false]);
});

test("actuals are scaled with their forecasts, and a cost is not", () => {
  const scenario = scenarioOf([renewable([40], { actualMw: [10], costPerMwh: [-5] })], [100], { actualDemandMw: [90] });
  const scales = { windScale: 2, demandScale: 3 };
  expect(actualsOn(scenario, scales)).toEqual({ demandMw: [270], availableMw: [[20]] });
  expect(dayMarket(scenario, resolveSettings(scenario, scales), 1).units[0]).toMatchObject({ costPerMwh: [-5] });
});

test("a fuel price that changes within the day reaches the unit by period", () => {
  const use = { unit: "G", heatPerHour: [0, 1000], startHeat: [50] };
  const scenario = scenarioOf([thermal()], flat(4, 50), {
    fuels: [{ name: "gas", price: [2, 2, 3, 5], users: [use] }],
  });
  const unitOn = (day): any =>
    dayMarket(scenario, resolveSettings(scenario, { periods: 2, fuelScale: 2 }), day).units[0];
  expect(unitOn(1).fuel).toBeUndefined();
  expect([unitOn(2).costCurve[1].costPerHour, unitOn(2).fuel.risePerHeat]).toEqual([6000, [0, 4]]);
});

test("instants follow the zone's clocks, or keep the first offset", () => {
  const instants = (more) => {
    const scenario = scenarioOf([thermal()], flat(4, 50), more);
    return dayInstants(scenario, resolveSettings(scenario, { periods: 2 }), 2);
  };
  const firstInstant = "2024-03-30T23:00+01:00";
  expect(instants({ firstInstant, timeZone: "Europe/Berlin" })).toEqual([
    "2024-03-31T01:00+01:00",
    "2024-03-31T03:00+02:00",
  ]);
  expect(instants({ firstInstant: "2024-03-30T23:00-03:30" })).toEqual([
    "2024-03-31T01:00-03:30",
    "2024-03-31T02:00-03:30",
  ]);
  expect(instants({})).toBeUndefined();
});
