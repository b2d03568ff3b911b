import { Linear } from "../linear.js";
import { Program } from "../program.js";
import { solve } from "../solver.js";
import type { Demand, MixColumns, MixSolution } from "./problem.js";

/** The same optimum as `MixSimplex`, many times slower. It takes over where that gives up. */
export function solveMixByHighs(columns: MixColumns, demands: readonly Demand[]): MixSolution {
  const program = new Program();
  const supply = demands.map(() => new Linear());
  const entries = new Float64Array(demands.length);
  for (let column = 0; column < columns.count; column++) {
    program.addColumn(columns.heads.value[column], 0, Infinity);
    columns.addColumnTo(entries.fill(0), column, 1);
    entries.forEach((value, row) => supply[row].add(column, value));
  }
  const excess = demands.map(({ wanted, steps, lowest, highest }, row) => {
    for (const { price, drop } of steps) {
      if (price >= highest) break;
      if (price <= lowest) wanted -= drop;
      else supply[row].add(program.addColumn(price, 0, drop));
    }
    const over = Linear.of(program.addColumn(-lowest, 0, Infinity)).add(program.addColumn(highest, 0, Infinity), -1);
    program.addRow(wanted, supply[row].plus(over, -1), wanted);
    return over;
  });
  columns.ofGroup.forEach((own, group) => {
    const total = own.reduce((sum, column) => sum.add(column), new Linear());
    program.addRow(columns.sizes[group], total, columns.sizes[group]);
  });
  const solution = solve(program, { presolve: "off" });
  if (!solution) throw new Error("The master problem of convex hull pricing has no solution.");
  return {
    prices: solution.duals.slice(0, demands.length),
    excess: Float64Array.from(excess, (over) => over.at(solution.values)),
    weights: solution.values.slice(0, columns.count),
  };
}
