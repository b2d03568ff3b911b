import { clamp, type Prices } from "../market/schedule.js";
import type { Problem } from "./problem.js";
import type { PriceLimits } from "./starting-prices.js";

const UNUSED_MW = 1e-7;

/**
 * Holds the master's duals near the best prices so far. Each requirement row has two slack columns, which buy at the
 * top of the box and sell at its bottom. Rows are the energy periods and then the reserve periods.
 */
export class PriceBox {
  private centre: number[];
  private readonly lowest: number[];
  private readonly highest: number[];
  private readonly width: number[];

  constructor(
    private readonly problem: Problem,
    limits: PriceLimits,
    centre: Prices,
    private readonly firstWidth: number,
  ) {
    const { demandMw, reserveMw } = problem;
    this.lowest = [...demandMw.map(() => limits.lowestEnergy), ...reserveMw.map(() => 0)];
    this.highest = [
      ...demandMw.map(() => limits.highestEnergy),
      ...reserveMw.map((mw) => (mw > 0 ? limits.highestReserve : 0)),
    ];
    this.centre = [...centre.energy, ...centre.reserve];
    this.width = this.centre.map(() => firstWidth);
  }

  /** The slack columns' costs: for each row, the one that adds and then the one that takes away. */
  costs(): number[] {
    const hours = this.problem.periodHours;
    return this.centre.flatMap((_, row) => [hours * this.edge(row, 1), -hours * this.edge(row, -1)]);
  }

  moveTo(prices: Prices): void {
    this.centre = [...prices.energy, ...prices.reserve];
  }

  /** The rows whose price the box holds back. A slack at a price limit is scarcity, which is no fault of the box. */
  binding(slacks: ArrayLike<number>): number[] {
    return [...this.centre.keys()].filter(
      (row) =>
        (slacks[2 * row] > UNUSED_MW && this.edge(row, 1) < this.highest[row]) ||
        (slacks[2 * row + 1] > UNUSED_MW && this.edge(row, -1) > this.lowest[row]),
    );
  }

  /** Whether the solution leaves a requirement unmet. Surplus reserve is no scarcity. */
  scarce(slacks: ArrayLike<number>): boolean {
    return this.centre.some(
      (_, row) => slacks[2 * row] > UNUSED_MW || (row < this.problem.periods && slacks[2 * row + 1] > UNUSED_MW),
    );
  }

  widen(rows: readonly number[], factor: number): void {
    for (const row of rows) this.width[row] *= factor;
  }

  narrow(factor: number): void {
    this.width.forEach((width, row) => (this.width[row] = Math.max(this.firstWidth * 1, width / factor)));
  }

  private edge(row: number, side: 1 | -1): number {
    return clamp(this.centre[row] + side * this.width[row], this.lowest[row], this.highest[row]);
  }
}
