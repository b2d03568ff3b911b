import type { Scenario } from "../../scenario/scenario.js";
import { buildName, otherBuildNotice } from "../runner/build.js";
import { holdingFolder } from "../runner/results.js";
import type { RunnerOptions } from "../runner/run-jobs.js";
import { Evidence, resultOf } from "./findings.js";
import { defaultsBegunWith, openFolder, writeFindings, writeResult } from "./folder.js";
import { prepareStress, type Prepared } from "./prepare.js";
import type { StressResult } from "./result.js";
import { loadStress, mergeSpecs, type StressSpec } from "./spec.js";
import { runSteps } from "./steps.js";

export interface StressOptions extends RunnerOptions {
  /** Called with the empty matrix, then as each job ends, and last with the returned result. */
  readonly onUpdate?: (result: StressResult) => void;
}

async function runPrepared(prepared: Prepared, options: StressOptions): Promise<StressResult> {
  const { folder, onUpdate, onNotice } = options;
  const evidence = new Evidence();
  const blank = resultOf(prepared, evidence, false);
  const stored = folder === undefined ? blank : await openFolder(folder, prepared, blank, onNotice);
  if (stored.build !== buildName()) {
    onNotice?.(otherBuildNotice(folder!, stored.build, stored.complete));
    if (stored.complete) {
      onUpdate?.(stored);
      return stored;
    }
  }
  onUpdate?.(blank);
  let saving = Promise.resolve();
  const onJob = (resumed: boolean): void => {
    const save = folder !== undefined && !resumed;
    if (!save && !onUpdate) return;
    const soFar = resultOf(prepared, evidence, false);
    // The jobs are the record of the work. A folder that cannot be written is reported by them, or at the end.
    if (save) saving = saving.then(() => writeResult(folder, soFar)).catch(() => {});
    onUpdate?.(soFar);
  };
  await runSteps(prepared, evidence, options, onJob).finally(() => saving);
  const found = resultOf(prepared, evidence, true);
  const result = folder === undefined ? found : await writeFindings(folder, prepared.scenario, found);
  onUpdate?.(result);
  return result;
}

/**
 * Searches every attack for every owner under every design, confirms the largest gains, and finds what stops them.
 * With a `folder`, it keeps the findings so far there and goes on from the jobs that the folder already holds.
 * What another build began there is returned as it is if complete, and is otherwise done again.
 */
export async function runStress(
  scenario: Scenario,
  spec: StressSpec = {},
  options: StressOptions = {},
): Promise<StressResult> {
  const prepared = await prepareStress(scenario, spec, await defaultsBegunWith(options.folder));
  return holdingFolder(options.folder, () => runPrepared(prepared, options));
}

/** `uplift stress`, on a scenario or on any source that the command takes. It rejects when `options.signal` aborts. */
export async function stress(
  source: string | Scenario,
  spec: StressSpec = {},
  options: StressOptions = {},
): Promise<StressResult> {
  const loaded = typeof source === "string" ? await loadStress(source) : { scenario: source, spec: {} };
  return runStress(loaded.scenario, mergeSpecs(loaded.spec, spec), options);
}
