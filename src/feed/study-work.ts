// Hands a client's request to the study runners, whose threads do all the solving.
import { loadScenario } from "../scenario/load.js";
import { dataHash } from "../scenario/scenario.js";
import type { SettingsInput } from "../scenario/settings.js";
import { studyResult, type FailedRun } from "../study/compare/result.js";
import { runStudy } from "../study/compare/run-study.js";
import { parseStudy } from "../study/compare/study.js";
import { summarise, type Row } from "../study/compare/summary.js";
import type { RunnerOptions } from "../study/runner/run-jobs.js";
import type { StressResult } from "../study/stress/result.js";
import { runStress } from "../study/stress/run-stress.js";
import type { StudyRequest } from "./protocol.js";
import { comparisonResults, stressResults, type Results } from "./study-results.js";

/** Tells `show` of the empty results once the request has been checked, and again as each job ends. */
export async function doStudy(
  request: StudyRequest,
  path: string,
  base: SettingsInput,
  runner: RunnerOptions,
  show: (results: Results) => void,
): Promise<void> {
  const { kind, pricing, payment, strategy, seeds, attacks, largest, days, start, bandMw } = request;
  const settings = Object.fromEntries(
    Object.entries({ days, start, bandMw }).filter(([, value]) => value !== undefined),
  );
  const asked = { pricing, payment, settings: { ...base, ...settings } };
  if (kind === "stress") {
    const scenario = await loadScenario(path);
    const origin = { started: { path, sha256: dataHash(scenario) } };
    const onUpdate = (result: StressResult): void => show(stressResults(result, origin));
    await runStress(scenario, { ...asked, attacks, largest }, { ...runner, onUpdate });
    return;
  }
  const given = { version: 1, scenarios: [path], ...asked, strategy, seeds, skipIncompatible: true };
  const study = parseStudy(given, (place) => ({ place: place.join(".") }));
  const origin = { started: { path } };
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
}
