// The dual simplex method for mixes, with steepest-edge pricing and long steps. A day needs hundreds of solves of a few
// dozen pivots each, on which a general solver spends most of its time getting ready.
import { Basis } from "./basis.js";
import { LineSearch } from "./line-search.js";
import type { Demand, MixColumns, MixSolution } from "./problem.js";

/** How far a weight, and a row's supply, may lie outside its range. */
const WEIGHT_TOLERANCE = 1e-10;
const SUPPLY_TOLERANCE = 1e-8;
/** Fresh starts from the prices reached, each of which clears the rounding errors of the last. */
const STARTS = 4;

export class MixSimplex {
  private readonly basis: Basis;
  private readonly search: LineSearch;
  /** By group, and all zero between uses: the total weight of its ties, and of their norms. */
  private readonly tiedWeight: Float64Array;
  private readonly tiedNorm: Float64Array;

  constructor(columns: MixColumns) {
    this.basis = new Basis(columns);
    this.search = new LineSearch(this.basis);
    this.tiedWeight = new Float64Array(columns.sizes.length);
    this.tiedNorm = new Float64Array(columns.sizes.length);
  }

  /** The optimum, from any prices; the nearer the sooner. Undefined if rounding errors or a cycle kept it away. */
  solve(demands: readonly Demand[], near: Float64Array): MixSolution | undefined {
    const { basis } = this;
    basis.columns.transpose();
    for (let start = 0; start < STARTS; start++) {
      basis.start(demands, start === 0 ? near : basis.pieces.price.slice(0, demands.length));
      if (this.optimise(200 + 20 * demands.length + basis.contested.length)) {
        basis.refinePrices();
        return basis.solution();
      }
    }
    return undefined;
  }

  private optimise(mostPivots: number): boolean {
    let checked = true;
    for (let count = 0; count < mostPivots; count++) {
      const position = this.worstPosition();
      if (position >= 0) {
        if (!this.pivot(position)) return false;
        checked = false;
      } else if (checked) return true;
      else if (!(checked = this.basis.refineValues() < 1e-6 * this.basis.columns.largest)) return false;
    }
    return false;
  }

  /** The position of the variable whose leaving raises the dual most steeply, or -1 at the optimum. */
  private worstPosition(): number {
    const { basis, tiedWeight, tiedNorm } = this;
    const { tieAt, rowAt, values, columns } = basis;
    const { size, norms } = basis.inverse;
    const { wanted, below, above } = basis.pieces;
    let worst = -1;
    let score = 0;
    for (let p = 0; p < size; p++) {
      let outside = -values[p];
      if (tieAt[p] >= 0) {
        const group = basis.groupOf(tieAt[p]);
        tiedWeight[group] += values[p];
        tiedNorm[group] += norms[p];
        if (outside <= WEIGHT_TOLERANCE) continue;
      } else {
        outside = Math.max(values[p] - wanted[below[rowAt[p]]], wanted[above[rowAt[p]]] - values[p]);
        if (outside <= SUPPLY_TOLERANCE) continue;
      }
      const steepness = (outside * outside) / (Math.abs(norms[p]) + 1e-30);
      if (steepness <= score) continue;
      score = steepness;
      worst = p;
    }
    let overdrawn = -1;
    for (let p = 0; p < size; p++) {
      if (tieAt[p] < 0) continue;
      const group = basis.groupOf(tieAt[p]);
      const outside = tiedWeight[group] - columns.sizes[group];
      const steepness = (outside * outside) / (Math.abs(tiedNorm[group]) + 1e-30);
      tiedWeight[group] = tiedNorm[group] = 0;
      if (outside <= WEIGHT_TOLERANCE || steepness <= score) continue;
      score = steepness;
      overdrawn = group;
    }
    return overdrawn >= 0 ? basis.demoteKey(overdrawn) : worst;
  }

  /** False if the two ways to the pivot's size disagree, which shows that the inverse has lost its accuracy. */
  private pivot(position: number): boolean {
    const { basis, search } = this;
    const { values, inverse, entering } = basis;
    const { wanted, below, above } = basis.pieces;
    const freed = basis.rowAt[position];
    let target = 0;
    if (freed < 0) basis.ties[basis.groupOf(basis.tieAt[position])]--;
    else {
      const piece = values[position] > wanted[below[freed]] ? below[freed] : above[freed];
      target = wanted[(below[freed] = above[freed] = piece)];
    }
    const outside = values[position] - target;
    const sign = outside > 0 ? 1 : -1;
    if (!search.move(position, sign, Math.abs(outside))) return false;
    inverse.solveInto(values, basis.byRow);
    const { column, row } = search;
    basis.prepare(column, row);
    if (!(Math.abs((sign * entering[position]) / search.speed - 1) < 1e-6)) return false;
    const change = (values[position] - target) / entering[position];
    for (let p = 0; p < inverse.size; p++) values[p] -= change * entering[p];
    values[position] = change + (row < 0 ? 0 : wanted[search.speed < 0 ? below[row] : above[row]]);
    basis.replace(position, column, row);
    return true;
  }
}
