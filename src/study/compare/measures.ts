// A study's figures: the run's own measures, and the statistics that only a study works out.
import * as run from "../../simulation/measures.js";
import { figureOf } from "../../simulation/totals.js";
import type { RunFigures, Statistics } from "./run-figures.js";

export type MeasureKind = "money" | "energy" | "price" | "count" | "share" | "gap";

interface Measure {
  readonly heading: string;
  readonly kind: MeasureKind;
  readonly meaning: string;
}

const KINDS: Readonly<Record<run.MeasureUnit, MeasureKind>> = {
  money: "money",
  MWh: "energy",
  "unit-days": "count",
  days: "count",
  share: "gap",
};

function own(heading: string, kind: MeasureKind, meaning: string): Measure {
  return { heading, kind, meaning };
}

function shared({ label, unit, meaning }: run.Measure): Measure {
  return own(unit === "MWh" ? `${label}, MWh` : label, KINDS[unit], meaning);
}

// prettier-ignore
const STATISTICS: Readonly<Record<keyof Statistics, Measure>> = {
  largestIncentive: own("Largest incentive", "money", "The most that one unit could gain by deviating on one day."),
  unitsWithIncentive: own("Units tempted", "count", "The units that could gain by deviating on any day."),
  meanPrice: own("Mean price", "price", "The energy price per MWh, weighted by dispatched energy."),
  priceVolatility: own("Volatility", "price", "The standard deviation of the energy price over periods."),
  highestPrice: own("Highest price", "price", "The highest day-ahead energy price."),
  topThreeShare: own("Top 3 owners", "share", "The share of uplift and amendments that the three best-paid owners get."),
  widestGap: shared(run.GAPS.widestGap),
  balancingGap: shared(run.GAPS.widestBalancingGap),
  dualGap: own("Dual gap", "money", "How far the pricing rule stopped from its optimum."),
};

const SUMMED = { ...run.TOTALS, ...run.BREAKDOWN, ...run.LATER_BREAKDOWN };

export type Reported = keyof typeof SUMMED | keyof Statistics;

export const MEASURES = {
  ...Object.fromEntries(Object.entries(SUMMED).map(([key, measure]) => [key, shared(measure)])),
  ...STATISTICS,
} as Readonly<Record<Reported, Measure>>;

/** The figures that results.csv has always begun with. Scripts may count on their places. */
const FIRST = `consumerPayment energyPaid reservePaid transferPaid upliftPaid amendmentPaid balancingPaid chargesCollected
  paidToBids deficit productionCost systemCost bidValue welfare makeWhole lostOpportunity localLostOpportunity incentiveLeft
  largestIncentive unitsWithIncentive deviations demandMwh deviatedMwh unservedMwh spilledMwh shortReserveMwh meanPrice
  priceVolatility highestPrice topThreeShare widestGap gapCost balancingGap dualGap searched`;

export const FIRST_REPORTED = FIRST.split(/\s+/) as Reported[];

export const REPORTED = [...new Set([...FIRST_REPORTED, ...Object.keys(MEASURES)])] as Reported[];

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

/** Null where the figure does not apply, or the run is from before it was measured. */
export function measureOf(figures: RunFigures, measure: Reported): number | null {
  const value =
    measure in STATISTICS
      ? figures.statistics[measure as keyof Statistics]
      : figureOf(figures, measure as keyof typeof SUMMED);
  return value ?? null;
}
