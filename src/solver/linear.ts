/** A linear expression in a program's columns. Its methods change it and return it, for chaining. */
export class Linear {
  readonly columns: number[] = [];
  readonly weights: number[] = [];

  constructor(public constant: number = 0) {}

  static of(column: number, weight: number = 1): Linear {
    return new Linear().add(column, weight);
  }

  add(column: number, weight: number = 1): this {
    if (weight !== 0) {
      this.columns.push(column);
      this.weights.push(weight);
    }
    return this;
  }

  plus(other: Linear, weight: number = 1): this {
    for (let i = 0; i < other.columns.length; i++) this.add(other.columns[i], weight * other.weights[i]);
    this.constant += weight * other.constant;
    return this;
  }

  /** A new expression: this one plus `weight` times `other`. */
  with(other: Linear, weight: number = 1): Linear {
    return new Linear().plus(this).plus(other, weight);
  }

  at(values: ArrayLike<number>): number {
    let total = this.constant;
    for (let i = 0; i < this.columns.length; i++) total += this.weights[i] * values[this.columns[i]];
    return total;
  }
}
