import type { Scenario } from "../../scenario/scenario.js";
import type { ConfirmJob, RemedyJob, SearchJob } from "../jobs/stress.js";
import { buildName, otherBuildNotice } from "../runner/build.js";
import { holdingFolder } from "../runner/results.js";
import { runJobs, type RunnerOptions } from "../runner/run-jobs.js";
import type { Rerun } from "./confirm.js";
import { defaultsBegunWith, openFolder, writeFindings } from "./folder.js";
import type { SearchResult } from "./leads.js";
import { prepareStress, type Prepared } from "./prepare.js";
import type { Remedies, StressResult } from "./result.js";
import type { StressSpec } from "./spec.js";
import { confirmJobs, resultOf, type Tally } from "./tally.js";

interface StressOptions extends RunnerOptions {
  /** Called with the empty matrix, then as each job ends, and last with the returned result. */
  readonly onUpdate?: (result: StressResult) => void;
}

/** Progress gives the search this share of the work, and confirming the rest. */
const SEARCH_SHARE = 0.8;

function firstJobs({
  designs,
  attacks,
  owners,
  search: { trials, reach, noise },
}: Prepared): (SearchJob | RemedyJob)[] {
  const searches = attacks.flatMap((attack) =>
    owners.map((owner): SearchJob => ({ kind: "stress", step: "search", attack, owner, designs, trials, reach })),
  );
  return [...searches, ...designs.map((design): RemedyJob => ({ kind: "stress", step: "remedy", design, noise }))];
}

/**
 * Searches every attack for every owner under every design, confirms the largest gains, and finds remedies.
 * With a `folder`, it keeps the result there and goes on from the jobs that the folder already holds.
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

async function runPrepared(prepared: Prepared, options: StressOptions): Promise<StressResult> {
  const { folder, onProgress, onUpdate } = options;
  const { scenario } = prepared;
  const tally: Tally = { searches: [], remedies: [], reruns: new Map(), failures: [] };
  const soFar = (): StressResult => resultOf(prepared, tally, false);
  const update = (): void => onUpdate?.(soFar());
  const stored = folder === undefined ? undefined : await openFolder(folder, soFar());
  if (stored && stored.build !== buildName()) {
    options.onNotice?.(otherBuildNotice(folder!, stored.build, stored.complete));
    if (stored.complete) {
      onUpdate?.(stored);
      return stored;
    }
  }
  update();

  const jobs = firstJobs(prepared);
  let before = { total: 0, finished: 0, failed: 0, resumed: 0 };
  const searching: RunnerOptions["onProgress"] = (progress) => {
    before = progress;
    onProgress?.({ ...progress, share: SEARCH_SHARE * progress.share });
  };
  const confirming: RunnerOptions["onProgress"] = ({ total, finished, failed, resumed, share }) =>
    onProgress?.({
      total: before.total + total,
      finished: before.finished + finished,
      failed: before.failed + failed,
      resumed: before.resumed + resumed,
      share: SEARCH_SHARE + (1 - SEARCH_SHARE) * share,
    });
  await runJobs(jobs, prepared.inputs, { ...options, onProgress: searching }, ({ job, index, result, failure }) => {
    if (job.step === "search") {
      if (failure) tally.failures.push(`${job.attack} by ${job.owner}: ${failure.message}`);
      else tally.searches[index] = result as SearchResult;
    } else {
      const { pricing, payment } = job.design;
      if (failure) tally.failures.push(`remedies for ${pricing} with ${payment}: ${failure.message}`);
      else tally.remedies[index] = { pricing, payment, ...(result as Omit<Remedies, "pricing" | "payment">) };
    }
    update();
  });

  const rechecks = confirmJobs(prepared, tally);
  await runJobs<ConfirmJob, Rerun[]>(rechecks, prepared.inputs, { ...options, onProgress: confirming }, (outcome) => {
    const { job, result, failure } = outcome;
    if (failure) tally.failures.push(`confirming ${job.attack} by ${job.owner}: ${failure.message}`);
    result?.forEach((rerun, k) => tally.reruns.set(job.leads[k], rerun));
    update();
  });
  const found = resultOf(prepared, tally, true);
  const result = folder === undefined ? found : await writeFindings(folder, scenario, found);
  onUpdate?.(result);
  return result;
}
