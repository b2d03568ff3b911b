import { jsonHash } from "../../base/hash.js";
import { plural } from "../../base/plural.js";
import { sum } from "../../market/schedule.js";
import { buildName } from "./build.js";
import type { Batch, Job, JobEnd, JobInputs } from "./job.js";
import { storedResult, storeResult } from "./job-store.js";
import { defaultThreads } from "./pool.js";
import { runOnThreads } from "./threads.js";

export interface JobsProgress {
  readonly total: number;
  /** Failed and resumed jobs count as finished. */
  readonly finished: number;
  readonly failed: number;
  readonly resumed: number;
  /** Of all the work, from 0 to 1, with running jobs counted in part. */
  readonly share: number;
}

export interface RunnerOptions {
  /** By default one for each core; with Redis, none, and any that are asked for join its workers. */
  readonly threads?: number;
  /** Sends the jobs to `uplift worker` processes through this Redis. */
  readonly redisUrl?: string;
  /** Each result is kept in its jobs/ folder, and a job whose result is already there is not done again. */
  readonly folder?: string;
  /** Stops the work at once. The promise then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: JobsProgress) => void;
  /** Something that the user should know, such as that no worker is listening. */
  readonly onNotice?: (message: string) => void;
}

export type JobOutcome<Kind extends Job, Result> = JobEnd<Result> & {
  readonly job: Kind;
  readonly index: number;
  /** It was read from the folder. */
  readonly resumed: boolean;
};

/**
 * Does every job once, tells `onOutcome` of each as it ends, and returns the outcomes in the jobs' order. A job that
 * keeps failing has a `failure`, and does not stop the others. With a `folder`, call it within `holdingFolder`.
 */
export async function runJobs<Kind extends Job, Result>(
  jobs: readonly Kind[],
  inputs: JobInputs,
  options: RunnerOptions = {},
  onOutcome?: (outcome: JobOutcome<Kind, Result>) => void,
): Promise<JobOutcome<Kind, Result>[]> {
  const { folder, signal } = options;
  const inputsHash = jsonHash([buildName(), inputs]);
  const idOf = (index: number): string => jsonHash([inputsHash, jobs[index]]).slice(0, 32);
  const outcomes = new Array<JobOutcome<Kind, Result>>(jobs.length);
  const counts = { total: jobs.length, finished: 0, failed: 0, resumed: 0 };
  const running = new Map<number, number>();
  const effortOf = (index: number): number => jobs[index].effort ?? 1;
  const whole = sum([...jobs.keys()].map(effortOf));
  let done = 0;
  const report = (): void =>
    options.onProgress?.({ ...counts, share: Math.min(1, (done + sum([...running.values()])) / whole) });
  const record = (index: number, end: JobEnd, resumed: boolean): void => {
    outcomes[index] = { ...(end as JobEnd<Result>), job: jobs[index], index, resumed };
    running.delete(index);
    done += effortOf(index);
    counts.finished++;
    counts.failed += Number(end.failure !== undefined);
    counts.resumed += Number(resumed);
    onOutcome?.(outcomes[index]);
    report();
  };

  const open: number[] = [];
  let damaged = 0;
  for (const index of jobs.keys()) {
    const stored = folder === undefined ? "missing" : await storedResult(folder, idOf(index));
    if (typeof stored === "object") record(index, stored, true);
    else open.push(index);
    damaged += Number(stored === "damaged");
  }
  if (damaged > 0)
    options.onNotice?.(`Doing ${plural(damaged, "job")} again: what ${folder} holds is damaged or edited.`);
  const batch: Batch = {
    jobs: open.map((index) => jobs[index]),
    inputs,
    inputsHash,
    async end(k, end) {
      if (folder !== undefined && !end.failure) await storeResult(folder, idOf(open[k]), end.result);
      record(open[k], end, false);
    },
    progress(k, share) {
      if (outcomes[open[k]]) return;
      running.set(open[k], share * effortOf(open[k]));
      report();
    },
  };
  signal?.throwIfAborted();
  if (open.length === 0) return outcomes;
  if (options.redisUrl === undefined) await runOnThreads(batch, options.threads ?? defaultThreads(), signal);
  else await (await import("./queue.js")).runOnQueue(batch, options.redisUrl, options);
  signal?.throwIfAborted();
  return outcomes;
}
