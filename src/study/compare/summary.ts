import { groupBy } from "../../base/group-by.js";
import { PLUGIN_KEYS } from "../../scenario/settings.js";
import { estimate, pairedDifference, type Estimate, type Verdict } from "../estimate.js";
import { COMPARED, measureOf, MEASURES, REPORTED, type Compared, type Reported } from "./measures.js";
import type { RunLabel } from "./plan.js";
import { sweepTerms, type DesignNames, type SweepPoint } from "./study.js";
import type { RunFigures } from "./tally.js";

/** A finished run. */
export type Row = RunLabel & RunFigures;

export interface Difference extends Estimate {
  readonly verdict: Verdict;
  /** Whether its sign held at the tighter gap; null if that was not run, or there is no difference. */
  readonly resolved: boolean | null;
}

export type CellLabel = DesignNames & { readonly scenario: string; readonly sweep: SweepPoint };

/** One design on one scenario at one point of the sweep, over all its finished seeds. */
export interface Cell extends CellLabel {
  readonly seeds: number;
  readonly baseline: boolean;
  /** A gap is the widest of any seed, not their mean. Null where a figure does not apply. */
  readonly figures: Readonly<Record<Reported, Estimate | null>>;
  /** Null for the baseline, and where the baseline has no result to pair with. */
  readonly differences: Readonly<Record<Compared, Difference>> | null;
}

/** What the runs of one cell have in common. */
export function cellKey(label: CellLabel, terms: readonly string[] = sweepTerms(label.sweep)): string {
  return JSON.stringify([label.scenario, terms, ...PLUGIN_KEYS.map((key) => label[key])]);
}

/** Compares any two cells of a study, by their keys. */
export class Pairing {
  readonly cells: Map<string, Row[]>;
  private readonly tighter: Map<string, Row[]>;

  constructor(rows: readonly Row[], confirmRows: readonly Row[]) {
    this.cells = groupBy(rows, (row) => cellKey(row));
    this.tighter = groupBy(confirmRows, (row) => cellKey(row));
  }

  /** Undefined if the two have no seed in common. */
  difference(cell: string, other: string, measure: Compared): Difference | undefined {
    const [first, again] = [this.cells, this.tighter].map((cells) => {
      const others = new Map(cells.get(other)?.map((row) => [row.seed, row]));
      const paired = cells.get(cell)?.filter(({ seed }) => others.has(seed)) ?? [];
      if (paired.length === 0) return undefined;
      const found = pairedDifference(
        paired.map((row) => measureOf(row, measure)!),
        paired.map(({ seed }) => measureOf(others.get(seed)!, measure)!),
      );
      // One pair is all that failures have left of several, and says nothing of the spread.
      const lone = paired.length === 1 && (others.size > 1 || cells.get(cell)!.length > 1);
      return lone ? { ...found, verdict: "unclear" as const } : found;
    });
    if (!first) return undefined;
    const unjudged = !again || (first.verdict === "same" && again.verdict === "same");
    return { ...first, resolved: unjudged ? null : first.verdict !== "unclear" && again.verdict === first.verdict };
  }
}

function figureOf(rows: readonly Row[], measure: Reported): Estimate | null {
  const values = rows.map((row) => measureOf(row, measure)).filter((value) => value !== null);
  if (values.length === 0) return null;
  return MEASURES[measure][1] === "gap" ? { mean: Math.max(...values), margin: null } : estimate(values);
}

/**
 * The key of the cell that a run is compared with: the first planned design of its scenario that has all the baseline's
 * names, at its own point of the sweep unless the baseline names another.
 */
function baselineFinder(runs: readonly RunLabel[], baseline: readonly string[]): (run: RunLabel) => string {
  const swept = new Set(runs.flatMap(({ sweep }) => sweepTerms(sweep)));
  const fits = (run: RunLabel): boolean =>
    baseline.every((term) => swept.has(term) || PLUGIN_KEYS.some((key) => run[key] === term));
  const designs = groupBy(runs.filter(fits), ({ scenario }) => scenario);
  return ({ scenario, sweep }) => {
    const keys = Object.keys(sweep);
    const terms = sweepTerms(sweep).map((own, k) => baseline.find((term) => term.startsWith(`${keys[k]}=`)) ?? own);
    return designs.has(scenario) ? cellKey(designs.get(scenario)![0], terms) : "";
  };
}

/** One cell for each design that has a result, in the study's order. `runs` are all that were planned. */
export function summarise(
  runs: readonly RunLabel[],
  rows: readonly Row[],
  confirmRows: readonly Row[],
  baseline: readonly string[],
): Cell[] {
  const pairing = new Pairing(rows, confirmRows);
  const baselineOf = baselineFinder(runs, baseline);
  return [...pairing.cells].map(([key, own]) => {
    const { scenario, sweep, pricing, payment, strategy } = own[0];
    const other = baselineOf(own[0]);
    const differences = COMPARED.map((measure) => [measure, other !== key && pairing.difference(key, other, measure)]);
    return {
      ...{ scenario, sweep, pricing, payment, strategy },
      seeds: own.length,
      baseline: other === key,
      figures: Object.fromEntries(REPORTED.map((measure) => [measure, figureOf(own, measure)])) as Cell["figures"],
      differences: differences[0][1] ? (Object.fromEntries(differences) as Cell["differences"]) : null,
    };
  });
}
