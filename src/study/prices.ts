// What a study keeps of a run's prices: enough to draw them, however long the run.
import { sum } from "../market/schedule.js";

export interface PriceProfile {
  readonly periodHours: number;
  /** The day-ahead energy price from the highest to the lowest, at equal steps in the share of periods. */
  readonly duration: readonly number[];
  /** The day whose demand is the median, which is the same for every design. */
  readonly typicalDay: { readonly day: number; readonly date?: string; readonly prices: readonly number[] };
}

export interface DayPrices {
  readonly day: number;
  readonly date?: string;
  readonly demandMwh: number;
  readonly prices: readonly number[];
}

const MOST_POINTS = 101;

const rounded = (price: number): number => Number(price.toPrecision(5));

export function priceProfile(days: readonly DayPrices[], periodHours: number): PriceProfile {
  const all = days.flatMap(({ prices }) => prices).sort((a, b) => b - a);
  const points = Math.min(all.length, MOST_POINTS);
  const { day, date, prices } = days.toSorted((a, b) => a.demandMwh - b.demandMwh)[days.length >> 1];
  return {
    periodHours,
    duration: Array.from({ length: points }, (_, k) =>
      rounded(all[Math.round((k * (all.length - 1)) / (points - 1 || 1))]),
    ),
    typicalDay: { day, ...(date && { date }), prices: prices.map(rounded) },
  };
}

/** The standard deviation of the price over all periods. */
export function volatility(days: readonly DayPrices[]): number {
  const all = days.flatMap(({ prices }) => prices);
  const steps = all.map((price) => price - all[0]);
  const mean = sum(steps) / all.length;
  return Math.sqrt(sum(steps.map((step) => (step - mean) ** 2)) / all.length);
}
