import { fleetTotal, type Prices } from "../market/schedule.js";
import type { DayResult, UnitDay } from "../simulation/events.js";
import type { Breakdown, Totals } from "../simulation/totals.js";

/** The output of one technology's units in each period. That of price-sensitive load is negative. */
export interface TechnologyOutput {
  readonly technology: string;
  readonly dispatchedMw: readonly number[];
  readonly actualMw: readonly number[];
}

export interface UnitSummary {
  readonly unit: string;
  readonly deviated: boolean;
  readonly deviatedMwh: number;
  readonly lostOpportunity: number;
  readonly uplift: number;
  readonly amendment: number;
}

/** What charts need of a day, without its units' schedules. Plain JSON. */
export interface DaySummary {
  readonly day: number;
  readonly date?: string;
  readonly periodHours: number;
  readonly prices: Prices;
  readonly demandMw: readonly number[];
  /** In order of first appearance in the fleet. */
  readonly technologies: readonly TechnologyOutput[];
  /** After balancing. */
  readonly unservedMw: readonly number[];
  readonly spilledMw: readonly number[];
  /** Of this day alone. */
  readonly totals: Totals;
  readonly breakdown: Breakdown;
  /** The proven relative gaps of clearing and of balancing. */
  readonly gap: number;
  readonly balancingGap: number;
  /** How far an iterating pricing rule stopped from its optimum, in money; otherwise null. */
  readonly dualGap: number | null;
  readonly warnings: readonly string[];
  /** Only the units that deviated, or that have a figure other than zero. */
  readonly units: readonly UnitSummary[];
}

function byTechnology({ units, demandMw }: DayResult): TechnologyOutput[] {
  const groups = new Map<string, UnitDay[]>(units.map(({ truth }) => [truth.technology, []]));
  for (const unit of units) groups.get(unit.truth.technology)!.push(unit);
  const total = (group: UnitDay[], which: "dispatch" | "actual"): number[] => {
    const schedules = group.map((unit) => unit[which]);
    return fleetTotal(schedules, "outputMw", demandMw.length);
  };
  return [...groups].map(([technology, group]) => ({
    technology,
    dispatchedMw: total(group, "dispatch"),
    actualMw: total(group, "actual"),
  }));
}

function unitSummary({ truth, deviated, deviatedMwh, lostOpportunity, account }: UnitDay): UnitSummary[] {
  const { uplift, amendment } = account;
  if (!deviated && lostOpportunity === 0 && uplift === 0 && amendment === 0) return [];
  return [{ unit: truth.name, deviated, deviatedMwh, lostOpportunity, uplift, amendment }];
}

export function summarise(day: DayResult): DaySummary {
  return {
    day: day.day,
    ...(day.date !== undefined && { date: day.date }),
    periodHours: day.periodHours,
    prices: day.pricing.prices,
    demandMw: day.demandMw,
    technologies: byTechnology(day),
    unservedMw: day.scarcity.unservedMw,
    spilledMw: day.scarcity.spilledMw,
    totals: day.totals,
    breakdown: day.breakdown,
    gap: day.clearing.gap,
    balancingGap: day.balancingGap,
    dualGap: day.pricing.dualGap,
    warnings: day.pricing.warnings,
    units: day.units.flatMap(unitSummary),
  };
}
