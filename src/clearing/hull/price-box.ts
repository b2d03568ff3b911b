import type { ScarcityPrices } from "../../market/market.js";
import type { Bus } from "../../market/network.js";
import { clamp } from "../../market/schedule.js";
import type { Demand } from "../../solver/mix/problem.js";
import { Coupling, type Duals, type Row } from "../coupling/coupling.js";
import type { Need } from "./master-plan.js";

const UNUSED_MW = 1e-7;
/** Where scarcity has no price, a dual this many times the typical one means that its row cannot be met. */
const UNBOUNDED = 1e6;
/** After a branch, a row's width is this many times its usual move: a running mean, in which the latest has this weight. */
const USUAL_MOVES = 3;
const LATEST_MOVE = 0.2;

/**
 * Holds the master's duals near the best ones so far. A row may go short at the top of the box, and take a surplus at
 * its bottom. Scarcity at its prices limits the box.
 */
export class PriceBox {
  scarcityPrices: ScarcityPrices | undefined;
  /** The periods in which each bus has its own scarcity, so that an island's price has no limit. */
  readonly scarceByBus: Set<number> = new Set();
  private centre: Duals = new Float64Array(0);
  private width: number[] = [];
  private readonly usualMove: number[] = [];

  constructor(
    private readonly coupling: Coupling,
    private readonly scale: number,
    private narrowest: number,
  ) {}

  withinLimits(duals: Duals): Duals {
    return duals.map((dual, row) => clamp(dual, this.limit(row, -1), this.limit(row, 1)));
  }

  /** The needs, with their prices held to the box. */
  demands(needs: readonly Need[]): Demand[] {
    return needs.map(({ wanted, steps }, row) => ({
      wanted,
      steps,
      lowest: this.edge(row, -1),
      highest: this.edge(row, 1),
    }));
  }

  moveTo(duals: Duals): void {
    this.centre = duals;
  }

  /** Starts afresh around the duals, at this width or more. A row whose dual tends to move far gets room for that. */
  reset(duals: Duals, width: number): void {
    this.moveTo(duals);
    this.narrowest = width;
    this.width = this.usualMove.map((move) => Math.max(width, USUAL_MOVES * move));
  }

  /** Notes how far a branch moved the duals. */
  noteMove(from: Duals, to: Duals): void {
    to.forEach((dual, row) => {
      const usual = this.usualMove[row] ?? 0;
      this.usualMove[row] = usual + LATEST_MOVE * (Math.abs(dual - (from[row] ?? 0)) - usual);
    });
  }

  /** The rows whose dual the box holds back. An excess at a limit is scarcity, which is no fault of the box. */
  binding(excess: Float64Array): number[] {
    const rows: number[] = [];
    for (let row = 0; row < excess.length; row++) {
      const side = excess[row] < 0 ? 1 : -1;
      if (Math.abs(excess[row]) > UNUSED_MW && this.edge(row, side) !== this.limit(row, side)) rows.push(row);
    }
    return rows;
  }

  /** The rows that the solution leaves unmet. Surplus reserve is no scarcity. */
  unmet(excess: Float64Array): Row[] {
    return this.coupling.rows.filter(
      ({ product }, row) => excess[row] < -UNUSED_MW || (product !== "reserve" && excess[row] > UNUSED_MW),
    );
  }

  /**
   * One price limit for an island stands for all its buses  only while none of them is short. Finds the periods where
   * that has just ceased to hold, and says whether there are any.
   */
  findScarceBuses(duals: Duals, excess: Float64Array): boolean {
    const { coupling, scarcityPrices: prices, scarceByBus } = this;
    if (!prices || !coupling.market.network) return false;
    const known = scarceByBus.size;
    const [lowest, highest] = [-prices.spillPerMwh, prices.unservedPerMwh].map(
      (price) => price * coupling.periodHours * (1 + 1e-12),
    );
    const short = new Set(
      this.binding(excess).length > 0
        ? []
        : this.unmet(excess).flatMap(({ product, period }) => (product === "energy" ? [period] : [])),
    );
    for (let t = 0; t < coupling.periods; t++) {
      if (scarceByBus.has(t)) continue;
      const beyond = (_: Bus, bus: number): boolean => {
        const price = coupling.priceAt(duals, bus, t);
        return price < lowest || price > highest;
      };
      if (
        short.has(t) ||
        (coupling.lineRowsIn[t].some(({ index }) => duals[index] !== 0) && coupling.grid.buses.some(beyond))
      )
        scarceByBus.add(t);
    }
    return scarceByBus.size > known;
  }

  widen(rows: readonly number[], factor: number): void {
    for (const row of rows) this.width[row] = factor * (this.width[row] ?? this.narrowest);
  }

  narrow(factor: number): void {
    this.width.forEach((width, row) => (this.width[row] = Math.max(this.narrowest, width / factor)));
  }

  private limit(row: number, side: 1 | -1): number {
    const { product, period, least } = this.coupling.rows[row];
    const prices = this.scarcityPrices;
    if (product === "reserve" && (side < 0 || least <= 0)) return 0;
    const price =
      product === "reserve"
        ? prices?.shortReservePerMwh
        : product === "flow"
          ? prices?.overloadPerMwh
          : this.scarceByBus.has(period)
            ? undefined
            : side > 0
              ? prices?.unservedPerMwh
              : prices?.spillPerMwh;
    return side * (price === undefined ? UNBOUNDED * this.scale : price * this.coupling.periodHours);
  }

  private edge(row: number, side: 1 | -1): number {
    const centre = row < this.centre.length ? this.centre[row] : 0;
    return clamp(centre + side * (this.width[row] ?? this.narrowest), this.limit(row, -1), this.limit(row, 1));
  }
}
