import { stringify } from "../../bundled/csv.js";
import { PLUGIN_KEYS } from "../../scenario/settings.js";
import type { Estimate } from "../estimate.js";
import { FIRST_REPORTED, measureOf, REPORTED, type Compared } from "./measures.js";
import type { StudyResult } from "./result.js";
import { sweptText } from "./study.js";
import type { CellLabel, Row } from "./summary.js";

/** Text that a spreadsheet would take for a formula gets an apostrophe. Negative numbers stay numbers. */
function csv(records: readonly (readonly unknown[])[]): string {
  return stringify([...records], { escape_formulas: true, cast: { boolean: String } });
}

function labelHead({ study }: StudyResult): string[] {
  return ["scenario", ...Object.keys(study.sweep), ...PLUGIN_KEYS];
}

function labelCells(label: CellLabel): unknown[] {
  const swept = Object.values(label.sweep).map((value) => (typeof value === "number" ? value : sweptText(value)));
  return [label.scenario, ...swept, ...PLUGIN_KEYS.map((key) => label[key])];
}

/** One line for each run. */
export function rowsCsv(result: StudyResult, rows: readonly Row[] = result.rows): string {
  const later = REPORTED.slice(FIRST_REPORTED.length);
  return csv([
    [...labelHead(result), "seed", ...FIRST_REPORTED, "warnings", ...later, "rulebook", "clearingGap", "dispatch"],
    ...rows.map((row) => [
      ...labelCells(row),
      row.seed,
      ...FIRST_REPORTED.map((measure) => measureOf(row, measure)),
      row.warningCount,
      ...later.map((measure) => measureOf(row, measure)),
      ...[row.settings.rulebook ?? "paper", row.settings.gap, (row.settings.variant ?? 0) + 1],
    ]),
  ]);
}

function withInterval(estimate: Estimate | null | undefined): unknown[] {
  if (!estimate || estimate.margin === null) return [estimate?.mean, null, null];
  return [estimate.mean, estimate.mean - estimate.margin, estimate.mean + estimate.margin];
}

/** One line for each design and measure. */
export function summaryCsv(result: StudyResult): string {
  const head = "seeds baseline measure mean low high difference differenceLow differenceHigh verdict resolved";
  const ranges = "rangeLow rangeHigh differenceRangeLow differenceRangeHigh";
  const lines = result.summary.flatMap((cell) =>
    REPORTED.map((measure) => {
      const difference = cell.differences?.[measure as Compared];
      return [
        ...[...labelCells(cell), cell.seeds, cell.baseline, measure],
        ...[...withInterval(cell.figures[measure]), ...withInterval(difference)],
        ...[difference?.verdict, difference?.resolved],
        ...[cell.figures[measure], difference].flatMap((figure) => [figure?.low, figure?.high]),
      ];
    }),
  );
  return csv([[...labelHead(result), ...`${head} ${ranges}`.split(" ")], ...lines]);
}
