import { clamp } from "../../market/schedule.js";
import type { Demand } from "./problem.js";

/**
 * The rows' demands as numbered pieces, on each of which one amount is wanted, and where each row's price lies among
 * them. A row's first piece wants everything and its last nothing at all, which keeps the price within its limits.
 */
export class Pieces {
  /** By piece: the amount, and the price at which the piece ends. */
  wanted: Float64Array = new Float64Array(0);
  end: Float64Array = new Float64Array(0);
  /** By row: the price, and the pieces just below and just above it. They differ only for a row pinned at a step. */
  price: Float64Array = new Float64Array(0);
  below: Int32Array = new Int32Array(0);
  above: Int32Array = new Int32Array(0);

  /** Starts from the nearest prices within the limits. A missing price counts as 0. */
  load(demands: readonly Demand[], prices: Float64Array): void {
    const count = demands.reduce((total, { steps }) => total + steps.length + 3, 0);
    if (this.end.length < count) [this.wanted, this.end] = [new Float64Array(2 * count), new Float64Array(2 * count)];
    if (this.price.length < demands.length) {
      const room = demands.length + 32;
      [this.price, this.below, this.above] = [new Float64Array(room), new Int32Array(room), new Int32Array(room)];
    }
    const { wanted, end } = this;
    let next = 0;
    for (let row = 0; row < demands.length; row++) {
      const { steps, lowest, highest } = demands[row];
      let piece = next;
      let amount = demands[row].wanted;
      wanted[next] = Infinity;
      end[next++] = lowest;
      for (let k = 0; k < steps.length && steps[k].price < highest; k++) {
        if (steps[k].price > lowest) {
          wanted[next] = amount;
          end[next++] = steps[k].price;
        }
        amount -= steps[k].drop;
      }
      wanted[next] = amount;
      end[next++] = highest;
      wanted[next] = -Infinity;
      end[next++] = Infinity;
      const price = (this.price[row] = clamp(row < prices.length ? prices[row] : 0, lowest, highest));
      while (end[piece] < price) piece++;
      this.below[row] = piece;
      while (end[piece] <= price) piece++;
      this.above[row] = piece;
    }
  }

  /** Supply beyond the amounts on either side of the row's price, leaving aside the limits' own pieces. */
  excess(row: number, supply: number): number {
    const { wanted, below, above } = this;
    const most = wanted[below[row] + (wanted[below[row]] === Infinity ? 1 : 0)];
    const least = wanted[above[row] - (wanted[above[row]] === -Infinity ? 1 : 0)];
    return supply - clamp(supply, least, most);
  }
}
