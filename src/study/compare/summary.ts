import { groupBy } from "../../base/group-by.js";
import { PLUGIN_KEYS } from "../../scenario/settings.js";
import { estimate } from "../estimate.js";
import type { Repeat } from "../repeats.js";
import { differenceOf, isResolved, isSame, type Difference, type Evidence, type Figure } from "../resolved.js";
import { COMPARED, measureOf, MEASURES, REPORTED, type Compared, type Reported } from "./measures.js";
import type { RunLabel } from "./plan.js";
import { isProven, type RunFigures } from "./run-figures.js";
import { sweepTerms, type DesignNames, type SweepPoint } from "./study.js";

/** A finished run. */
export type Row = RunLabel & RunFigures;

/** A run on another dispatch than the usual one. */
export type DispatchRow = Row & Repeat;

export type CellLabel = DesignNames & { readonly scenario: string; readonly sweep: SweepPoint };

/** One design on one scenario at one point of the sweep, over all its finished seeds. */
export interface Cell extends CellLabel {
  readonly seeds: number;
  readonly baseline: boolean;
  /** Whether its bill is resolved lower than, or the same as, each other design's, and lower than some. */
  readonly cheapest: boolean;
  /** At the tighter gap, where that was run. A gap is the widest of any seed. Null where a figure does not apply. */
  readonly figures: Readonly<Record<Reported, Figure | null>>;
  /** Null for the baseline, and where the baseline has no result to pair with. */
  readonly differences: Readonly<Record<Compared, Difference>> | null;
}

/** What the runs of one cell have in common. */
export function cellKey(label: CellLabel, terms: readonly string[] = sweepTerms(label.sweep)): string {
  return JSON.stringify([label.scenario, terms, ...PLUGIN_KEYS.map((key) => label[key])]);
}

/** A study's rows by cell, on each dispatch and at each gap. It compares any two cells, by their keys. */
export class Pairing {
  /** The rows that are shown: those at the tighter gap, once every run has one. */
  readonly cells: Map<string, Row[]>;
  private readonly repeats: Map<string, Row[]>[];

  constructor(rows: readonly Row[], confirmRows: readonly Row[], dispatchRows: readonly DispatchRow[] = []) {
    const usual = confirmRows.length >= rows.length ? [confirmRows, rows] : [rows, confirmRows];
    const others = groupBy(dispatchRows, ({ dispatch, tighter }) => `${dispatch} ${tighter}`).values();
    const all = [usual[0], ...[usual[1], ...others].filter(({ length }) => length > 0)];
    this.repeats = all.map((own) => groupBy(own, (row) => cellKey(row)));
    [this.cells] = this.repeats;
  }

  private evidence(cell: string, measure: Compared): Evidence {
    const repeats = this.repeats.map((cells) => cells.get(cell) ?? []);
    return {
      repeats: repeats.map((rows) => new Map(rows.map((row) => [row.seed, measureOf(row, measure)!]))),
      proven: repeats[0].every(isProven),
    };
  }

  /** Undefined if the two have no seed in common. */
  difference(cell: string, other: string, measure: Compared): Difference | undefined {
    return differenceOf(this.evidence(cell, measure), this.evidence(other, measure));
  }

  /** The mean over seeds of what `read` gives, or with `widest` its largest. */
  figure(cell: string, read: (row: Row) => number | null | undefined, widest: boolean = false): Figure | null {
    const [shown, ...others] = this.repeats.map((cells) => {
      const values = (cells.get(cell) ?? []).flatMap((row) => read(row) ?? []);
      return values.length === 0 ? null : widest ? { mean: Math.max(...values), margin: null } : estimate(values);
    });
    const means = [shown, ...others].flatMap((found) => found?.mean ?? []);
    return shown && { ...shown, low: Math.min(...means), high: Math.max(...means) };
  }

  /** Of these cells, those that are level with each other and resolved better than all the rest. There may be none. */
  leaders(cells: readonly string[], measure: Compared): string[] {
    const sign = measure === "welfare" ? -1 : 1;
    const scores = cells.map((cell) => sign * (this.figure(cell, (row) => measureOf(row, measure))?.mean ?? 0));
    const best = cells[scores.indexOf(Math.min(...scores))];
    const behind = cells.map((cell) => this.difference(cell, best, measure));
    // Where runs failed, the means are over different seeds, and the best mean can lose on those that are shared.
    const level = cells.filter((_, k) => !(isResolved(behind[k]) && sign * behind[k].mean > 0));
    return level.every((cell) => cell === best || isSame(behind[cells.indexOf(cell)])) ? level : [];
  }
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

/** At each point of each scenario, once every planned design has a result there. */
function cheapestCells(runs: readonly RunLabel[], pairing: Pairing): Set<string> {
  const points = groupBy(runs, ({ scenario, sweep }) => JSON.stringify([scenario, sweep]));
  return new Set(
    [...points.values()].flatMap((own) => {
      const cells = [...new Set(own.map((run) => cellKey(run)))];
      const found = cells.every((cell) => pairing.cells.has(cell)) ? pairing.leaders(cells, "consumerPayment") : [];
      return found.length < cells.length ? found : [];
    }),
  );
}

/** One cell for each design that has a result, in the study's order. `runs` are all that were planned. */
export function summarise(
  runs: readonly RunLabel[],
  rows: readonly Row[],
  confirmRows: readonly Row[],
  baseline: readonly string[],
  dispatchRows: readonly DispatchRow[] = [],
): Cell[] {
  const pairing = new Pairing(rows, confirmRows, dispatchRows);
  const baselineOf = baselineFinder(runs, baseline);
  const cheapest = cheapestCells(runs, pairing);
  return [...pairing.cells].map(([key, own]) => {
    const { scenario, sweep, pricing, payment, strategy } = own[0];
    const other = baselineOf(own[0]);
    const differences = COMPARED.map((measure) => [measure, other !== key && pairing.difference(key, other, measure)]);
    const figures = REPORTED.map((measure) => [
      measure,
      pairing.figure(key, (row) => measureOf(row, measure), MEASURES[measure].kind === "gap"),
    ]);
    return {
      ...{ scenario, sweep, pricing, payment, strategy },
      seeds: own.length,
      baseline: other === key,
      cheapest: cheapest.has(key),
      figures: Object.fromEntries(figures),
      differences: differences[0][1] ? Object.fromEntries(differences) : null,
    };
  });
}
