import { join } from "node:path";
import { expect, test } from "vitest";
import { dayActuals } from "../../../src/scenario/actuals.js";
import { dayMarket } from "../../../src/scenario/days.js";
import { resolveSettings } from "../../../src/scenario/resolve.js";
import { loadScenario } from "../../../src/scenario/load.js";
import { writeScenarioJson } from "../../../src/scenario/readers/scenario-json.js";
import { replayScenario } from "../../../src/study/stress/replay.js";
import { scratch } from "../../support/cli.js";

test.each([
  { periods: 6, demandNoise: 0.1, demandScale: 0.9, lookAheadPeriods: 3 },
  { periods: 36, windNoise: 0.3, windScale: 2, drawOutages: true, fuelScale: 1.5 },
  { periods: 6, demandNoise: 0.1, demandMw: 900 },
  { demandNoise: 0.1 },
  { periods: 6 },
])("a finding's file has the days that were searched, with %j", async (given) => {
  const demo = await loadScenario("demo");
  const wind = demo.units.filter(({ kind }) => kind === "renewable");
  const derates = wind.map(({ name }) => ({ unit: name, firstPeriod: 2, lastPeriod: 40, availableMw: 20 }));
  const scenario = { ...demo, outages: [...(demo.outages ?? []), ...derates] };
  const settings = resolveSettings(scenario, { ...given, days: 3 });
  const file = join(scratch(), "finding.json");
  await writeScenarioJson(file, replayScenario(scenario, { gain: 1, settings } as any));
  const replay = await loadScenario(file);
  for (const day of [1, 2, 3])
    expect(dayMarket(replay, resolveSettings(replay), day)).toEqual(dayMarket(scenario, settings, day));
});

test.each([
  { start: "2030-01-03" },
  { start: "2030-01-03", windError: 0.2, demandError: 0.05 },
  { periods: 6, demandNoise: 0.1, windNoise: 0.2, demandScale: 0.9 },
  { network: false, storage: false },
])("and their network, stores and actuals, with %j", async (given) => {
  const congested = await loadScenario("congested");
  const actualDemandMw = congested.demandMw.map((mw, t) => mw + (t % 7));
  const scenario = { ...congested, firstDate: "2030-01-01", actualDemandMw };
  const settings = resolveSettings(scenario, { ...given, days: 2, rulebook: "operator" });
  const file = join(scratch(), "finding.json");
  await writeScenarioJson(file, replayScenario(scenario, { gain: 1, settings } as any));
  const lastDay = (source, own) => {
    const market = dayMarket(source, own, 2);
    return [market, dayActuals(source, own, 2, market)];
  };
  const replay = await loadScenario(file);
  expect(lastDay(replay, resolveSettings(replay))).toEqual(lastDay(scenario, settings));
});
