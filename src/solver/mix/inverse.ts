/** Entries of the inverse this far below a row's largest are rounding noise. */
const NOISE = 1e-13;

/**
 * The dense inverse of a basis. A row is either pinned, with its own supply as the basic variable in some position, or
 * free. Only free rows need storage and work, and they are few: most reserve rows and branches do not bind.
 */
export class Inverse {
  size: number = 0;
  /** A pinned row's position, or -1. */
  positionOf: Int32Array = new Int32Array(0);
  /** For each position, the squared length of its row of the inverse: its weight in steepest-edge pricing. */
  norms: Float64Array = new Float64Array(0);
  /** The last row that `readRow` found, as its nonzero entries. */
  rowLength: number = 0;
  rowIndex: Int32Array = new Int32Array(0);
  rowValue: Float64Array = new Float64Array(0);
  private free: number[] = [];
  /** By row, and then by position. */
  private cells = new Float64Array(0);

  /** Pins every row, in the position of its own number. */
  reset(size: number): void {
    if (this.norms.length < size) {
      const room = size + 32;
      this.positionOf = new Int32Array(room);
      this.norms = new Float64Array(room);
      this.rowIndex = new Int32Array(room);
      this.rowValue = new Float64Array(room);
      this.cells = new Float64Array(room * room);
    }
    this.size = size;
    this.free = [];
    this.norms.fill(1);
    for (let row = 0; row < size; row++) this.positionOf[row] = row;
  }

  /** Adds the inverse times `byRow` to `byPosition`, and leaves `byRow` all zero. */
  solveInto(byPosition: Float64Array, byRow: Float64Array): void {
    const { size, cells, positionOf } = this;
    for (let row = 0; row < size; row++) {
      const value = byRow[row];
      if (value === 0) continue;
      byRow[row] = 0;
      if (positionOf[row] >= 0) byPosition[positionOf[row]] -= value;
      else for (let p = 0, k = row * size; p < size; p++, k++) byPosition[p] += value * cells[k];
    }
  }

  /** Finds the position's row of the inverse, and returns its largest entry's size. `pinned` is the row there, or -1. */
  readRow(position: number, pinned: number): number {
    const { size, cells, free, rowIndex, rowValue } = this;
    let largest = pinned >= 0 ? 1 : 0;
    for (let k = 0; k < free.length; k++) largest = Math.max(largest, Math.abs(cells[free[k] * size + position]));
    let length = 0;
    for (let k = 0; k < free.length; k++) {
      const value = cells[free[k] * size + position];
      if (Math.abs(value) > NOISE * largest) {
        rowIndex[length] = free[k];
        rowValue[length++] = value;
      } else cells[free[k] * size + position] = 0;
    }
    if (pinned >= 0) {
      rowIndex[length] = pinned;
      rowValue[length++] = -1;
    }
    this.rowLength = length;
    return largest;
  }

  /**
   * Replaces the variable in the position that was last read. `entering` is the inverse times the new one's column.
   * `freed` is the row that was pinned there and `pinned` the row that now is, each -1 if none.
   */
  replace(position: number, entering: Float64Array, freed: number, pinned: number): void {
    const { size, cells, norms, rowIndex, rowValue, rowLength, free } = this;
    if (freed >= 0) {
      cells.fill(0, freed * size, (freed + 1) * size);
      this.positionOf[freed] = -1;
      free.push(freed);
    }
    let norm = 0;
    for (let k = 0; k < rowLength; k++) {
      const factor = rowValue[k] / entering[position];
      const first = rowIndex[k] * size;
      for (let p = 0; p < size; p++) {
        const before = cells[first + p];
        const after = before - factor * entering[p];
        cells[first + p] = after;
        norms[p] += after * after - before * before;
      }
      cells[first + position] = factor;
      norm += factor * factor;
    }
    norms[position] = norm;
    if (pinned >= 0) {
      this.positionOf[pinned] = position;
      free[free.indexOf(pinned)] = free[free.length - 1];
      free.pop();
    }
  }

  /** Makes the position's row minus the sum of these positions' rows, which include it. */
  negateSum(position: number, positions: readonly number[]): void {
    const { size, cells } = this;
    let norm = 0;
    for (const row of this.free) {
      let total = 0;
      for (let k = 0; k < positions.length; k++) total -= cells[row * size + positions[k]];
      cells[row * size + position] = total;
      norm += total * total;
    }
    this.norms[position] = norm;
  }
}
