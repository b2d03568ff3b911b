// Textbook fleets have no start costs, ramps or minimum times, so their periods are separate markets. A search over the
// whole day would try every combination of the periods' choices; one period at a time is exact and quick.
import { sliceMarket } from "../../market/market.js";
import { FREE, type UnitModel } from "../../resources/model.js";
import { Coupling } from "../coupling/coupling.js";
import type { Problem } from "../problem.js";

function isMemoryless(model: UnitModel): boolean {
  const { status, high, startHigh, stopOutput, minUp, minDown, startCosts } = model;
  if (model.rampsBind || model.storesEnergy) return false;
  if (model.initial.on && status.every((fixed) => fixed === 1)) return true;
  const unlimited = high.every((mw, t) => status[t] === 0 || (startHigh[t] >= mw && stopOutput[t] >= mw));
  return (
    unlimited &&
    startCosts.every(({ cost, byPeriod }) => cost === 0 && !byPeriod) &&
    (!status.includes(FREE) || Math.max(minUp, minDown) === 1)
  );
}

function periodOf(model: UnitModel, t: number): UnitModel {
  const only = <Value>(series: readonly Value[]): Value[] => [series[t]];
  return {
    ...model,
    periods: 1,
    status: only(model.status),
    outage: only(model.outage),
    low: only(model.low),
    high: only(model.high),
    startHigh: only(model.high),
    stopHigh: only(model.high),
    stopOutput: only(model.high),
    rampDown: only(model.rampDown),
    maxReserveMw: only(model.maxReserveMw),
    curves: only(model.curves),
    initial: { on: true, periods: 1, outputMw: model.low[t] },
  };
}

/** One problem for each period, if there are several and nothing links them. */
export function separatePeriods(problem: Problem): Problem[] | undefined {
  const { market, periods } = problem.coupling;
  if (periods === 1 || !problem.models.every(isMemoryless)) return undefined;
  return market.demandMw.map((_, t) => ({
    ...problem,
    coupling: new Coupling(sliceMarket({ ...market, units: [] }, t, t + 1)),
    models: problem.models.map((model) => periodOf(model, t)),
  }));
}
