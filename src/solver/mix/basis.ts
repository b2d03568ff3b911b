import { Inverse } from "./inverse.js";
import { Pieces } from "./pieces.js";
import type { Demand, MixColumns, MixSolution } from "./problem.js";

/** Two columns of a group whose net costs are this close are tied. */
const TIED = 1e-7;

/**
 * A basis in the form of generalised upper bounds (Dantzig and Van Slyke 1967), so that groups need no rows. Each
 * group's key is a column of least net cost, and has whatever weight the group's others leave. Each position holds
 * either a pinned row's supply or the weight of a tie: another column of the same net cost as its key.
 */
export class Basis {
  readonly inverse: Inverse = new Inverse();
  readonly pieces: Pieces = new Pieces();
  /** By column: its cost less its revenue at the prices. */
  netCost: Float64Array = new Float64Array(0);
  /** By group: the key, and the number of ties. */
  readonly key: Int32Array;
  readonly ties: Int32Array;
  /** The groups that have more than one column. */
  contested: number[] = [];
  /** By position: the tie's column or -1, the pinned row or -1, and the variable's value. */
  tieAt: Int32Array = new Int32Array(0);
  rowAt: Int32Array = new Int32Array(0);
  values: Float64Array = new Float64Array(0);
  /** Scratch by row, all zero between uses. */
  byRow: Float64Array = new Float64Array(0);
  /** The inverse times the column that is about to enter. */
  entering: Float64Array = new Float64Array(0);

  constructor(readonly columns: MixColumns) {
    this.key = new Int32Array(columns.sizes.length);
    this.ties = new Int32Array(columns.sizes.length);
  }

  /** Any prices are dual feasible. This finds a basis for them, with as many of their ties as it can. */
  start(demands: readonly Demand[], prices: Float64Array): void {
    const { columns, key } = this;
    this.makeRoom(demands.length);
    this.pieces.load(demands, prices);
    this.inverse.reset(demands.length);
    this.ties.fill(0);
    this.tieAt.fill(-1);
    this.byRow.fill(0);
    this.values.fill(0);
    for (let row = 0; row < demands.length; row++) this.rowAt[row] = row;
    this.priceColumns();
    const { netCost } = this;
    this.contested = [];
    for (let group = 0; group < key.length; group++) {
      const own = columns.ofGroup[group];
      let best = own[0];
      for (let k = 1; k < own.length; k++) if (netCost[own[k]] < netCost[best]) best = own[k];
      key[group] = best;
      if (own.length === 1) continue;
      this.contested.push(group);
      for (let k = 0; k < own.length; k++) {
        if (own[k] !== best && netCost[own[k]] - netCost[best] <= TIED) this.admit(own[k]);
      }
    }
    this.refineValues();
  }

  groupOf(column: number): number {
    return this.columns.heads.index[column];
  }

  /** Fills `entering` for a tie's column, or for a row's supply if the column is -1. */
  prepare(column: number, row: number): void {
    const { columns, byRow, entering } = this;
    if (column < 0) byRow[row] = -1;
    else {
      columns.addColumnTo(byRow, column, 1);
      columns.addColumnTo(byRow, this.key[this.groupOf(column)], -1);
    }
    entering.fill(0);
    this.inverse.solveInto(entering, byRow);
  }

  /** Puts the prepared variable in the position whose row of the inverse was last read. */
  replace(position: number, column: number, row: number): void {
    this.inverse.replace(position, this.entering, this.rowAt[position], row);
    this.tieAt[position] = column;
    this.rowAt[position] = row;
    if (column >= 0) this.ties[this.groupOf(column)]++;
  }

  /** Swaps the group's key with its heaviest tie, and returns the old key's position. */
  demoteKey(group: number): number {
    const { tieAt, values } = this;
    const positions: number[] = [];
    let weight = this.columns.sizes[group];
    let heaviest = -1;
    for (let p = 0; p < this.inverse.size; p++) {
      if (tieAt[p] < 0 || this.groupOf(tieAt[p]) !== group) continue;
      positions.push(p);
      weight -= values[p];
      if (heaviest < 0 || values[p] > values[heaviest]) heaviest = p;
    }
    this.inverse.negateSum(heaviest, positions);
    const old = this.key[group];
    this.key[group] = tieAt[heaviest];
    tieAt[heaviest] = old;
    values[heaviest] = weight;
    return heaviest;
  }

