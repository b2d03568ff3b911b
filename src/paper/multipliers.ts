// Problem (14)-(15): the multipliers that pay most at the dispatch without raising the maximum profit. The set M+ has
// one inequality for each schedule, (18), so it is built from the schedules that break the multipliers so far.
import { dot, type Schedule } from "../market/schedule.js";
import { TOLERANCE_MONEY } from "../market/tolerances.js";
import { Linear } from "../solver/linear.js";
import { Program } from "../solver/program.js";
import { withSolver } from "../solver/solver.js";
import { TIGHT } from "../payments/support/unit-program.js";

/** There are finitely many cuts, and a day of 24 periods takes about 50. */
const MOST_ROUNDS = 2000;

/** One schedule's inequality: the multipliers times its slacks, -rho(x), are at most its loss, P+ - P(x). */
export interface Cut {
  readonly schedule: Schedule;
  readonly slacks: readonly number[];
  readonly loss: number;
}

export interface Multipliers {
  readonly values: number[];
  /** The schedules that stop them from paying more. */
  readonly binding: readonly Cut[];
}

/** Maximises `gains` times the multipliers. `known` must bound that, and `worst` finds the cut that they break most. */
export function maximiseMultipliers(
  gains: readonly number[],
  known: readonly Cut[],
  worst: (multipliers: readonly number[]) => Cut,
): Multipliers {
  const program = new Program();
  gains.forEach((gain) => program.addColumn(-gain, 0, gain > 0 ? Infinity : 0));
  const row = ({ slacks }: Cut): Linear => slacks.reduce((sum, slack, k) => sum.add(k, slack), new Linear());
  const cuts = [...known];
  for (const cut of cuts) program.atMost(row(cut), cut.loss);
  return withSolver(program, TIGHT, (solver) => {
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const solution = solver.solve();
      if (!solution) break;
      const values = gains.map((_, k) => Math.max(0, solution.values[k]));
      const cut = worst(values);
      if (dot(values, cut.slacks) <= cut.loss + TOLERANCE_MONEY / 10)
        return { values, binding: cuts.filter((_, k) => Math.abs(solution.duals[k]) > 1e-9) };
      cuts.push(cut);
      program.atMost(row(cut), cut.loss);
      solver.catchUp(program);
    }
    throw new Error("The multipliers did not converge.");
  });
}
