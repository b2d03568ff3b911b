import { clamp, type Prices } from "../../market/schedule.js";
import type { Demand } from "../../solver/mix/problem.js";
import type { Need } from "./master-plan.js";
import type { Problem } from "../problem.js";
import type { PriceLimits } from "./starting-prices.js";

const UNUSED_MW = 1e-7;

/**
 * Holds the master's duals near the best prices so far. A requirement may go short at the top of the box, and take a
 * surplus at its bottom. Rows are the energy periods and then the reserve periods.
 */
export class PriceBox {
  private centre: number[] = [];
  private lowest: number[] = [];
  private highest: number[] = [];
  private readonly width: number[];

  constructor(
    private readonly problem: Problem,
    private narrowest: number,
  ) {
    this.width = new Array<number>(2 * problem.periods).fill(narrowest);
  }

  limitTo(limits: PriceLimits): void {
    const { demandMw, reserveMw } = this.problem;
    this.lowest = [...demandMw.map(() => limits.lowestEnergy), ...reserveMw.map(() => 0)];
    this.highest = [
      ...demandMw.map(() => limits.highestEnergy),
      ...reserveMw.map((mw) => (mw > 0 ? limits.highestReserve : 0)),
    ];
  }

  /** The needs, with their prices held to the box. */
  demands(needs: readonly Need[]): Demand[] {
    const hours = this.problem.periodHours;
    return needs.map(({ wanted, steps }, row) => ({
      wanted,
      steps,
      lowest: hours * this.edge(row, -1),
      highest: hours * this.edge(row, 1),
    }));
  }

  moveTo(prices: Prices): void {
    this.centre = prices.energy.concat(prices.reserve);
  }

  /** Starts afresh around the prices, at this width. */
  reset(prices: Prices, width: number): void {
    this.moveTo(prices);
    this.width.fill((this.narrowest = width));
  }

  /** The rows whose price the box holds back. An excess at a price limit is scarcity, which is no fault of the box. */
  binding(excess: Float64Array): number[] {
    const rows: number[] = [];
    for (let row = 0; row < this.centre.length; row++) {
      const held =
        excess[row] < -UNUSED_MW
          ? this.edge(row, 1) < this.highest[row]
          : excess[row] > UNUSED_MW && this.edge(row, -1) > this.lowest[row];
      if (held) rows.push(row);
    }
    return rows;
  }

  /** Whether the solution leaves a requirement unmet. Surplus reserve is no scarcity. */
  scarce(excess: Float64Array): boolean {
    return this.centre.some(
      (_, row) => excess[row] < -UNUSED_MW || (row < this.problem.periods && excess[row] > UNUSED_MW),
    );
  }

  widen(rows: readonly number[], factor: number): void {
    for (const row of rows) this.width[row] *= factor;
  }

  narrow(factor: number): void {
    this.width.forEach((width, row) => (this.width[row] = Math.max(this.narrowest, width / factor)));
  }

  private edge(row: number, side: 1 | -1): number {
    return clamp(this.centre[row] + side * this.width[row], this.lowest[row], this.highest[row]);
  }
}
