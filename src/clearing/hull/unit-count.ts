// What the search branches on: how many of a set of units are on in a period, or how often they start. Real fleets hold
// many units that are nearly alike. Deciding one of them only passes the fraction to the next; deciding their number
// moves the bound.
import { sum } from "../../market/schedule.js";
import { costAt } from "../../resources/curve.js";
import { FREE } from "../../resources/model.js";
import type { Group } from "./column.js";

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
