import type { ScarcityPrices } from "../../market/market.js";
import { readCommitment } from "../../resources/program/formulation.js";
import { overlaps } from "../../solver/exclusive.js";
import { Solver, withSolver, type Solution } from "../../solver/solver.js";
import type { Commitment } from "../dispatch.js";
import type { HullPrices } from "../hull/dual.js";
import type { Problem } from "../problem.js";
import type { StepListener } from "../search/goal.js";
import { boundAt, FineRelaxation, hasExactLp, WHOLE } from "./relaxation.js";

const MOST_STEPS = 400;

export interface FineDive {
  /** They are rough unless the LP's solution is known to be a mix of real schedules. */
  readonly hull: HullPrices;
  readonly commitment: Commitment | undefined;
}

/** Rounds the statuses that are nearest to being on. Below a half it tries both ways, and takes the cheaper. */
function roundOnce(
  relaxation: FineRelaxation,
  solver: Solver,
  open: readonly number[][],
  values: Float64Array,
): Solution | undefined {
  const tops = open.map((columns) => columns.reduce((top, column) => Math.max(top, values[column]), 0));
  const top = Math.max(...tops);
  const columns = open[tops.indexOf(top)].filter((column) => values[column] > top - WHOLE);
  const fix = (status: number): Solution | undefined => {
    const bounds = columns.map(() => status);
    solver.setColumnBounds(columns, bounds, bounds);
    return relaxation.solve(solver);
  };
  const down = top < 0.5 ? fix(0) : undefined;
  const up = fix(1);
  return up && up.objective <= (down?.objective ?? Infinity) ? up : fix(0);
}

/** Solves the relaxation and rounds it to a commitment. Undefined if even the relaxation has no solution. */
export function diveFine(
  problem: Problem,
  scarcityPrices: ScarcityPrices | undefined,
  onStep?: StepListener,
): FineDive | undefined {
  const relaxation = new FineRelaxation(problem, scarcityPrices);
  const { program, rows, units } = relaxation;
  return withSolver(program, { presolve: "off" }, (solver) => {
    const root = relaxation.solve(solver);
    if (!root) return undefined;
    const prices = rows.leastPrices(solver);
    const value = boundAt(problem, { prices, objective: root.objective, scarcity: rows.scarcity(root.values) });
    const exact =
      overlaps(program, root.values).length === 0 &&
      relaxation.fractional(root.values).every((columns, i) => columns.length === 0 || hasExactLp(problem.models[i]));
    const hull: HullPrices = exact
      ? { prices, value, gap: Math.max(0, root.objective - value) }
      : { prices, value, gap: Infinity, rough: true };
    let solution: Solution | undefined = root;
    for (let step = 0; solution && step < MOST_STEPS; step++) {
      onStep?.("dive", { bound: value });
      const { values }: Solution = solution;
      const open = relaxation.fractional(values);
      if (open.every(({ length }) => length === 0))
        return { hull, commitment: units.map((unit) => readCommitment(unit, values)) };
      solution = roundOnce(relaxation, solver, open, values);
    }
    return { hull, commitment: undefined };
  });
}
