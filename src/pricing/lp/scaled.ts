import type { UnitTerms } from "../../resources/program/unit-terms.js";
import { Linear } from "../../solver/linear.js";
import { Program } from "../../solver/program.js";

/**
 * Adds the terms that `add` builds, scaled as a whole by one column between 0 and 1: the convex hull of their feasible
 * set and of doing nothing at no cost. Every constant and bound is multiplied by that column.
 */
export function addScaled(program: Program, add: (own: Program) => UnitTerms): UnitTerms {
  const own = new Program();
  const terms = add(own);
  const share = program.addColumn(0, 0, 1);
  const first = share + 1;
  own.cost.forEach((_, k) => program.addColumn(0, Math.min(0, own.lower[k]), Math.max(0, own.upper[k])));
  const bound = (lower: number, expression: Linear, upper: number): void => {
    const less = (limit: number): Linear => expression.with(Linear.of(share, -limit));
    if (lower === upper) return void program.addRow(0, less(lower), 0);
    if (lower > -Infinity) program.addRow(0, less(lower), Infinity);
    if (upper < Infinity) program.atMost(less(upper), 0);
  };
  own.cost.forEach((_, k) => bound(own.lower[k] || -Infinity, Linear.of(first + k), own.upper[k] || Infinity));
  const { starts, indices, values } = own.rows;
  own.rowLower.forEach((lower, row) => {
    const expression = new Linear();
    for (let k = starts[row]; k < starts[row + 1]; k++) expression.add(first + indices[k], values[k]);
    bound(lower, expression, own.rowUpper[row]);
  });
  const scaled = ({ columns, weights, constant }: Linear): Linear =>
    columns.reduce((sum, column, k) => sum.add(first + column, weights[k]), Linear.of(share, constant));
  const { on, output, reserve, cost, store } = terms;
  return {
    on: on.map(scaled),
    output: output.map(scaled),
    reserve: reserve.map(scaled),
    cost: scaled(cost),
    ...(store && {
      store: {
        charge: store.charge.map(scaled),
        discharge: store.discharge.map(scaled),
        level: store.level.map(scaled),
      },
    }),
  };
}
