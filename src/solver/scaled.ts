import { Linear } from "./linear.js";
import { Program } from "./program.js";

/**
 * Adds a copy of `part` whose every bound and constant is multiplied by the column `weight`, which lies in [0, 1]. Several
 * copies with weights that sum to 1 make their convex hull (Balas 1985). Returns the copy of any of the part's expressions.
 */
export function addScaled(program: Program, part: Program, weight: number): (expression: Linear) => Linear {
  const first = program.cost.length;
  const bound = (least: number, expression: Linear, most: number): void => {
    const less = (limit: number): Linear => expression.with(Linear.of(weight, -limit));
    if (least === most) return void program.addRow(0, less(least), 0);
    if (least > -Infinity) program.addRow(0, less(least), Infinity);
    if (most < Infinity) program.atMost(less(most), 0);
  };
  part.lower.forEach((least, k) => {
    const most = part.upper[k];
    const column = program.addColumn(0, Math.min(0, least), Math.max(0, most));
    // A bound of 0 is the same at any weight, and needs no row.
    bound(least || -Infinity, Linear.of(column), most || Infinity);
  });
  const { starts, indices, values } = part.rows;
  part.rowLower.forEach((least, row) => {
    const expression = new Linear();
    for (let k = starts[row]; k < starts[row + 1]; k++) expression.add(first + indices[k], values[k]);
    bound(least, expression, part.rowUpper[row]);
  });
  return ({ columns, weights, constant }) =>
    columns.reduce((copy, column, k) => copy.add(first + column, weights[k]), Linear.of(weight, constant));
}
