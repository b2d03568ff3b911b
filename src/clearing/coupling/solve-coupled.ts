import type { Flows, Scarcity, ScarcityPrices } from "../../market/market.js";
import type { Prices } from "../../market/schedule.js";
import type { UnitTerms } from "../../resources/program/unit-terms.js";
import { costsMore, Modes, overlaps } from "../../solver/exclusive.js";
import { Program } from "../../solver/program.js";
import { Solver, withSolver, type Solution, type SolverOptions } from "../../solver/solver.js";
import { Coupling, type Requirements } from "./coupling.js";
import { ProgramRows } from "./program-rows.js";

export interface CoupledSolution {
  readonly values: Float64Array;
  readonly objective: number;
  readonly scarcity: Scarcity;
  readonly linkFlows: Flows;
  /** From the duals with the least sum of absolute values. */
  readonly prices: Prices;
  /** Whether keeping exclusive columns apart raised the cost. */
  readonly modesBind: boolean;
}

export interface CoupledOptions {
  readonly solver?: SolverOptions;
  /** Keeps the program's exclusive columns apart, as a dispatch must and a relaxation need not. */
  readonly exclusive?: boolean;
}

/** Solves again and again, adding lines' rows until none is broken. */
export function withinLines(
  program: Program,
  rows: ProgramRows,
  solver: Solver,
  solve: () => Solution | undefined,
): Solution | undefined {
  for (;;) {
    const solution = solve();
    if (!solution || !rows.addBroken(solution.values)) return solution;
    solver.catchUp(program);
  }
}

/** Solves an LP within the lines' limits, and prices it. Undefined if it has no solution. */
export function solveWithRows(
  program: Program,
  rows: ProgramRows,
  options: CoupledOptions = {},
): CoupledSolution | undefined {
  return withSolver(program, options.solver ?? {}, (solver) => {
    const free = withinLines(program, rows, solver, () => solver.solve());
    const both = free && options.exclusive && overlaps(program, free.values).length > 0;
    const modes = new Modes(program, solver);
    const solution = both ? withinLines(program, rows, solver, () => modes.solve()) : free;
    if (!free || !solution) return undefined;
    const { values, objective } = solution;
    const modesBind = costsMore(solution, free);
    if (!modesBind) modes.release();
    return {
      values,
      objective,
      modesBind,
      scarcity: rows.scarcity(values),
      linkFlows: rows.linkFlows(values),
      prices: rows.leastPrices(solver),
    };
  });
}

/**
 * Ties one set of terms for each of the market's units to its requirements, and solves that LP.
 * The lines that bind at `near` have rows from the start, which only saves time.
 */
export function solveCoupled(
  program: Program,
  market: Requirements & { readonly units: readonly { readonly bus?: string }[] },
  units: readonly UnitTerms[],
  scarcityPrices?: ScarcityPrices,
  options: CoupledOptions & { readonly near?: Prices } = {},
): CoupledSolution | undefined {
  const coupling = new Coupling(market, options.near);
  const buses = market.units.map(({ bus }) => coupling.grid.busOf(bus));
  return solveWithRows(program, new ProgramRows(program, coupling, units, buses, scarcityPrices), options);
}
