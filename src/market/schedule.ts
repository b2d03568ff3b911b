import { TOLERANCE_MW } from "./tolerances.js";

/** One unit's day. `outputMw` is the total, not the part above minimum. */
export interface Schedule {
  on: (0 | 1)[];
  outputMw: number[];
  reserveMw: number[];
}

/** Per MWh, whatever the length of a period. */
export interface Prices {
  /** On a network, the load-weighted mean of the buses' prices. */
  energy: number[];
  reserve: number[];
  /** On a network. Without it, `energy` holds everywhere. */
  byBus?: Record<string, number[]>;
  /** All that is needed to rebuild `byBus` from `energy`. */
  congestion?: Congestion;
}

/** Why buses' prices differ. */
export interface Congestion {
  /** For each line that ever binds: its shadow price, negative where the flow from `from` to `to` is at its limit. */
  lines: Record<string, number[]>;
  /** Where there are several islands: each one's price less `energy`, in the order of their first buses. */
  islands?: number[][];
}

/** What a participant at this bus faces. Everything that pays, shows or learns from a price gets it here. */
export function pricesAt(prices: Prices, { bus }: { readonly bus?: string }): Prices {
  const { byBus, energy, reserve } = prices;
  return byBus ? { energy: bus !== undefined && Object.hasOwn(byBus, bus) ? byBus[bus] : energy, reserve } : prices;
}

export function zeros(periods: number): number[] {
  return new Array<number>(periods).fill(0);
}

/** Whether what a user's code gave is a finite number for each period. */
export function isSeries(given: unknown, periods: number): boolean {
  return Array.isArray(given) && given.length === periods && given.every(Number.isFinite);
}

export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

export function clamp(value: number, low: number, high: number): number {
  return Math.max(low, Math.min(high, value));
}

export function sameCommitment(a: Schedule, b: Schedule): boolean {
  return a.on.every((on, t) => on === b.on[t]);
}

export function sameSchedule(a: Schedule, b: Schedule): boolean {
  return a.on.every(
    (on, t) =>
      on === b.on[t] &&
      Math.abs(a.outputMw[t] - b.outputMw[t]) <= TOLERANCE_MW &&
      Math.abs(a.reserveMw[t] - b.reserveMw[t]) <= TOLERANCE_MW,
  );
}

export function firstPeriods(schedule: Schedule, periods: number): Schedule {
  return {
    on: schedule.on.slice(0, periods),
    outputMw: schedule.outputMw.slice(0, periods),
    reserveMw: schedule.reserveMw.slice(0, periods),
  };
}

/** The schedules' output, or reserve, added up in each period. */
export function fleetTotal(schedules: readonly Schedule[], field: "outputMw" | "reserveMw", periods: number): number[] {
  const total = zeros(periods);
  for (const schedule of schedules) for (let t = 0; t < periods; t++) total[t] += schedule[field][t];
  return total;
}
