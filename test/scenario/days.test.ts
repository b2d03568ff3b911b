import { beforeAll, expect, test } from "vitest";
import { sum } from "../../src/market/schedule.js";
import { dayDate, dayMarket, variesBySeed } from "../../src/scenario/days.js";
import { resolveSettings } from "../../src/scenario/resolve.js";
import { loadScenario } from "../../src/scenario/load.js";
import { loadYaml, refusal } from "./files.js";

let demo;
beforeAll(async () => (demo = await loadScenario("demo")));

const day = (scenario, overrides, number = 1) => dayMarket(scenario, resolveSettings(scenario, overrides), number);
const unit = ({ units }, name) => units.find((candidate) => candidate.name === name);

test("overrides beat the scenario, which beats the defaults, and resolving again changes nothing", () => {
  const scenario = { ...demo, settings: { days: 20, gap: 0.02, seed: 5 } };
  const settings = resolveSettings(scenario, { seed: 9, gap: undefined });
  expect(settings).toMatchObject({ days: 20, periods: 24, gap: 0.02, seed: 9, pricing: "marginal" });
  expect(resolveSettings(scenario, settings)).toEqual(settings);
  expect(resolveSettings(scenario, { start: "2025-03-30" }).days).toBe(3);
  expect(resolveSettings(scenario, { periods: 48 }).days).toBe(15);
});

test("a scenario's options go with its own strategy only", () => {
  const scenario = { ...demo, settings: { strategy: "noisy", strategyOptions: { size: 1 } } };
  expect(resolveSettings(scenario, { strategy: "noisy" }).strategyOptions).toEqual({ size: 1 });
  expect(resolveSettings(scenario, { strategy: "follow" }).strategyOptions).toEqual({});
});

test.each([
  [{}, { days: 31 }, /--days: 31 days of 24 periods do not fit.*at most 30/],
  [{ settings: { days: 31 } }, {}, /--days: 31 days/],
  [{}, { start: "2025-04-01", periods: 25 }, /--periods: .* has 24 periods from 2025-04-01/],
  [{}, { start: "2025-03-02" }, /--start: .* from 2025-03-03 to 2025-04-01/],
  [{}, { start: "2025-02-30" }, /--start: "2025-02-30" is not a date/],
  [{ firstDate: undefined }, { start: "2025-03-03" }, /--start: demo has no dates/],
  [{}, { periods: 577 }, /--periods: 577 is too large/],
  [{}, { windscale: 2 }, /Did you mean "windScale"/],
])("refuses %j with %j", async (changes, overrides, message) => {
  expect(await refusal(() => resolveSettings({ ...demo, ...changes }, overrides))).toMatch(message);
});

test("a day is its own periods and the look-ahead, cut short at the end of the data", () => {
  const overrides = { start: "2025-03-31", lookAheadPeriods: 6 };
  expect(day(demo, overrides).demandMw).toEqual(demo.demandMw.slice(28 * 24, 29 * 24 + 6));
  expect(unit(day(demo, overrides, 2), "Sunfield").maxMw).toEqual(unit(demo, "Sunfield").maxMw.slice(29 * 24));
  expect(dayDate(demo, resolveSettings(demo, overrides), 2)).toBe("2025-04-01");
  expect(day(demo, overrides).units[0]).toBe(demo.units[0]);
  expect(() => day(demo, overrides, 3)).toThrow(/no day 3/);
});

test("each scale moves its own quantity and no other", () => {
  const [plain, scaled] = [day(demo, {}), day(demo, { demandScale: 2, windScale: 4, fuelScale: 0.5 })];
  expect(scaled.demandMw).toEqual(plain.demandMw.map((mw) => 2 * mw));
  expect(scaled.reserveMw).toEqual(plain.reserveMw.map((mw) => 2 * mw));
  expect(unit(scaled, "High Moor").maxMw).toEqual(unit(plain, "High Moor").maxMw.map((mw) => 4 * mw));
  expect(unit(scaled, "Sunfield")).toEqual(unit(plain, "Sunfield"));
  expect(unit(scaled, "Ironbridge 1").costCurve[0].costPerHour).toBe((110 + 30 * 65) / 2);
  expect(unit(scaled, "Ironbridge 1").startCosts[0].cost).toBe(2800);
});

test("noise belongs to the calendar and the seed, however the day is reached", () => {
  const noise = { demandNoise: 0.1, windNoise: 0.3 };
  const third = day(demo, noise, 3);
  expect(day(demo, { ...noise, start: "2025-03-05", pricing: "convex-hull" })).toEqual(third);
  expect(day(demo, { ...noise, lookAheadPeriods: 24 }, 2).demandMw.slice(24)).toEqual(third.demandMw);
  expect(day(demo, { ...noise, seed: 2 }, 3).demandMw).not.toEqual(third.demandMw);
  const factors = Array.from(
    { length: 400 },
    (_, seed) => day(demo, { ...noise, seed }).demandMw[0] / demo.demandMw[0],
  );
  expect(Math.sqrt(sum(factors.map((factor) => (factor - 1) ** 2)) / 400)).toBeCloseTo(0.1, 1.7);
  expect([noise, {}].map((given) => variesBySeed(demo, resolveSettings(demo, given)))).toEqual([true, false]);
});

test("drawn outages take their share of the time, last their length and cross midnight", async () => {
  const yaml = `units: [{ name: A, count: 20, capacityMw: 100, costPerMwh: 1, outageRate: 0.2, repairHours: 30, outageAvailableMw: 40 }]`;
  const scenario = await loadYaml(`${yaml}\ndemand: demand.csv`, { "demand.csv": `demand\n${"1\n".repeat(24 * 200)}` });
  const history = (periods, more = {}) => {
    const settings = resolveSettings(scenario, { periods, ...more });
    const days = Array.from({ length: settings.days }, (_, i) => dayMarket(scenario, settings, i + 1));
    const mark = (one) => one.availableMw?.map((mw) => ({ 40: "x", 100: "." })[mw]).join("") ?? ".".repeat(periods);
    return scenario.units.map((_, i) => days.map(({ units }) => mark(units[i])).join(""));
  };
  const daily = history(24);
  expect(daily.join("").replaceAll(".", "").length / (20 * 4800)).toBeCloseTo(0.2, 1.4);
  expect(Math.min(...daily.flatMap((text) => text.match(/(?<=\.)x+(?=\.)/g)).map(({ length }) => length))).toBe(30);
  expect(history(480)).toEqual(daily);
  expect(history(480, { seed: 2 })).not.toEqual(daily);
  expect(history(480, { drawOutages: false }).join("")).not.toContain("x");
});

test("scarf has the paper's two demands, or any other", async () => {
  const scarf = await loadScenario("scarf");
  expect([1, 2].map((number) => day(scarf, {}, number).demandMw)).toEqual([[10], [40]]);
  expect(day(scarf, { demandMw: 161 }).demandMw).toEqual([sum(scarf.units.map(({ maxMw }) => maxMw))]);
});