  /** Corrects the values by what they leave unbalanced, reckoned from the columns. Returns the largest imbalance. */
  refineValues(): number {
    const { columns, key, tieAt, values, byRow, pieces, inverse } = this;
    for (let group = 0; group < key.length; group++) columns.addColumnTo(byRow, key[group], -columns.sizes[group]);
    for (let p = 0; p < inverse.size; p++) {
      if (tieAt[p] < 0 || values[p] === 0) continue;
      columns.addColumnTo(byRow, tieAt[p], -values[p]);
      columns.addColumnTo(byRow, key[this.groupOf(tieAt[p])], values[p]);
    }
    let largest = 0;
    for (let row = 0; row < inverse.size; row++) {
      const position = inverse.positionOf[row];
      byRow[row] += position >= 0 ? values[position] : pieces.wanted[pieces.below[row]];
      largest = Math.max(largest, Math.abs(byRow[row]));
    }
    inverse.solveInto(values, byRow);
    return largest;
  }

  /** Corrects the prices by what keeps the ties from being exact. */
  refinePrices(): void {
    const { tieAt, netCost, inverse } = this;
    this.priceColumns();
    for (let p = 0; p < inverse.size; p++) {
      if (tieAt[p] < 0) continue;
      const error = netCost[tieAt[p]] - netCost[this.key[this.groupOf(tieAt[p])]];
      inverse.readRow(p, -1);
      for (let k = 0; k < inverse.rowLength; k++) this.pieces.price[inverse.rowIndex[k]] += error * inverse.rowValue[k];
    }
  }

  solution(): MixSolution {
    const { columns, key, tieAt, rowAt, values, pieces } = this;
    const { size } = this.inverse;
    const weights = new Float64Array(columns.count);
    const excess = new Float64Array(size);
    for (let group = 0; group < key.length; group++) weights[key[group]] = columns.sizes[group];
    for (let p = 0; p < size; p++) {
      if (tieAt[p] < 0) excess[rowAt[p]] = pieces.excess(rowAt[p], values[p]);
      else weights[key[this.groupOf(tieAt[p])]] -= weights[tieAt[p]] = values[p];
    }
    return { prices: pieces.price.slice(0, size), excess, weights };
  }

  private makeRoom(rows: number): void {
    if (this.netCost.length < this.columns.count) this.netCost = new Float64Array(2 * this.columns.count);
    if (this.values.length >= rows) return;
    const room = rows + 32;
    [this.tieAt, this.rowAt] = [new Int32Array(room), new Int32Array(room)];
    [this.values, this.byRow, this.entering] = [new Float64Array(room), new Float64Array(room), new Float64Array(room)];
  }

  private priceColumns(): void {
    const { columns, netCost } = this;
    const { price } = this.pieces;
    netCost.set(columns.heads.value.subarray(0, columns.count));
    for (let row = 0; row < this.inverse.size; row++) if (price[row] !== 0) columns.addRowTo(netCost, row, -price[row]);
  }

  /** Lets a tie free a row whose price is not at a step, if there is one that it bears on. */
  private admit(column: number): void {
    const { rowAt, entering } = this;
    const { below, above } = this.pieces;
    this.prepare(column, -1);
    let best = -1;
    let size = 1e-6 * this.columns.largest;
    for (let p = 0; p < this.inverse.size; p++) {
      if (rowAt[p] < 0 || below[rowAt[p]] !== above[rowAt[p]] || Math.abs(entering[p]) <= size) continue;
      size = Math.abs(entering[p]);
      best = p;
    }
    if (best < 0) return;
    this.inverse.readRow(best, rowAt[best]);
    this.replace(best, column, -1);
  }
}
