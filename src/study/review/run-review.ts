import { groupBy } from "../../base/group-by.js";
import type { RunFigures } from "../compare/run-figures.js";
import { runGroups } from "../grouped-runs.js";
import type { CompareJob } from "../jobs/compare.js";
import type { ReviewJob } from "../jobs/review.js";
import { LatestWriter } from "../latest-writer.js";
import { buildName, otherBuildNotice } from "../runner/build.js";
import { holdingFolder } from "../runner/results.js";
import type { JobsProgress, RunnerOptions } from "../runner/run-jobs.js";
import { searchGaming } from "../stress/gaming.js";
import { assembler, type Findings } from "./assemble.js";
import { openFolder, writeBrief, writeReview } from "./folder.js";
import { planReview, type ReviewPlan, type ReviewRun } from "./plan.js";
import type { Review } from "./record.js";
import { parseSpec, type ReviewInput } from "./spec.js";

export interface ReviewOptions extends RunnerOptions {
  /** Called with the empty review once the input has been checked, then as each job ends, and last with the result. */
  readonly onUpdate?: (review: Review) => void;
  /** Told of the plan before any work starts. */
  readonly onPlan?: (plan: ReviewPlan) => void;
}

/** Progress gives the stress search this share of the work. */
const STRESS_SHARE = 0.5;

/** Settling one more design on a dispatch, as a rough share of a whole run. */
const FOLLOWER_EFFORT = 0.5;

/** All the followers of one market share a job, and those jobs, being the longest, come first. */
function groupsOf({ runs }: ReviewPlan): ReviewRun[][] {
  const followers = runs.filter(({ part }) => part === "follow");
  const shared = groupBy(followers, ({ repeat, settings }) => `${repeat} ${settings.seed}`);
  return [...shared.values(), ...runs.filter(({ part }) => part === "play").map((run) => [run])];
}

function jobOf(
  { spec: { source, burnIn }, runs: all }: ReviewPlan,
  group: readonly ReviewRun[],
): ReviewJob | CompareJob {
  const [{ part, repeat, settings }] = group;
  const job = { source, burnIn, runs: group.map((run) => run.settings) };
  if (part === "play") return { kind: "compare", ...job };
  const traced = repeat === 0 && settings.seed === all[0].settings.seed;
  return {
    kind: "review",
    ...job,
    effort: 1 + FOLLOWER_EFFORT * group.length,
    ...(traced && { baseline: all[0].settings }),
  };
}

/** The runner of each of the two parts, with the progress of both as one. */
function phases(options: RunnerOptions, stressShare: number): [runs: RunnerOptions, stress: RunnerOptions] {
  let before: JobsProgress = { total: 0, finished: 0, failed: 0, resumed: 0, share: 0 };
  const first = (progress: JobsProgress): void => {
    before = progress;
    options.onProgress?.({ ...progress, share: (1 - stressShare) * progress.share });
  };
  const second = (progress: JobsProgress): void =>
    options.onProgress?.({
      total: before.total + progress.total,
      finished: before.finished + progress.finished,
      failed: before.failed + progress.failed,
      resumed: before.resumed + progress.resumed,
      share: 1 - stressShare * (1 - progress.share),
    });
  const { threads, redisUrl, folder, signal, onNotice } = options;
  const runner = { threads, redisUrl, folder, signal, onNotice };
  return [
    { ...runner, onProgress: first },
    { ...runner, onProgress: second },
  ];
}

async function runPlan(plan: ReviewPlan, options: ReviewOptions): Promise<Review> {
  const { folder, onUpdate, signal } = options;
  const { stress, largest, trials, dispatches, confirmGap } = plan.spec;
  const findings: Findings = { ends: new Map() };
  const assemble = assembler(plan);
  let finished = false;
  const now = (): Review => assemble(findings, finished);
  const stored = folder === undefined ? undefined : await openFolder(folder, now());
  if (stored && stored.build !== buildName()) {
    const kept = stored.finished && stored.failures.length === 0 && stored.command === now().command;
    options.onNotice?.(otherBuildNotice(folder!, stored.build, kept));
    if (kept) {
      await writeBrief(folder!, stored);
      onUpdate?.(stored);
      return stored;
    }
  }
  const writer = new LatestWriter(async () => (folder === undefined ? undefined : writeReview(folder, now())));
  const changed = (): void => {
    writer.changed();
    onUpdate?.(now());
  };
  const [running, stressing] = phases(options, stress ? STRESS_SHARE : 0);
  options.onPlan?.(plan);
  onUpdate?.(now());
  try {
    await runGroups<ReviewRun, RunFigures>(
      {
        groups: groupsOf(plan),
        jobOf: (group) => jobOf(plan, group),
        onEnd: (run, end) => findings.ends.set(run, end),
        onJob: changed,
      },
      plan.inputs,
      running,
    );
    if (stress) {
      const designs = plan.designs.map((design) => ({ ...design, days: plan.stressDays }));
      const search = { designs, largest, trials, dispatches, confirmGap };
      findings.gaming = await searchGaming(plan.scenario, search, stressing).catch((error: Error) => {
        signal?.throwIfAborted();
        return error.message;
      });
    }
  } catch (error) {
    await writer.flush().catch(() => {});
    throw error;
  }
  finished = true;
  const result = now();
  if (folder !== undefined) await writeBrief(folder, result);
  await writer.flush();
  onUpdate?.(result);
  return result;
}

/**
 * Says which design a market should choose, and how sure that is. Bad input is refused before any work starts. A part
 * that keeps failing is listed in `failures`, and the rest is kept. With a `folder` it writes review.json and brief.html
 * there, and goes on with the same review if one is there.
 */
export async function review(input: ReviewInput, options: ReviewOptions = {}): Promise<Review> {
  const plan = await planReview(parseSpec(input));
  return holdingFolder(options.folder, () => runPlan(plan, options));
}
