import type { Linear } from "./linear.js";

/** HiGHS drops smaller coefficients, with a warning. */
const SMALLEST_WEIGHT = 1e-9;

/** Sparse rows, packed one after another. */
export class Packed {
  readonly starts: number[] = [0];
  readonly indices: number[] = [];
  readonly values: number[] = [];

  get count(): number {
    return this.starts.length - 1;
  }

  /** Packs an expression as one row, adding up the weights of a column that it names twice. */
  putLinear({ columns, weights }: Linear): void {
    const merged = new Map<number, number>();
    for (let i = 0; i < columns.length; i++) merged.set(columns[i], (merged.get(columns[i]) ?? 0) + weights[i]);
    merged.forEach((weight, column) => {
      if (Math.abs(weight) <= SMALLEST_WEIGHT) return;
      this.indices.push(column);
      this.values.push(weight);
    });
    this.starts.push(this.indices.length);
  }
}

/** A linear or mixed-integer program to minimise, built a column and a row at a time. */
export class Program {
  readonly cost: number[] = [];
  readonly lower: number[] = [];
  readonly upper: number[] = [];
  readonly integer: (0 | 1)[] = [];
  readonly rowLower: number[] = [];
  readonly rowUpper: number[] = [];
  readonly rows: Packed = new Packed();
  /** Pairs of bounded columns of which at most one may be above 0. An LP ignores them unless `solveExclusive` solves it. */
  readonly exclusive: (readonly [number, number])[] = [];
  offset: number = 0;

  addColumn(cost: number, lower: number, upper: number, integer: boolean = false): number {
    this.lower.push(lower);
    this.upper.push(upper);
    this.integer.push(integer ? 1 : 0);
    return this.cost.push(cost) - 1;
  }

  addRow(lower: number, expression: Linear, upper: number): number {
    this.rows.putLinear(expression);
    this.rowLower.push(lower - expression.constant);
    return this.rowUpper.push(upper - expression.constant) - 1;
  }

  atMost(expression: Linear, upper: number): number {
    return this.addRow(-Infinity, expression, upper);
  }

  /** Adds `weight` times the expression to the objective. */
  addCost({ columns, weights, constant }: Linear, weight: number = 1): void {
    for (let i = 0; i < columns.length; i++) this.cost[columns[i]] += weight * weights[i];
    this.offset += weight * constant;
  }
}
