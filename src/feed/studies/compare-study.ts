// A comparison, as the feed runs and tells it.
import { jsonHash } from "../../base/hash.js";
import { TOTALS_FIELDS } from "../../simulation/totals.js";
import { studyNotes, studyWarnings } from "../../study/compare/caveats.js";
import { readStudy } from "../../study/compare/folder.js";
import type { RunLabel } from "../../study/compare/plan.js";
import { studyResult, type FailedRun, type StudyResult } from "../../study/compare/result.js";
import { runStudy } from "../../study/compare/run-study.js";
import { parseStudy, sweepTerms } from "../../study/compare/study.js";
import { cellKey, summarise, type Row } from "../../study/compare/summary.js";
import type { ComparedDesign } from "../protocol.js";
import { withoutFlags } from "../transport/refusal.js";
import { NO_RUN, recordedRun, studySettings, type Origin, type Results, type StudyKind } from "./study-results.js";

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
  const { study, summary, rows, inputs } = result;
  const designs = summary.map((cell): ComparedDesign => {
    const { scenario, pricing, payment, strategy, baseline, seeds, differences } = cell;
    const figures = Object.fromEntries(
      [...TOTALS_FIELDS, "gapCost" as const].map((field) => [field, cell.figures[field]]),
    );
    return {
      key: cellKey(cell),
      ...{ scenario, pricing, payment, strategy, baseline, seeds },
      cheapest: false,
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
      designs,
      notes: studyNotes(result).map(withoutFlags),
      warnings: studyWarnings(result).map(withoutFlags),
    },
    runOf(key) {
      const row = rows.find((own) => cellKey(own) === key);
      if (!row) throw NO_RUN;
      return recordedRun(row, result, origin);
    },
  };
}

export const compareStudy: StudyKind = {
  record: "study.json",
  read: async (origin) => comparisonResults(await readStudy(origin.dir), origin),
  async run(request, source, runner, show) {
    const { pricing, payment, strategy, seeds } = request;
    const asked = { pricing, payment, strategy, seeds, settings: studySettings(request, source) };
    const given = { version: 1, scenarios: [source.path], ...asked, skipIncompatible: true };
    const study = parseStudy(given, (place) => ({ place: place.join(".") }));
    const origin = { dir: runner.folder };
    // By their places in the plan, with holes for those still to come.
    const rows: Row[] = [];
    const failures: FailedRun[] = [];
    let update = (): void => {};
    const result = await runStudy(study, {
      ...runner,
      onPlan(plan) {
        const blank = studyResult(study, plan, { finished: false, rows: [], confirmRows: [], failures: [] });
        let due: NodeJS.Immediate | undefined;
        // A job ends with many rows at once.
        update = () => {
          due ??= setImmediate(() => {
            due = undefined;
            const summary = summarise(plan.runs, rows.flat(), [], study.baseline);
            show(comparisonResults({ ...blank, rows: rows.flat(), failures, summary }, origin, plan.runs));
          });
        };
        show(comparisonResults(blank, origin, plan.runs));
      },
      onRow(row, index) {
        rows[index] = row;
        update();
      },
      onFailure(failure) {
        failures.push(failure);
        update();
      },
    });
    // An update that is still due must not come after the end.
    await new Promise((resolve) => setImmediate(resolve));
    show(comparisonResults(result, origin));
  },
};
