import { Linear } from "./linear.js";
import { Program } from "./program.js";

/**
 * Adds a copy of `part` whose every bound and constant is multiplied by the column `weight`, so that several copies
 * with weights that sum to 1 make their convex hull (Balas 1985). Returns the copy of any of the part's expressions.
 */
export function addScaled(program: Program, part: Program, weight: number): (expression: Linear) => Linear {
  const first = program.cost.length;
  const bound = (least: number, expression: Linear, most: number): void => {
    if (least > -Infinity) program.addRow(0, expression.with(Linear.of(weight, -least)), Infinity);
    if (most < Infinity) program.atMost(expression.with(Linear.of(weight, -most)), 0);
  };
  part.lower.forEach((least, k) => {
    const column = program.addColumn(0, least < 0 ? -Infinity : 0, Infinity);
    bound(least === 0 ? -Infinity : least, Linear.of(column), part.upper[k]);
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
