// The counts that a solution of the master leaves fractional, and a guess at what rounding each would cost.
import { sum } from "../../market/schedule.js";
import type { Mix } from "../hull/column.js";
import { STARTS, type Branch, type Count, type UnitSet } from "../hull/unit-count.js";

export interface Fraction extends Count {
  readonly value: number;
  /** Roughly the money at stake in rounding it up, and in rounding it down. */
  readonly up: number;
  readonly down: number;
}

const WHOLE = 1e-5;
/** Beyond its minimum up time, one status of a unit hardly bears on another this far away. */
const APART_HOURS = 6;
/** One group can pass its fraction on to another of its class, so it has only this share of the stake. */
const ALONE = 0.2;
/** A stake is set against this many times the money in a moved start or stop, which is lost in full. */
const SHIFT = 4;

/** One set's count in each period. */
class Profile {
  readonly counts: Float64Array;
  readonly starts: number = 0;
  private readonly opening: number;
  /** How much one unit's status matters in each period: its profit or loss there. */
  private readonly money: Float64Array;

  constructor({ groups }: UnitSet, mixes: readonly Mix[], periods: number) {
    const [counts, money] = [new Float64Array(periods), new Float64Array(periods)];
    const mixed = groups.filter(({ index }) => mixes[index].length > 1);
    for (const { index } of groups) {
      for (const { column, weight } of mixes[index]) {
        for (let t = 0; t < periods; t++) counts[t] += weight * column.on[t];
        this.starts += weight * column.events[2 * periods];
      }
    }
    for (const { periodProfit } of mixed)
      for (let t = 0; t < periods; t++) money[t] += Math.abs(periodProfit[t]) / mixed.length;
    [this.counts, this.money] = [counts, money];
    this.opening = sum(groups.map(({ model, members }) => (model.initial.on ? members.length : 0)));
  }

  /**
   * The money in making the count whole by moving the nearest start or stop. A branch next to one only moves it by a
   * period, and the next branch moves it by another, so the branch to take lies deep within a fractional stretch.
   */
  shift(period: number, sign: 1 | -1): number {
    const { counts, money } = this;
    const whole = sign > 0 ? Math.ceil(counts[period]) : Math.floor(counts[period]);
    let least = Infinity;
    for (let step = -1; step <= 1; step += 2) {
      let [t, total] = [period, 0];
      for (; t >= 0 && t < counts.length && sign * (whole - counts[t]) > WHOLE; t += step)
        total += sign * (whole - counts[t]) * money[t];
      // Any run can be cut short at the horizon's end, but none can be drawn out from there.
      const movable = t < 0 ? sign * (whole - this.opening) <= 0 : t < counts.length || sign < 0;
      if (movable) least = Math.min(least, total);
    }
    return least;
  }
}

/** Every count that is not whole. `mixes` has one entry for each group. */
export function fractions(sets: readonly UnitSet[], mixes: readonly Mix[], periods: number): Fraction[] {
  const found: Fraction[] = [];
  for (const set of sets) {
    if (set.groups.every(({ index }) => mixes[index].length === 1)) continue;
    const profile = new Profile(set, mixes, periods);
    const share = set.groups.length > 1 ? 1 : ALONE;
    for (let period = STARTS; period < periods; period++) {
      const value = period === STARTS ? profile.starts : profile.counts[period];
      if (Math.abs(value - Math.round(value)) <= WHOLE) continue;
      const stake = Math.max(0, period === STARTS ? Math.min(set.startCost, set.stake / 2) : set.stake);
      const guess = (sign: 1 | -1, part: number): number =>
        share * Math.min(part * stake, period === STARTS ? Infinity : SHIFT * profile.shift(period, sign));
      found.push({ set, period, value, up: guess(1, 1 - (value % 1)), down: guess(-1, value % 1) });
    }
  }
  return found;
}

/** Whether the count is of one group's status, so that no commitment can be read off while it is fractional. */
export function isStatus({ set, period }: Count): boolean {
  return set.groups.length === 1 && period !== STARTS;
}

/** The statuses that are nearest to being on, nearest first, but none so close to another of its group as to move it. */
export function nearestToOn(open: readonly Fraction[]): Fraction[] {
  const taken = new Map<UnitSet, number[]>();
  return open
    .filter(isStatus)
    .sort((a, b) => (b.value % 1) - (a.value % 1))
    .filter(({ set, period }) => {
      const { minUp, periodHours } = set.groups[0].model;
      const periods = taken.get(set) ?? [];
      if (periods.some((other) => Math.abs(other - period) < minUp + APART_HOURS / periodHours)) return false;
      taken.set(set, [...periods, period]);
      return true;
    });
}

export function rounded({ set, period, value }: Fraction, sign: 1 | -1): Branch {
  return { set, period, sign, count: sign > 0 ? Math.ceil(value) : Math.floor(value) };
}
