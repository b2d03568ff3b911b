// What a reader must know before quoting a study's figures.
import { plural } from "../../base/plural.js";
import { gapPercent } from "../report/wording.js";
import { RESOLVED_MEANING } from "../resolved.js";
import { runName } from "./labels.js";
import { learnerWarnings } from "./lessons.js";
import type { StudyResult } from "./result.js";
import { anyOf } from "./tables.js";
import { isProven, isUnconverged } from "./run-figures.js";

const MOST_LISTED = 8;

function firstFew(lines: readonly string[], noun: string): string[] {
  const more = lines.length - MOST_LISTED;
  return [
    ...lines.slice(0, MOST_LISTED),
    ...(more > 0 ? [`And ${plural(more, `more ${noun}`)}, listed in the JSON.`] : []),
  ];
}

function lacksSeeds({ study, summary }: StudyResult): boolean {
  return summary.some(({ seeds }) => seeds < study.seeds);
}

/** Runs that failed, and results that are not what they seem. */
export function studyWarnings(result: StudyResult): string[] {
  const { failures, rows, confirmRows, dispatchRows, study } = result;
  const partial = `Some designs have fewer than the ${study.seeds} seeds asked for. Their means, and any 95% intervals (±), are of the seeds that they have, and are not comparable: read the differences, which are paired.`;
  const named = (run: (typeof failures)[number] | (typeof rows)[number]): string =>
    runName(run) +
    (run.settings.gap === study.confirmGap ? `, gap ${study.confirmGap}` : "") +
    (run.settings.variant > 0 ? `, dispatch ${run.settings.variant + 1}` : "");
  const warned = [...rows, ...confirmRows, ...dispatchRows].filter(({ warningCount }) => warningCount > 0);
  const more = (count: number): string => (count > 1 ? ` (and ${count - 1} more in this run)` : "");
  // A price that did not converge matters more than one that is merely high.
  const lines = warned.map((row) => {
    const warning = row.warnings.find(isUnconverged) ?? row.warnings[0];
    return `${named(row)}: ${warning}${more(row.warningCount)}`;
  });
  lines.sort((a, b) => Number(isUnconverged(b)) - Number(isUnconverged(a)));
  return [
    ...(lacksSeeds(result) ? [partial] : []),
    ...learnerWarnings(rows, study.burnIn),
    ...firstFew(
      failures.map((failure) => `Failed: ${named(failure)}: ${failure.message}`),
      "failure",
    ),
    ...firstFew(lines, "warning"),
  ];
}

function seedsNote({ study, summary, random, rows }: StudyResult): string | false {
  if (summary.some(({ figures }) => Object.values(figures).some((figure) => figure?.margin))) {
    return `Figures are means over ${study.seeds} seeds, ± a 95% interval. Differences are paired by seed, and one inside its interval is not resolved.`;
  }
  if (study.seeds > 1) return `All ${study.seeds} seeds gave the same figures, so there are no intervals.`;
  const mayDraw = rows.some(
    ({ strategy, settings }) => !["follow", "rational"].includes(strategy) || settings.assignments.length > 0,
  );
  if (!random && !mayDraw) return false;
  return `${random ? "The scenario is" : "A strategy may be"} random, and this is one seed: a difference may be chance. Add --seeds for intervals.`;
}

function gapNotes({ study: { confirmGap, dispatches = 1 }, rows, confirmRows, dispatchRows }: StudyResult): string[] {
  const widestOf = (own: typeof rows): number =>
    own.reduce((most, { statistics }) => Math.max(most, statistics.widestGap), 0);
  const widest = widestOf([...rows, ...dispatchRows]);
  const ranges =
    dispatches > 1
      ? [
          `The runs were repeated on ${dispatches} near-optimal dispatches. A figure is the first one's, with the range of all.`,
        ]
      : [];
  if ([...rows, ...dispatchRows].every(isProven)) return ["Every day was cleared to a proven optimum.", ...ranges];
  const cleared =
    widest === 0
      ? "Balancing or real time was not always cleared to a proven optimum"
      : `Days were cleared to within ${gapPercent(widest)} of the least cost. Payments can move by many times that`;
  if (confirmGap === undefined)
    return dispatches > 1
      ? [`${cleared}.`, ...ranges, RESOLVED_MEANING]
      : [
          `${cleared}, so every difference is untested, and none is coloured or ranked. Add --dispatches 3 or --confirm-gap to see which hold.`,
        ];
  const shown = confirmRows.length >= rows.length ? ", whose figures are shown, with the range over both" : "";
  return [
    `${cleared}, so the study ran again at a gap of ${gapPercent(confirmGap)}${shown}.`,
    ...(widest <= Math.min(confirmGap, widestOf(confirmRows)) && dispatches === 1
      ? ['The first runs were already as tight, so "resolved" says little: try a tighter one, or --dispatches 3.']
      : []),
    ...ranges,
    RESOLVED_MEANING,
  ];
}

/** How to read the figures. */
export function studyNotes(result: StudyResult): string[] {
  const { summary, skipped, rows } = result;
  if (rows.length === 0) return [];
  return [
    !lacksSeeds(result) && seedsNote(result),
    ...gapNotes(result),
    result.confirmBuild !== undefined &&
      `The repeated runs are by Uplift Lab ${result.confirmBuild}, and the first ones by another build.`,
    anyOf(summary, "gapCost") &&
      '"Gap in money" is the most that better clearing could save. Lost opportunity at convex hull prices would fall by as much, and under other rules it can move by more.',
    anyOf(summary, "amendmentPaid") &&
      "Amendments take the place of uplift and save no money: read the two columns together.",
    anyOf(summary, "unservedMwh") &&
      "Some demand went unserved. A bill leaves it out, and in real time is even credited for it, so judge by system cost, which counts it.",
    anyOf(summary, "searched") &&
      "Some best responses were searched for, not proven: the incentive left may be larger.",
    ...skipped.map((reason) => `Left out: ${reason}.`),
  ].filter((note) => note !== false);
}
