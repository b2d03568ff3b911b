import { BREAKDOWN, GAPS, LATER_BREAKDOWN, MEASURES, TOTALS, type MeasureKey } from "./measures.js";

type Values<Table> = { readonly [Key in keyof Table]: number };

/** The headline figures of a day or a run. All of them add up over days. */
export type Totals = Values<typeof TOTALS>;

/**
 * Further figures that add up over days. Consumers pay for energy, reserve, transfers, uplift, amendments and
 * balancing, less `chargesCollected`, `paidToBids` and `deficit`.
 */
export type Breakdown = Values<typeof BREAKDOWN> & Partial<Values<typeof LATER_BREAKDOWN>>;

/** Anything that holds figures: a day, its summary, or the carry of a run. */
export interface Figures extends Partial<Values<typeof GAPS>> {
  readonly totals: Totals;
  readonly breakdown: Breakdown;
}

export const TOTALS_FIELDS = Object.keys(TOTALS) as readonly (keyof Totals)[];

type Some = Partial<Record<MeasureKey, number>>;

/** Undefined where the figure is missing, as in a run from before it was measured. */
export function figureOf(figures: Figures, key: MeasureKey): number | undefined {
  return (figures.totals as Some)[key] ?? (figures.breakdown as Some)[key] ?? (figures as Some)[key];
}

/** Adds a day's figures to those so far, if there are any. A figure that earlier days lack stays missing. */
export function addUp<Day extends Some>(soFar: Some | undefined, day: Day): Day {
  if (!soFar) return day;
  const added = (Object.entries(day) as [MeasureKey, number][]).flatMap(([key, value]) => {
    const before = soFar[key];
    return before === undefined ? [] : [[key, MEASURES[key].adds === "max" ? Math.max(before, value) : before + value]];
  });
  return Object.fromEntries(added) as Day;
}
