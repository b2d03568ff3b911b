import { runToEnd } from "../../src/simulation/simulate.js";
import { market } from "./units.js";

export function scenarioOf(units, demandMw, settings = {}, reserveMw = demandMw.map(() => 0)): any {
  return { ...market(units, demandMw, reserveMw), name: "test", settings, notes: [] };
}

/** Every day of a run. */
export async function runDays(scenario, settings = {}, options = {}) {
  const days = [];
  await runToEnd(scenario, settings, { ...options, onDay: (day) => days.push(day) });
  return days;
}
