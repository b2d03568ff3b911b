// Small markets whose answers follow from simple arithmetic.
import { loadDayInputs } from "../../src/simulation/day-inputs.js";
import { runDay } from "../../src/simulation/run-day.js";
import { scenarioOf } from "../support/runs.js";
import { thermal } from "../support/units.js";

const copies = (count, name, fields) =>
  Array.from({ length: count }, (_, k) => thermal({ name: `${name} ${k + 1}`, ...fields }));

/** Scarf's fleet for one period, with enough of each type for the demands used here. */
export function scarf(demandMw, { medTechs = 2, highTechs = 2, smokestacks = 1 } = {}, settings = {}) {
  const units = [
    ...copies(smokestacks, "Smokestack", { maxMw: 16, price: 3, startCost: 53 }),
    ...copies(highTechs, "High Tech", { maxMw: 7, price: 2, startCost: 30 }),
    ...copies(medTechs, "Med Tech", { minMw: 2, maxMw: 6, price: 7 }),
  ];
  return scenarioOf(units, [demandMw], { gap: 0, ...settings });
}

/** 0-80 MW at 10 and a 10-20 MW peaker at 30, which is needed in the first of each day's periods. */
export function baseAndPeaker(days = 1, fields = {}, demandMw = [95, 50, 50]) {
  const units = [
    thermal({ name: "Base", maxMw: 80, price: 10, ...fields }),
    thermal({ name: "Peaker", minMw: 10, maxMw: 20, price: 30, ...fields }),
  ];
  return scenarioOf(units, Array.from({ length: days }, () => demandMw).flat(), { periods: demandMw.length, gap: 0 });
}

export const unitOf = (day, name) => day.units.find(({ truth }) => truth.name === name);

/** Settings in which the named units play a strategy and the rest follow. */
export function playing(strategy, units, options = {}) {
  return { strategy: "follow", assignments: [{ strategy, units, options }] };
}

/** Every day of a run in which the named units, each its own owner, play strategies that are given as objects. */
export async function runWith(scenario, settings, byUnit) {
  const inputs = await loadDayInputs(scenario, { strategy: "follow", ...settings });
  const owners = inputs.design.owners.map(({ owner, traders: [trader] }) => ({
    owner,
    traders: [{ ...trader, strategy: byUnit[owner] ?? trader.strategy }],
  }));
  const days = [];
  for (let day = 1; day <= inputs.settings.days; day++) {
    days.push(runDay({ day, yesterday: days.at(-1)?.carry }, { ...inputs, design: { ...inputs.design, owners } }));
  }
  return days;
}

/** On day 1, adds these MW to the dispatch. `marks` are further fields of its answer. */
export function shifting(changesMw, marks = {}) {
  const shifted = ({ dispatch }) => ({
    ...dispatch,
    outputMw: dispatch.outputMw.map((mw, t) => mw + (changesMw[t] ?? 0)),
  });
  return {
    name: "shifting",
    decide: ([choice], { day }) => ({ schedules: [day === 1 ? shifted(choice) : choice.dispatch], ...marks }),
  };
}
