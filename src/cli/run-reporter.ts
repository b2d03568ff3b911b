// What the terminal hears of a run as it goes, and its result.
import { packageVersion } from "../base/version.js";
import { addUpLines, type CongestedLine } from "../runs/congestion.js";
import { openRun } from "../runs/open.js";
import type { RunReport, RunTotals } from "../runs/run-thread.js";
import type { DaySummary } from "../runs/summary.js";
import type { Scenario } from "../scenario/scenario.js";
import type { RunSettings } from "../scenario/settings.js";
import { note, printJson, warn } from "./print.js";
import { solveProgress } from "./progress.js";
import { runSummary } from "./run-summary.js";

export interface RunReporter {
  hear(report: RunReport): void;
  /** Clears the progress line for good. */
  close(): void;
  print(totals: RunTotals): void;
}

/** The days that were stored before `firstDay`, which the totals will cover too. */
function resumedDays(out: string, firstDay: number): readonly DaySummary[] {
  const { manifest, settings, summaries } = openRun(out);
  const finished = firstDay > settings.days;
  note(finished ? `${out} is already finished.` : `Resuming ${out} at day ${firstDay} of ${settings.days}.`);
  if (!finished && manifest.packageVersion !== packageVersion())
    warn(
      `uplift-lab ${manifest.packageVersion} began this run, and ${packageVersion()} may clear its days differently`,
    );
  return summaries.slice(0, firstDay - 1);
}

export function runReporter(
  scenario: Scenario,
  settings: RunSettings,
  { out, json }: { readonly out?: string; readonly json?: boolean },
): RunReporter {
  const dayLabel = (day: number): string => `Day ${day} of ${settings.days}`;
  const line = solveProgress();
  let congestedLines: CongestedLine[] | undefined;
  const count = (summary: DaySummary): void => {
    if (summary.lines) congestedLines = addUpLines([...(congestedLines ?? []), ...summary.lines]);
    if (summary.warnings.length > 0) line.done();
    for (const warning of summary.warnings) warn(`day ${summary.day}: ${warning}`);
  };
  let today = 1;
  // The second clearing has other bounds than the first, so its steps are named apart.
  let decided = false;
  return {
    hear(report) {
      if (report.type === "start") {
        today = report.firstDay;
        if (today > 1) resumedDays(out!, today).forEach(count);
      } else if (report.type === "rest") {
        line.begin(report.resting ? undefined : dayLabel(today));
      } else if (report.type === "solve") {
        line.hear(
          decided ? { ...report, step: `${settings.realTime ? "real time" : "balancing"}, ${report.step}` } : report,
        );
      } else if (report.type === "stage") {
        decided = report.stage === "decide" || report.stage === "rehearse";
        line.moveOn(`after the ${report.stage} stage`);
      } else {
        count(report.summary);
        line.show(dayLabel(report.summary.day));
        today = report.summary.day + 1;
        line.begin(undefined);
      }
    },
    close: line.close,
    print(result) {
      if (!json) return console.log(runSummary(scenario, settings, result, congestedLines ?? []));
      const { day: days, ownerProfits: owners, lessons, ...figures } = result;
      const { rulebook } = settings;
      printJson({ days, rulebook, ...figures, owners, congestedLines, ...(lessons.length > 0 && { lessons }) });
    },
  };
}
