// A user's program. The package test compiles it against the installed package, and runs it.
import { createAmendment, loadScenario, readCase, simulate, type Schedule, type Totals } from "uplift-lab";

const { units } = await readCase("case.json");
const unit = units.find(({ name }) => name === "S2")!;
const dispatch: Schedule = { on: [1], outputMw: [90], reserveMw: [0] };
const amendment = await createAmendment({ family: "hull", unit, prices: { energy: [10], reserve: [0] }, dispatch });
const atDispatch: number = await amendment.at(dispatch);

const days: Totals[] = [];
await simulate(await loadScenario("case.json")).forEach((event) => {
  if (event.type === "day") days.push(event.result.totals);
});

// @ts-expect-error The types are real, so a wrong field is refused.
const wrong: unknown = days[0].noSuchTotal;

console.log(JSON.stringify({ atDispatch, repair: amendment.repair, cost: days[0].productionCost, wrong }));
