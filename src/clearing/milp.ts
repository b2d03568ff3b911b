import type { ScarcityPrices } from "../market/market.js";
import { readCommitment } from "../resources/program/formulation.js";
import type { UnitTerms } from "../resources/program/unit-terms.js";
import { Program } from "../solver/program.js";
import { Solver, withSolver, type SolverOptions } from "../solver/solver.js";
import { addModel } from "./add-model.js";
import { ProgramRows } from "./coupling/program-rows.js";
import type { Commitment } from "./dispatch.js";
import type { Problem } from "./problem.js";

export interface MilpOptions {
  readonly scarcityPrices?: ScarcityPrices;
  /** A commitment to start from. */
  readonly start?: Commitment;
  /** When to stop, among other things. By default, at a proven optimum. */
  readonly solver?: SolverOptions;
  /** Adds further rows on the models that still have a choice of status. */
  readonly tighten?: (program: Program, terms: UnitTerms, index: number) => void;
  readonly onProgress?: Solver["onProgress"];
}

export interface MilpResult {
  readonly commitment: Commitment;
  readonly objective: number;
  readonly bound: number;
  /** False if a limit on work stopped it. */
  readonly optimal: boolean;
}

/** Unit commitment as one mixed-integer program. Undefined if it has no solution. */
export function solveMilp(
  problem: Problem,
  { scarcityPrices, start, solver: options = {}, tighten, onProgress }: MilpOptions = {},
): MilpResult | undefined {
  const program = new Program();
  const wantsReserve = (t: number): boolean => problem.coupling.market.reserveMw[t] > 0;
  const units = problem.models.map((model) => addModel(program, model, { wantsReserve }));
  units.forEach((terms, i) => "status" in terms && tighten?.(program, terms, i));
  const rows = new ProgramRows(program, problem.coupling, units, problem.buses, scarcityPrices);
  const statuses = units.flatMap((unit) => ("status" in unit ? unit.status : []));
  for (;;) {
    const solution = withSolver(
      program.withModes(program.exclusive),
      { mip_feasibility_tolerance: 1e-7, ...options },
      (solver) => {
        if (start)
          solver.suggest(
            statuses,
            units.flatMap((unit, i) => ("status" in unit ? start[i] : [])),
          );
        solver.onProgress = onProgress;
        const found = solver.solve();
        if (found || !solver.limited) return found;
        throw new Error(
          "The search reached its limit on work before it found any dispatch. Clear fewer periods at once.",
        );
      },
    );
    if (!solution) return undefined;
    const { values, objective, bound, optimal } = solution;
    if (!rows.addBroken(values))
      return { commitment: units.map((unit) => readCommitment(unit, values)), objective, bound, optimal };
  }
}
