// What the search branches on: how many of a set of units are on in a period, or how often they start. Real fleets hold
// many units that are nearly alike. Deciding one of them only passes the fraction to the next; deciding their number
// moves the bound.
import { sum } from "../../market/schedule.js";
import { costAt } from "../../resources/curve.js";
import { FREE } from "../../resources/model.js";
import type { Group, Mix } from "./column.js";

/** Stands for the period in a count of the day's starts. */
export const STARTS = -1;

export interface UnitSet {
  readonly id: number;
  readonly groups: readonly Group[];
  /** How many units there are in them, and about how large each is. */
  readonly units: number;
  readonly sizeMw: number;
  /** Roughly what one whole unit too many or too few costs, and what a start does. */
  readonly stake: number;
  readonly startCost: number;
}

export interface Count {
  readonly set: UnitSet;
  readonly period: number;
}

/** A demand that `sign` times the count be at least `sign` times `count`. */
export interface Branch extends Count {
  readonly sign: 1 | -1;
  readonly count: number;
}

export interface Fraction extends Count {
  readonly value: number;
}

const WHOLE = 1e-5;
/** Beyond its minimum up time, one status of a unit hardly bears on another this far away. */
const APART_HOURS = 6;

function coldStart({ model }: Group): number {
  return model.startCosts[model.startCosts.length - 1].cost;
}

/** A start, and most of the cost of the shortest run at the minimum output. */
function stakeOf(group: Group): number {
  const { minUp, periods, curves, low } = group.model;
  return coldStart(group) + 0.7 * Math.min(minUp, periods) * Math.abs(costAt(curves[0], low[0]));
}

/** Each group that has a choice, and each class of two or more such groups of about the same size and minimum up time. */
export function unitSets(groups: readonly Group[]): UnitSet[] {
  const choosing = groups.filter(({ model }) => model.status.includes(FREE));
  const classes = new Map<string, Group[]>();
  for (const group of choosing) {
    const { high, minUp } = group.model;
    const key = `${Math.round(2 * Math.log2(Math.max(...high.map(Math.abs))))} ${minUp > 4}`;
    if (!classes.has(key)) classes.set(key, []);
    classes.get(key)!.push(group);
  }
  const alone = choosing.map((group) => [group]);
  return [...alone, ...[...classes.values()].filter(({ length }) => length > 1)].map((members, id) => ({
    id,
    groups: members,
    units: sum(members.map((group) => group.members.length)),
    sizeMw: Math.max(1, ...members[0].model.high.map(Math.abs)),
    stake: sum(members.map(stakeOf)) / members.length,
    startCost: sum(members.map(coldStart)) / members.length,
  }));
}

/** Adds a schedule's share to each period's count, and returns its share of starts. */
function addShare(counts: Float64Array, { column: { on, events }, weight }: Mix[number]): number {
  for (let t = 0; t < counts.length; t++) counts[t] += weight * on[t];
  return weight * events[events.length - 1];
}

/** Every count that is not whole. `mixes` has one entry for each group. */
export function fractions(sets: readonly UnitSet[], mixes: readonly Mix[], periods: number): Fraction[] {
  const found: Fraction[] = [];
  const counts = new Float64Array(periods);
  for (const set of sets) {
    if (set.groups.every(({ index }) => mixes[index].length === 1)) continue;
    let starts = 0;
    counts.fill(0);
    for (const { index } of set.groups) for (const share of mixes[index]) starts += addShare(counts, share);
    for (let period = STARTS; period < periods; period++) {
      const value = period === STARTS ? starts : counts[period];
      if (Math.abs(value - Math.round(value)) > WHOLE) found.push({ set, period, value });
    }
  }
  return found;
}

/** Whether the count is of one group's status, so that no commitment can be read off while it is fractional. */
export function isStatus({ set, period }: Count): boolean {
  return set.groups.length === 1 && period !== STARTS;
}

/** Roughly what it costs to move the count by one. One group can pass its fraction to another, so it counts for less. */
export function stakeIn({ set, period }: Count): number {
  const stake = period === STARTS ? Math.min(3 * set.startCost, 1.5 * set.stake) : set.stake;
  return Math.max(0, stake) * (set.groups.length > 1 ? 1 : 0.3);
}

/** Roughly what it costs to make the count whole. */
export function weight(fraction: Fraction): number {
  return stakeIn(fraction) * Math.min(fraction.value % 1, 1 - (fraction.value % 1));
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
