import { resolve } from "node:path";
import { sliceMarket } from "../../market/market.js";
import { periodsIn } from "../../scenario/calendar.js";
import { dayMarket, scaler, startPosition } from "../../scenario/days.js";
import { scenarioInUse } from "../../scenario/in-use.js";
import type { Scenario } from "../../scenario/scenario.js";
import type { RunSettings } from "../../scenario/settings.js";
import { buildName } from "../runner/build.js";
import { mapModules } from "../runner/modules.js";
import type { Finding } from "./result.js";

/** Just the days that were run, unless fuel prices, outages, draws or instants are tied to their place in the data. */
function trimmed(scenario: Scenario & { settings: RunSettings }): Scenario {
  const { fuels, outages, outageRisks, firstInstant, actualDemandMw, settings } = scenario;
  const { start, days, periods, lookAheadPeriods, demandNoise, windNoise, demandError, windError } = settings;
  const draws = (settings.drawOutages && outageRisks?.length) || demandNoise || windNoise || demandError || windError;
  if (fuels?.length || outages?.length || draws || firstInstant) return scenario;
  const from = startPosition(scenario, start);
  const to = from + days * periods + lookAheadPeriods;
  return {
    ...scenario,
    ...sliceMarket(scenario, from, to),
    ...(actualDemandMw && { actualDemandMw: actualDemandMw.slice(from, to) }),
    ...(start && { firstDate: start }),
  };
}

/**
 * The scenario with these settings as its own. Noise is drawn for each day of the scenario's own length, so where the
 * settings change that length, the draws are written into the series.
 */
function withSettings(scenario: Scenario, settings: RunSettings): Scenario & { settings: RunSettings } {
  const ownPeriods = scenario.settings.periods ?? periodsIn(24, scenario.periodHours);
  if (settings.periods === ownPeriods || !(settings.demandNoise || settings.windNoise))
    return { ...scenario, settings };
  const drawn = dayMarket(scenario, { ...settings, start: undefined, periods: scenario.demandMw.length }, 1);
  const actualDemandMw = settings.demandMw === undefined ? scenario.actualDemandMw : undefined;
  // A renewable's outages come before its noise, so they are in its series too.
  const thermal = new Set(scenario.units.filter(({ kind }) => kind === "thermal").map(({ name }) => name));
  return {
    ...scenario,
    ...drawn,
    actualDemandMw: actualDemandMw && scaler(scenario, settings, "demand", 0)(actualDemandMw),
    units: scenario.units.map((unit, i) => (unit.kind === "thermal" ? unit : drawn.units[i])),
    outages: scenario.outages?.filter(({ unit }) => thermal.has(unit)),
    outageRisks: scenario.outageRisks?.filter(({ unit }) => thermal.has(unit)),
    settings: { ...settings, demandMw: undefined, demandScale: 1, demandNoise: 0, windScale: 1, windNoise: 0 },
  };
}

/** The scenario that runs to the finding's profit, and with `assignments: []` to the truthful one. */
export function replayScenario(scenario: Scenario, finding: Finding): Scenario {
  const { attack, owner, gain, status, description } = finding;
  return trimmed({
    ...withSettings(
      scenarioInUse(scenario, finding.settings),
      mapModules(finding.settings, (path) => resolve(path)),
    ),
    description: `${attack} by ${owner} gains ${gain.toFixed(2)} (${status}) under Uplift Lab ${buildName()}. ${description}`,
    notes: [],
  });
}
