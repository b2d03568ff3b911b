// A comparison, as the feed runs and tells it.
import { jsonHash } from "../../base/hash.js";
import { TOTALS_FIELDS } from "../../simulation/totals.js";
import { studyNotes, studyWarnings } from "../../study/compare/caveats.js";
import { readStudy } from "../../study/compare/folder.js";
import type { RunLabel } from "../../study/compare/plan.js";
import type { StudyResult } from "../../study/compare/result.js";
import { runStudy } from "../../study/compare/run-study.js";
import { parseStudy, sweepTerms } from "../../study/compare/study.js";
import { cellKey } from "../../study/compare/summary.js";
import type { ComparedDesign } from "../protocol.js";
import { withoutFlags } from "../transport/refusal.js";
import { NO_RUN, recordedRun, studySettings, type Origin, type Results, type StudyKind } from "./study-results.js";

const FURTHER_FIELDS = ["gapCost", "unrecoveredCost", "unservedCost"] as const;

function comparisonTitle({ study, planned }: StudyResult, runs: readonly RunLabel[]): string {
  const designs = planned / study.seeds;
  const scenarios = [...new Set(runs.map(({ scenario }) => scenario))].join(", ");
  return study.title ?? `${designs} ${designs === 1 ? "design" : "designs"}${scenarios && ` on ${scenarios}`}`;
}

/** `runs` name its scenarios. Those of the plan do so before any has a result. */
export function comparisonResults(
  result: StudyResult,
  origin: Origin,
  runs: readonly RunLabel[] = result.rows,
): Results {
  const { study, summary, rows, confirmRows, inputs } = result;
  const rulebooks = [...new Set(rows.map(({ settings }) => settings.rulebook ?? "paper"))];
  const designs = summary.map((cell): ComparedDesign => {
    const { scenario, pricing, payment, strategy, baseline, seeds, cheapest, differences } = cell;
    const figures = Object.fromEntries(
      [...TOTALS_FIELDS, ...FURTHER_FIELDS].map((field) => [field, cell.figures[field] ?? null]),
    );
    return {
      key: cellKey(cell),
      ...{ scenario, pricing, payment, strategy, baseline, seeds, cheapest },
      sweep: sweepTerms(cell.sweep).join(", "),
      figures: figures as ComparedDesign["figures"],
      differences: differences && { consumerPayment: differences.consumerPayment, systemCost: differences.systemCost },
    };
  });
  return {
    kind: "compare",
    title: comparisonTitle(result, runs),
    fingerprint: jsonHash([study, inputs]),
    dataSha256: inputs[0]?.sha256,
    finished: result.finished,
    message: {
      type: "comparison",
      rulebook: rulebooks.length === 1 ? rulebooks[0] : undefined,
      designs,
      notes: studyNotes(result).map(withoutFlags),
      warnings: studyWarnings(result).map(withoutFlags),
    },
    runOf(key) {
      // The figures shown are those of the tighter gap, once every run has them.
      const row = (confirmRows.length >= rows.length ? confirmRows : rows).find((own) => cellKey(own) === key);
      if (!row) throw NO_RUN;
      return recordedRun(row, result, origin);
    },
  };
}

export const compareStudy: StudyKind = {
  record: "study.json",
  read: async (origin) => comparisonResults(await readStudy(origin.dir), origin),
  async run(request, source, runner, show) {
    const { pricing, payment, strategy, seeds, dispatches } = request;
    const asked = { pricing, payment, strategy, seeds, dispatches, settings: studySettings(request, source) };
    const given = { version: 1, scenarios: [source.path], ...asked, skipIncompatible: true };
    const study = parseStudy(given, (place) => ({ place: place.join(".") }));
    const origin = { dir: runner.folder };
    let runs: readonly RunLabel[] = [];
    await runStudy(study, {
      ...runner,
      onPlan: (plan) => (runs = plan.runs),
      onUpdate: (result) => show(comparisonResults(result, origin, runs)),
    });
  },
};
