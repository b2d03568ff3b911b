// What the programs over one unit share: solver options, and how they break ties.
import { Linear } from "../../solver/linear.js";
import type { Program } from "../../solver/program.js";

/** For programs over one unit. Their answers are compared at the money tolerance, and heuristics only slow them. */
export const TIGHT = {
  dual_feasibility_tolerance: 1e-9,
  mip_feasibility_tolerance: 1e-8,
  mip_detect_symmetry: false,
  mip_heuristic_run_feasibility_jump: false,
  mip_heuristic_run_rins: false,
  mip_heuristic_run_rens: false,
  mip_heuristic_run_root_reduced_cost: false,
};

/** The smallest weight on distance from the dispatch that the solver still heeds. */
export const NUDGE = 1e-6;

/** Among equally good solutions, prefers those in which `quantity` is nearest to `mw`. */
export function drawQuantity(program: Program, quantity: Linear, mw: number): void {
  const distance = Linear.of(program.addColumn(NUDGE, 0, Infinity)).add(program.addColumn(NUDGE, 0, Infinity), -1);
  program.addRow(mw, distance.plus(quantity), mw);
}

/** Among equally good solutions, prefers those in which `on` is `status`. */
export function drawStatus(program: Program, on: Linear, status: number): void {
  program.addCost(on, status ? -NUDGE : NUDGE);
}
