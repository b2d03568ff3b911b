import { fleetTotal, sum, type Prices } from "../market/schedule.js";
import { groupBy } from "../base/group-by.js";
import type { DayResult, UnitDay } from "../simulation/events.js";
import type { Breakdown, Totals } from "../simulation/totals.js";
import { congestedLines, type CongestedLine } from "./congestion.js";

/** The output of one technology's units in each period. That of price-sensitive load is negative. */
export interface TechnologyOutput {
  readonly technology: string;
  readonly dispatchedMw: readonly number[];
  readonly actualMw: readonly number[];
  /** For renewables that turned out otherwise than forecast: what they were expected to have, and what they had. */
  readonly forecastMw?: readonly number[];
  readonly availableMw?: readonly number[];
}

export interface UnitSummary {
  readonly unit: string;
  readonly deviated: boolean;
  /** Present where the deviation was only control error. */
  readonly miss?: true;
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
  readonly rulebook?: DayResult["rulebook"];
  readonly instants?: readonly string[];
  /** On a network, the load-weighted means alone. */
  readonly prices: Prices;
  readonly realTimePrices?: Prices;
  readonly demandMw: readonly number[];
  /** Only where it is not the forecast. */
  readonly actualDemandMw?: readonly number[];
  /** Only on a network. */
  readonly lines?: readonly CongestedLine[];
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

function availability(group: readonly UnitDay[]): Pick<TechnologyOutput, "forecastMw" | "availableMw"> {
  if (!group.some(({ availableMw }) => availableMw)) return {};
  const renewables = group.flatMap(({ truth, availableMw }) =>
    truth.kind === "renewable" ? [{ forecastMw: truth.maxMw, availableMw: availableMw ?? truth.maxMw }] : [],
  );
  const total = (which: "forecastMw" | "availableMw"): number[] =>
    renewables[0][which].map((_, t) => sum(renewables.map((unit) => unit[which][t])));
  return { forecastMw: total("forecastMw"), availableMw: total("availableMw") };
}

function byTechnology({ units, demandMw }: DayResult): TechnologyOutput[] {
  const total = (group: UnitDay[], which: "dispatch" | "actual"): number[] => {
    const schedules = group.map((unit) => unit[which]);
    return fleetTotal(schedules, "outputMw", demandMw.length);
  };
  return [...groupBy(units, ({ truth }) => truth.technology)].map(([technology, group]) => ({
    technology,
    dispatchedMw: total(group, "dispatch"),
    actualMw: total(group, "actual"),
    ...availability(group),
  }));
}

function unitSummary({ truth, deviated, deviatedMwh, lostOpportunity, account, reason }: UnitDay): UnitSummary[] {
  const { uplift, amendment } = account;
  if (!deviated && lostOpportunity === 0 && uplift === 0 && amendment === 0) return [];
  return [
    {
      unit: truth.name,
      deviated,
      ...(reason === "miss" && { miss: true }),
      deviatedMwh,
      lostOpportunity,
      uplift,
      amendment,
    },
  ];
}

const meanPrices = ({ energy, reserve }: Prices): Prices => ({ energy, reserve });

export function summarise(day: DayResult): DaySummary {
  const { realTime } = day;
  return {
    day: day.day,
    ...(day.date !== undefined && { date: day.date }),
    periodHours: day.periodHours,
    ...(day.rulebook && { rulebook: day.rulebook }),
    ...(day.instants && { instants: day.instants }),
    prices: meanPrices(day.pricing.prices),
    ...(realTime && { realTimePrices: meanPrices(realTime.prices) }),
    demandMw: day.demandMw,
    ...(realTime?.demandMw.some((mw, t) => mw !== day.demandMw[t]) && { actualDemandMw: realTime.demandMw }),
    ...(day.network && { lines: congestedLines(day) }),
    technologies: byTechnology(day),
    unservedMw: day.scarcity.unservedMw,
    spilledMw: day.scarcity.spilledMw,
    totals: day.totals,
    breakdown: day.breakdown,
    gap: day.clearing.gap,
    balancingGap: day.balancingGap,
    dualGap: day.pricing.dualGap,
    warnings: [...day.pricing.warnings, ...(realTime?.warnings ?? []).map((warning) => `in real time: ${warning}`)],
    units: day.units.flatMap(unitSummary),
  };
}
