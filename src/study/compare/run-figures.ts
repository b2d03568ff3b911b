// What a study keeps of one run.
import { sum } from "../../market/schedule.js";
import { TOLERANCE_MONEY } from "../../market/tolerances.js";
import type { DayResult } from "../../simulation/events.js";
import type { OwnerLesson } from "../../simulation/lessons.js";
import { addUp, type Breakdown, type Totals } from "../../simulation/totals.js";
import { priceProfile, volatility, type DayPrices, type PriceProfile } from "../prices.js";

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
  /** The widest on any day: of clearing, and of balancing or real time where it had statuses to choose. */
  readonly widestGap: number;
  readonly balancingGap: number;
  /** How far the pricing rule stopped from its optimum, in money over all days. */
  readonly dualGap: number;
}

/** Rows that an earlier version stored lack the optional fields. */
export interface RunFigures {
  readonly totals: Totals;
  readonly breakdown: Breakdown;
  readonly statistics: Statistics;
  /** The first few warnings, the first that a price did not converge, and how many there were. */
  readonly warnings: readonly string[];
  readonly warningCount: number;
  readonly currency?: string;
  /** Of the first and the last day that count. */
  readonly dates?: readonly [first: string, last: string];
  /** Settled, at true cost. */
  readonly profitByOwner?: Readonly<Record<string, number>>;
  readonly profitByTechnology?: Readonly<Record<string, number>>;
  /** Left out if no uniform price is paid. */
  readonly prices?: PriceProfile;
  /** What strategies that learn had learnt by the last day. */
  readonly lessons?: readonly OwnerLesson[];
}

const WARNINGS_KEPT = 5;

export function isUnconverged(warning: string): boolean {
  return warning.includes("converge");
}

/** Whether every clearing of the run reached a proven optimum. */
export function isProven({ statistics }: Pick<RunFigures, "statistics">): boolean {
  return statistics.widestGap === 0 && statistics.balancingGap === 0;
}

function addTo(totals: Map<string, number>, key: string, amount: number): void {
  totals.set(key, (totals.get(key) ?? 0) + amount);
}

/** Takes the days that count one at a time, and keeps only sums and the energy prices. */
export class RunCollector {
  private totals: Totals | undefined;
  private breakdown: Breakdown | undefined;
  private readonly tempted = new Set<string>();
  private readonly sidePayments = new Map<string, number>();
  private readonly byOwner = new Map<string, number>();
  private readonly byTechnology = new Map<string, number>();
  private readonly warnings: string[] = [];
  private readonly days: DayPrices[] = [];
  private readonly dispatched = { value: 0, mw: 0 };
  private readonly most = { largestIncentive: 0, widestGap: 0, balancingGap: 0 };
  private warningCount = 0;
  private dualGap = 0;
  private lumpSums = false;
  private periodHours = 1;

  constructor(private readonly currency?: string) {}

  add(result: DayResult): void {
    const { day, date, units, pricing, breakdown } = result;
    const { most, dispatched } = this;
    this.totals = addUp(this.totals, result.totals);
    this.breakdown = addUp(this.breakdown, breakdown);
    for (const { truth, incentiveLeft, account, settledProfit } of units) {
      if (incentiveLeft > 0) this.tempted.add(truth.name);
      most.largestIncentive = Math.max(most.largestIncentive, incentiveLeft);
      addTo(this.sidePayments, truth.owner, account.uplift + account.amendment);
      addTo(this.byOwner, truth.owner, settledProfit);
      addTo(this.byTechnology, truth.technology, settledProfit);
    }
    most.widestGap = Math.max(most.widestGap, result.clearing.gap);
    most.balancingGap = Math.max(most.balancingGap, result.balancingGap);
    this.dualGap += pricing.dualGap ?? 0;
    for (const warning of [...pricing.warnings, ...(result.realTime?.warnings ?? [])]) {
      this.warningCount++;
      const firstUnconverged = isUnconverged(warning) && !this.warnings.some(isUnconverged);
      if (this.warnings.length < WARNINGS_KEPT || firstUnconverged) this.warnings.push(`day ${day}: ${warning}`);
    }
    this.lumpSums ||= units.some(({ revenue }) => revenue?.withinBand);
    this.periodHours = result.periodHours;
    this.days.push({ day, date, demandMwh: breakdown.demandMwh, prices: pricing.prices.energy });
    pricing.prices.energy.forEach((price, t) => {
      const mw = sum(units.map(({ dispatch }) => Math.max(0, dispatch.outputMw[t])));
      dispatched.value += price * mw;
      dispatched.mw += mw;
    });
  }

  figures(): RunFigures {
    const { days, dispatched, warnings, warningCount, currency } = this;
    const prices = days.flatMap((day) => day.prices);
    const paid = !this.lumpSums || prices.some((price) => price !== 0);
    const received = [...this.sidePayments.values()].filter((amount) => amount > 0).sort((a, b) => b - a);
    const statistics: Statistics = {
      ...this.most,
      unitsWithIncentive: this.tempted.size,
      meanPrice: !paid ? null : dispatched.mw > 0 ? dispatched.value / dispatched.mw : sum(prices) / prices.length,
      priceVolatility: paid ? volatility(days) : null,
      highestPrice: paid ? prices.reduce((highest, price) => Math.max(highest, price)) : null,
      topThreeShare: sum(received) > TOLERANCE_MONEY ? sum(received.slice(0, 3)) / sum(received) : null,
      dualGap: this.dualGap,
    };
    return {
      totals: this.totals!,
      breakdown: this.breakdown!,
      statistics,
      warnings,
      warningCount,
      ...(currency && { currency }),
      ...(days[0].date && { dates: [days[0].date, days.at(-1)!.date!] }),
      profitByOwner: Object.fromEntries(this.byOwner),
      profitByTechnology: Object.fromEntries(this.byTechnology),
      ...(paid && { prices: priceProfile(days, this.periodHours) }),
    };
  }
}
