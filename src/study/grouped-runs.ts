// Runs that share a job, so as to share work.
import type { Job, JobInputs } from "./runner/job.js";
import { runJobs, type RunnerOptions } from "./runner/run-jobs.js";

/** Does one day's `work` for a run of a job. Among several runs, one that fails gives undefined, and the rest go on. */
export function attempt<Result>(day: number, alone: boolean, work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (!alone) return undefined;
    if (error instanceof Error) error.message = `day ${day}: ${error.message}`;
    throw error;
  }
}

export interface Grouped<Run, Result> {
  readonly groups: readonly (readonly Run[])[];
  /** The job's result has an entry for each run, which is null if that run failed. */
  jobOf(group: readonly Run[]): Job;
  /** Told of each run's result, or of the message with which it failed. */
  onEnd(run: Run, end: Result | string): void;
  /** Told once all the runs of a job have been. */
  onJob?(): void;
}

/** Does the runs in groups. One that fails there is done again alone, so that its fault is its own. */
export async function runGroups<Run, Result>(
  { groups: first, jobOf, onEnd, onJob }: Grouped<Run, Result>,
  inputs: JobInputs,
  options: RunnerOptions,
): Promise<void> {
  for (let groups = first; groups.length > 0;) {
    const failed: Run[][] = groups.map(() => []);
    await runJobs<Job, (Result | null)[]>(groups.map(jobOf), inputs, options, ({ index, result, failure }) => {
      groups[index].forEach((run, k, group) => {
        if (result?.[k]) onEnd(run, result[k]);
        else if (group.length > 1) failed[index].push(run);
        else onEnd(run, failure!.message);
      });
      onJob?.();
    });
    groups = failed.flat().map((run) => [run]);
  }
}
