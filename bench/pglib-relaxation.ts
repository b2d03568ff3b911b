// The LP relaxation of pglib-uc's own model (Knueven, Ostrowski and Watson 2018). It is looser than ours: its ramps know
// nothing of starts and stops, and nor do its cost segments. It serves only to compare with figures that were found on it.
import { solveCoupled } from "../src/clearing/coupling/solve-coupled.js";
import type { Market } from "../src/market/market.js";
import type { Prices } from "../src/market/schedule.js";
import type { ThermalUnit } from "../src/market/unit.js";
import { addCommittedUnit } from "../src/resources/program/committed.js";
import type { UnitTerms } from "../src/resources/program/unit-terms.js";
import { unitModel } from "../src/resources/unit-model.js";
import { Linear } from "../src/solver/linear.js";
import { Program } from "../src/solver/program.js";

interface Binaries {
  readonly status: readonly number[];
  readonly start: readonly number[];
  readonly stop: readonly number[];
}

const total = (columns: readonly number[]): Linear => columns.reduce((sum, column) => sum.add(column), new Linear());

function addBinaries(program: Program, unit: ThermalUnit, periods: number): Binaries {
  const { initial, minUpPeriods, minDownPeriods } = unit;
  const columns = (): number[] => Array.from({ length: periods }, () => program.addColumn(0, 0, 1));
  const [status, start, stop] = [columns(), columns(), columns()];
  const [up, down] = [minUpPeriods, minDownPeriods].map((least) => Math.min(least, periods));
  status.forEach((on, t) => {
    if (unit.mustRun || (initial.on && t < minUpPeriods - initial.periods)) program.lower[on] = 1;
    if (!initial.on && t < minDownPeriods - initial.periods) program.upper[on] = 0;
    const before = t === 0 ? new Linear(Number(initial.on)) : Linear.of(status[t - 1]);
    program.addRow(0, before.add(start[t]).add(stop[t], -1).add(on, -1), 0);
    if (t + 1 >= up) program.atMost(total(start.slice(t + 1 - up, t + 1)).add(on, -1), 0);
    if (t + 1 >= down) program.atMost(total(stop.slice(t + 1 - down, t + 1)).add(on), 1);
  });
  return { status, start, stop };
}

/** Each start is of one kind. A warm one needs a stop in its window, or, early in the day, a short time off before it. */
function addStartCosts(program: Program, { startCosts, initial }: ThermalUnit, { start, stop }: Binaries): void {
  start.forEach((started, t) => {
    const kinds = startCosts.map(({ offPeriods, cost }, k) => {
      const kind = program.addColumn(cost, 0, 1);
      const colder = startCosts[k + 1]?.offPeriods;
      if (colder === undefined) return kind;
      if (t + 1 >= colder)
        program.atMost(Linear.of(kind).plus(total(stop.slice(t + 1 - colder, t + 1 - offPeriods)), -1), 0);
      else if (!initial.on && t + initial.periods >= colder) program.upper[kind] = 0;
      return kind;
    });
    program.addRow(0, total(kinds).add(started, -1), 0);
  });
}

function addThermal(program: Program, unit: ThermalUnit, periods: number): UnitTerms {
  const { minMw, maxMw, initial } = unit;
  const binaries = addBinaries(program, unit, periods);
  const { status, start, stop } = binaries;
  addStartCosts(program, unit, binaries);
  const [atStart, atStop] = [unit.startupLimitMw, unit.shutdownLimitMw].map((limit) => Math.max(0, maxMw - limit));
  let before = new Linear(initial.on ? initial.outputMw - minMw : 0);
  program.atMost(before.with(Linear.of(stop[0], atStop)), initial.on ? maxMw - minMw : 0);
  const reserve = status.map(() => Linear.of(program.addColumn(0, 0, Infinity)));
  const output = status.map((on, t) => {
    const shares = unit.costCurve.map(({ costPerHour }) => program.addColumn(costPerHour, 0, 1));
    program.addRow(0, total(shares).add(on, -1), 0);
    const above = shares.reduce((mw, share, k) => mw.add(share, unit.costCurve[k].mw - minMw), new Linear());
    const top = above.with(reserve[t]);
    program.atMost(top.with(Linear.of(on, minMw - maxMw)).add(start[t], atStart), 0);
    if (t + 1 < periods) program.atMost(top.with(Linear.of(on, minMw - maxMw)).add(stop[t + 1], atStop), 0);
    program.atMost(top.with(before, -1), unit.rampUpMw);
    program.atMost(before.with(above, -1), unit.rampDownMw);
    before = above;
    return above.with(Linear.of(on, minMw));
  });
  return { on: status.map((on) => Linear.of(on)), output, reserve, cost: new Linear() };
}

/** Its value and its duals, for a pglib-uc case. The solver must be loaded. */
export function pglibRelaxation(market: Market): { value: number; prices: Prices } {
  const periods = market.demandMw.length;
  const program = new Program();
  const units = market.units.map((unit) => {
    if (unit.kind === "thermal") return addThermal(program, unit, periods);
    const model = unitModel(unit, periods);
    return addCommittedUnit(program, model, model.status);
  });
  const solution = solveCoupled(program, market, units);
  if (!solution) throw new Error("The relaxation has no solution.");
  return { value: solution.objective, prices: solution.prices };
}
