// The one kind of linear program that column generation solves: share each group's size among its columns, at least
// cost, to supply rows whose demand falls as their price rises.

/** One row's demand. At `lowest` it takes any surplus, and at `highest` it does without. */
export interface Demand {
  /** What is wanted at a price below every step. */
  readonly wanted: number;
  /** In order of price. Past each, `drop` less is wanted. */
  readonly steps: readonly { readonly price: number; readonly drop: number }[];
  readonly lowest: number;
  readonly highest: number;
}

export interface MixSolution {
  /** One for each row: the duals. */
  readonly prices: Float64Array;
  /** Each row's supply beyond what is wanted at its price, negative if short. It is 0 unless the price is at a limit. */
  readonly excess: Float64Array;
  /** One for each column. */
  readonly weights: Float64Array;
}

/** Smaller entries are rounding noise. */
const SMALLEST_ENTRY = 1e-9;

/** Pairs of an index and a value. */
class Pairs {
  index: Int32Array = new Int32Array(64);
  value: Float64Array = new Float64Array(64);

  reserve(length: number): void {
    const { index, value } = this;
    if (length <= index.length) return;
    (this.index = new Int32Array(2 * length)).set(index);
    (this.value = new Float64Array(2 * length)).set(value);
  }

  addTo(vector: Float64Array, from: number, to: number, times: number): void {
    const { index, value } = this;
    for (let k = from; k < to; k++) vector[index[k]] += times * value[k];
  }
}

/** The columns, held both by column and by row. Every group needs at least one. */
export class MixColumns {
  count: number = 0;
  /** Each column's group and cost. */
  readonly heads: Pairs = new Pairs();
  readonly ofGroup: number[][];
  /** The largest entry's size, or about 1 if that is more. */
  largest: number = 1.5;
  private readonly byColumn = new Pairs();
  private readonly columnStarts = [0];
  private readonly byRow = new Pairs();
  private rowStarts = new Int32Array(1);
  private rowCount = 0;

  constructor(readonly sizes: readonly number[]) {
    this.ofGroup = sizes.map(() => []);
  }

  /** Drops every column. */
  reset(rowCount: number): void {
    for (const own of this.ofGroup) own.length = 0;
    this.rowCount = rowCount;
    this.count = 0;
  }

  /** Adds the column whose entries are `byRow`. */
  add(group: number, cost: number, byRow: Float64Array): void {
    const { rowCount, count } = this;
    let end = this.columnStarts[count];
    let { largest } = this;
    this.byColumn.reserve(end + rowCount);
    const { index, value } = this.byColumn;
    for (let row = 0; row < rowCount; row++) {
      const size = Math.abs(byRow[row]);
      if (size <= SMALLEST_ENTRY) continue;
      if (size > largest) largest = size;
      index[end] = row;
      value[end++] = byRow[row];
    }
    this.largest = largest;
    this.heads.reserve(++this.count);
    this.heads.index[count] = group;
    this.heads.value[count] = cost;
    this.columnStarts[count + 1] = end;
    this.ofGroup[group].push(count);
  }

  /** Lays the columns out by row, which `addRowTo` needs after any change. */
  transpose(): void {
    const { rowCount, count, columnStarts, byColumn, byRow } = this;
    const { index, value } = byColumn;
    const total = columnStarts[count];
    if (this.rowStarts.length < rowCount + 2) this.rowStarts = new Int32Array(2 * rowCount + 2);
    const starts = this.rowStarts.fill(0);
    for (let k = 0; k < total; k++) starts[index[k] + 2]++;
    for (let row = 0; row < rowCount; row++) starts[row + 2] += starts[row + 1];
    byRow.reserve(total);
    const { index: columns, value: entries } = byRow;
    for (let column = 0, k = 0; column < count; column++) {
      for (const end = columnStarts[column + 1]; k < end; k++) {
        const place = starts[index[k] + 1]++;
        columns[place] = column;
        entries[place] = value[k];
      }
    }
  }

  /** Adds `times` the column to a vector over rows. */
  addColumnTo(byRow: Float64Array, column: number, times: number): void {
    this.byColumn.addTo(byRow, this.columnStarts[column], this.columnStarts[column + 1], times);
  }

  /** Adds `times` the row to a vector over columns. */
  addRowTo(byColumn: Float64Array, row: number, times: number): void {
    this.byRow.addTo(byColumn, this.rowStarts[row], this.rowStarts[row + 1], times);
  }
}
