import { resolve } from "node:path";
import { sliceMarket } from "../../market/market.js";
import { minutesOf } from "../../scenario/calendar.js";
import type { Scenario } from "../../scenario/scenario.js";
import { mapModules } from "../runner/modules.js";
import type { Finding } from "./result.js";

/** Just the days that were run, unless fuel prices, outages or draws are tied to their place in the data. */
function trimmed(scenario: Scenario): Scenario {
  const { fuels, outages, outageRisks, firstDate, periodHours } = scenario;
  const { start, days, periods, lookAheadPeriods, demandNoise, windNoise, drawOutages } = scenario.settings;
  if (fuels?.length || outages?.length || (drawOutages && outageRisks?.length) || demandNoise || windNoise)
    return scenario;
  const from = start && firstDate ? Math.round((minutesOf(start) - minutesOf(firstDate)) / 60 / periodHours) : 0;
  const market = sliceMarket(scenario, from, from + days! * periods! + lookAheadPeriods!);
  return { ...scenario, ...market, ...(start && { firstDate: start }) };
}

/** The scenario that runs to the finding's profit, and with `assignments: []` to the truthful one. */
export function replayScenario(scenario: Scenario, finding: Finding): Scenario {
  const { attack, owner, gain, status, description } = finding;
  return trimmed({
    ...scenario,
    description: `${attack} by ${owner} gains ${gain.toFixed(2)} (${status}). ${description}`,
    settings: mapModules(finding.settings, (path) => resolve(path)),
    notes: [],
  });
}
