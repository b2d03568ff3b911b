import { dot, zeros } from "../market/schedule.js";
import { Linear } from "../solver/linear.js";
import { Program } from "../solver/program.js";
import { solve } from "../solver/solver.js";

/** The weighted sum of the unknowns must be at least `least`. No weight is negative, and some weight is positive. */
export interface Cover {
  readonly weights: readonly number[];
  readonly least: number;
}

/** The `size` numbers with the least sum of squares that meet every cover. They are unique, and none is negative. */
export function leastSquares(size: number, covers: readonly Cover[]): number[] {
  if (covers.length === 0) return zeros(size);
  const lengths = covers.map(({ weights }) => Math.sqrt(dot(weights, weights)));
  const program = new Program();
  for (let k = 0; k < size; k++) program.squares.set(program.addColumn(0, 0, Infinity), 1);
  covers.forEach(({ weights, least }, row) => {
    const total = new Linear();
    weights.forEach((weight, k) => total.add(k, weight / lengths[row]));
    program.addRow(least / lengths[row], total, Infinity);
  });
  const values = solve(program, { qp_iteration_limit: 100000 })?.values;
  if (!values) throw new Error("The least-squares problem of the pricing rule has no solution.");
  return Array.from(values, (value) => Math.max(0, value));
}
