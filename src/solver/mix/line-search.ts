import type { Basis } from "./basis.js";

/** The money by which a step may overshoot a tie. Of two ties that close, the one with the larger pivot comes first. */
const OVERSHOOT = 1e-9;
/** A rate this far below the largest that there could be is rounding noise. */
const NOISE = 1e-11;

/**
 * Moves the prices along a row of the inverse for as long as the dual rises. On the way, groups without ties change
 * their keys and rows pass their steps, so that one pivot can do the work of hundreds in a large fleet.
 */
export class LineSearch {
  /** What stopped the last move, and so enters the basis: a column or a row, with -1 for the other. */
  column: number = -1;
  row: number = -1;
  /** How fast it was being approached, which is the size of the pivot. */
  speed: number = 0;
  /** By column: how fast its revenue rises along the line. */
  private rate = new Float64Array(0);
  /** The next bend for each contested group and then each moving row: how far it is, and for a group, its column. */
  private distance = new Float64Array(0);
  private rival = new Int32Array(0);
  private sign = 1;
  private leastRate = 0;

  constructor(private readonly basis: Basis) {}

  /**
   * The line is `sign` times the position's row, and the dual first rises along it at `slope`. What the changes of key
   * and piece do to the rows' balance is left in `basis.byRow`. False if nothing stops the move.
   */
  move(position: number, sign: number, slope: number): boolean {
    const { basis } = this;
    const { columns, contested, key, ties, tieAt, netCost, byRow } = basis;
    const largest = basis.inverse.readRow(position, basis.rowAt[position]);
    const { rowIndex, rowValue, rowLength } = basis.inverse;
    const { wanted, below, above, price, end } = basis.pieces;
    const groups = contested.length;
    const bends = groups + rowLength;
    if (this.rate.length < columns.count) this.rate = new Float64Array(2 * columns.count);
    if (this.rival.length < bends)
      [this.distance, this.rival] = [new Float64Array(2 * bends), new Int32Array(2 * bends)];
    const { rate, distance, rival } = this;
    this.sign = sign;
    this.leastRate = NOISE * largest * columns.largest;
    for (let k = 0; k < rowLength; k++) columns.addRowTo(rate, rowIndex[k], sign * rowValue[k]);
    for (let p = 0; p < basis.inverse.size; p++) {
      // The ties that stay must not be set apart by rounding.
      if (p !== position && tieAt[p] >= 0) rate[tieAt[p]] = rate[key[basis.groupOf(tieAt[p])]];
    }
    for (let k = 0; k < groups; k++) this.findRival(k);
    for (let k = 0; k < rowLength; k++) this.findStep(k);

    let step = 0;
    this.column = this.row = -1;
    for (;;) {
      let next = 0;
      for (let k = 1; k < bends; k++) if (distance[k] < distance[next]) next = k;
      if (!(distance[next] < Infinity)) break;
      if (next < groups) {
        const group = contested[next];
        const column = rival[next];
        const gain = rate[column] - rate[key[group]];
        step = Math.max(step, (netCost[column] - netCost[key[group]]) / gain);
        slope -= columns.sizes[group] * gain;
        if (ties[group] > 0 || slope <= 1e-10) {
          this.column = column;
          this.speed = gain;
          break;
        }
        columns.addColumnTo(byRow, key[group], columns.sizes[group]);
        columns.addColumnTo(byRow, (key[group] = column), -columns.sizes[group]);
        this.findRival(next);
      } else {
        const row = rowIndex[next - groups];
        const speed = sign * rowValue[next - groups];
        const piece = below[row];
        const onto = speed > 0 ? piece + 1 : piece - 1;
        step = Math.max(step, (end[Math.min(piece, onto)] - price[row]) / speed);
        slope -= speed * (wanted[piece] - wanted[onto]);
        if (slope <= 1e-10) {
          if (speed > 0) above[row] = onto;
          else below[row] = onto;
          this.row = row;
          this.speed = -speed;
          break;
        }
        byRow[row] += wanted[onto] - wanted[piece];
        below[row] = above[row] = onto;
        this.findStep(next - groups);
      }
    }
    for (let k = 0; k < rowLength; k++) price[rowIndex[k]] += step * sign * rowValue[k];
    if (this.row >= 0) price[this.row] = end[below[this.row]];
    for (let j = 0, count = columns.count; j < count; j++) {
      netCost[j] -= step * rate[j];
      rate[j] = 0;
    }
    return this.column >= 0 || this.row >= 0;
  }

  /** The first column to catch up with the key of the kth contested group. */
  private findRival(k: number): void {
    const { rate, leastRate } = this;
    const { netCost, contested, key, columns } = this.basis;
    const own = columns.ofGroup[contested[k]];
    const keyRate = rate[key[contested[k]]];
    const keyCost = netCost[key[contested[k]]];
    let nearest = Infinity;
    for (let i = 0; i < own.length; i++) {
      const gain = rate[own[i]] - keyRate;
      const behind = netCost[own[i]] - keyCost;
      if (gain <= leastRate || behind > nearest * gain) continue;
      const distance = ((behind > 0 ? behind : 0) + OVERSHOOT) / gain;
      if (distance >= nearest) continue;
      nearest = distance;
      this.rival[k] = own[i];
    }
    this.distance[k] = nearest;
  }

  /** The end of the piece that the kth moving row's price is on. */
  private findStep(k: number): void {
    const { inverse, pieces, contested, columns } = this.basis;
    const row = inverse.rowIndex[k];
    const speed = this.sign * inverse.rowValue[k];
    const piece = pieces.below[row];
    const room = speed > 0 ? pieces.end[piece] - pieces.price[row] : pieces.price[row] - pieces.end[piece - 1];
    const gain = Math.abs(speed) * columns.largest;
    this.distance[contested.length + k] =
      gain > this.leastRate ? (Math.max(0, room) * columns.largest + OVERSHOOT) / gain : Infinity;
  }
}
