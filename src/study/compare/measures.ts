import type { Breakdown, Totals } from "../../simulation/totals.js";
import type { RunFigures, Statistics } from "./tally.js";

export type Measure = keyof Totals | keyof Breakdown | keyof Statistics;

export type MeasureKind = "money" | "energy" | "price" | "count" | "share" | "gap";

/** Every figure of a run, in the order of the CSV files, with its heading. */
export const MEASURES = {
  consumerPayment: ["Consumers pay", "money"],
  energyPaid: ["Energy", "money"],
  reservePaid: ["Reserve", "money"],
  transferPaid: ["Transfers", "money"],
  upliftPaid: ["Uplift", "money"],
  amendmentPaid: ["Amendments", "money"],
  balancingPaid: ["Balancing", "money"],
  chargesCollected: ["Less charges", "money"],
  paidToBids: ["Less paid to bids", "money"],
  deficit: ["Less deficit", "money"],
  productionCost: ["Production cost", "money"],
  systemCost: ["System cost", "money"],
  bidValue: ["Value of bids", "money"],
  welfare: ["Welfare", "money"],
  makeWhole: ["Make-whole", "money"],
  lostOpportunity: ["Lost opportunity", "money"],
  localLostOpportunity: ["Local lost opp.", "money"],
  incentiveLeft: ["Incentive left", "money"],
  largestIncentive: ["Largest", "money"],
  unitsWithIncentive: ["Units", "count"],
  deviations: ["Deviations", "count"],
  demandMwh: ["Demand MWh", "energy"],
  deviatedMwh: ["Deviated MWh", "energy"],
  unservedMwh: ["Unserved MWh", "energy"],
  spilledMwh: ["Spilled MWh", "energy"],
  shortReserveMwh: ["Short reserve MWh", "energy"],
  meanPrice: ["Mean price", "price"],
  priceVolatility: ["Volatility", "price"],
  highestPrice: ["Highest price", "price"],
  topThreeShare: ["Top 3 owners", "share"],
  widestGap: ["Widest gap", "gap"],
  gapCost: ["Gap in money", "money"],
  balancingGap: ["Balancing gap", "gap"],
  dualGap: ["Dual gap", "money"],
  searched: ["Searched", "count"],
} as const satisfies Partial<Record<Measure, readonly [heading: string, kind: MeasureKind]>>;

export type Reported = keyof typeof MEASURES;

export const REPORTED = Object.keys(MEASURES) as Reported[];

/** The measures whose difference from the baseline is worked out. */
export const COMPARED = [
  "consumerPayment",
  "productionCost",
  "systemCost",
  "welfare",
  "upliftPaid",
  "amendmentPaid",
  "lostOpportunity",
  "incentiveLeft",
  "deviations",
  "deviatedMwh",
  "unservedMwh",
] as const satisfies readonly Reported[];

export type Compared = (typeof COMPARED)[number];

export function measureOf({ totals, breakdown, statistics }: RunFigures, measure: Reported): number | null {
  if (measure in totals) return totals[measure as keyof Totals];
  return measure in breakdown
    ? (breakdown[measure as keyof Breakdown] ?? null)
    : statistics[measure as keyof Statistics];
}
