import { Linear } from "./linear.js";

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

  /** The least and the most that the columns' bounds allow the expression. */
  range({ columns, weights, constant }: Linear): { least: number; most: number } {
    const range = { least: constant, most: constant };
    columns.forEach((column, i) => {
      range.least += weights[i] * (weights[i] > 0 ? this.lower : this.upper)[column];
      range.most += weights[i] * (weights[i] > 0 ? this.upper : this.lower)[column];
    });
    return range;
  }

  /** A copy in which a binary keeps each of these pairs apart, and no other pair is exclusive. */
  withModes(pairs: Program["exclusive"]): Program {
    if (this.exclusive.length === 0) return this;
    const copy = Object.assign(new Program(), structuredClone({ ...this, exclusive: [] }));
    Object.setPrototypeOf(copy.rows, Packed.prototype);
    for (const [a, b] of pairs) {
      const mode = copy.addColumn(0, 0, 1, true);
      copy.atMost(Linear.of(a).add(mode, -this.upper[a]), 0);
      copy.atMost(Linear.of(b).add(mode, this.upper[b]), this.upper[b]);
    }
    return copy;
  }

  /** Adds `weight` times the expression to the objective. */
  addCost({ columns, weights, constant }: Linear, weight: number = 1): void {
    for (let i = 0; i < columns.length; i++) this.cost[columns[i]] += weight * weights[i];
    this.offset += weight * constant;
  }
}
