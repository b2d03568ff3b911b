import { sum } from "../../market/schedule.js";
import { TOLERANCE_MONEY } from "../../market/tolerances.js";
import type { DayResult } from "../../simulation/events.js";
import type { Breakdown, Totals } from "../../simulation/totals.js";

/** A run's figures that do not add up over days. */
export interface Statistics {
  /** For one unit on one day. */
  readonly largestIncentive: number;
  /** Units with an incentive left on any day. */
  readonly unitsWithIncentive: number;
  /** The energy price, weighted by the energy dispatched. It and the next two are null if no uniform price is paid. */
  readonly meanPrice: number | null;
  /** The standard deviation of the energy price over all periods. */
  readonly priceVolatility: number | null;
  readonly highestPrice: number | null;
  /** Of uplift and amendments, the share that the three best-paid owners get; null if none was paid. */
  readonly topThreeShare: number | null;
  /** The widest on any day: of clearing, and of balancing where it had to start units. */
  readonly widestGap: number;
  readonly balancingGap: number;
  /** How far the pricing rule stopped from its optimum, in money over all days. */
  readonly dualGap: number;
}

export interface RunFigures {
  readonly totals: Totals;
  readonly breakdown: Breakdown;
  readonly statistics: Statistics;
  /** The pricing rule's first few warnings, its first that a price did not converge, and how many it gave. */
  readonly warnings: readonly string[];
  readonly warningCount: number;
}

const WARNINGS_KEPT = 5;

export function isUnconverged(warning: string): boolean {
  return warning.includes("converge");
}

/** Takes a run's days one at a time, and keeps nothing that grows with their number. */
export class Tally {
  private carry: DayResult["carry"] | undefined;
  private readonly tempted = new Set<string>();
  private readonly sidePayments = new Map<string, number>();
  private readonly warnings: string[] = [];
  private readonly price = { count: 0, mean: 0, squares: 0, highest: -Infinity, value: 0, mw: 0 };
  private readonly most = { largestIncentive: 0, balancingGap: 0 };
  private warningCount = 0;
  private dualGap = 0;
  private lumpSums = false;

  /** Where the run stands. */
  get after(): DayResult["carry"] | undefined {
    return this.carry;
  }

  add({ day, units, pricing, balancingGap, carry }: DayResult): void {
    const { price, most, sidePayments } = this;
    this.carry = carry;
    for (const { truth, incentiveLeft, account } of units) {
      if (incentiveLeft > 0) this.tempted.add(truth.name);
      most.largestIncentive = Math.max(most.largestIncentive, incentiveLeft);
      sidePayments.set(truth.owner, (sidePayments.get(truth.owner) ?? 0) + account.uplift + account.amendment);
    }
    most.balancingGap = Math.max(most.balancingGap, balancingGap);
    this.dualGap += pricing.dualGap ?? 0;
    this.warningCount += pricing.warnings.length;
    for (const warning of pricing.warnings) {
      const firstUnconverged = isUnconverged(warning) && !this.warnings.some(isUnconverged);
      if (this.warnings.length < WARNINGS_KEPT || firstUnconverged) this.warnings.push(`day ${day}: ${warning}`);
    }
    this.lumpSums ||= units.some(({ revenue }) => revenue?.withinBand);
    pricing.prices.energy.forEach((value, t) => {
      // Welford's update, which stays exact for a constant price.
      const step = value - price.mean;
      price.mean += step / ++price.count;
      price.squares += step * (value - price.mean);
      price.highest = Math.max(price.highest, value);
      const mw = sum(units.map(({ dispatch }) => Math.max(0, dispatch.outputMw[t])));
      price.value += value * mw;
      price.mw += mw;
    });
  }

  figures(): RunFigures {
    const { totals, breakdown, widestGap } = this.carry!;
    const { count, mean, squares, highest, value, mw } = this.price;
    const paid = !this.lumpSums || mean !== 0 || squares > 0;
    const received = [...this.sidePayments.values()].filter((amount) => amount > 0).sort((a, b) => b - a);
    const statistics: Statistics = {
      ...this.most,
      unitsWithIncentive: this.tempted.size,
      meanPrice: !paid ? null : mw > 0 ? value / mw : mean,
      priceVolatility: paid ? Math.sqrt(squares / count) : null,
      highestPrice: paid ? highest : null,
      topThreeShare: sum(received) > TOLERANCE_MONEY ? sum(received.slice(0, 3)) / sum(received) : null,
      widestGap,
      dualGap: this.dualGap,
    };
    return { totals, breakdown, statistics, warnings: this.warnings, warningCount: this.warningCount };
  }
}
