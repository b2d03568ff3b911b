import { ATTEMPTS, type Batch, type JobEnd } from "./job.js";
import { JobPool } from "./pool.js";

/** Does the jobs in order on this machine's threads. */
export async function runOnThreads(batch: Batch, threads: number, signal?: AbortSignal): Promise<void> {
  const { jobs, inputs, inputsHash } = batch;
  const lanes = Math.min(threads, jobs.length);
  const pool = new JobPool(lanes);
  let closing: Promise<void> | undefined;
  const close = (): Promise<void> => (closing ??= pool.close());
  signal?.addEventListener("abort", close);
  const finish = async (index: number): Promise<JobEnd> => {
    for (let attempt = 1; ; attempt++) {
      const end = await pool.attempt(jobs[index], inputsHash, inputs, (share) => batch.progress(index, share));
      if (!end.failure || end.failure.badInput || attempt === ATTEMPTS || closing) return end;
    }
  };
  let next = 0;
  const lane = async (): Promise<void> => {
    while (next < jobs.length && !closing && !signal?.aborted) {
      const index = next++;
      const end = await finish(index);
      if (!closing) await batch.end(index, end);
    }
  };
  try {
    await Promise.all(Array.from({ length: lanes }, lane));
  } finally {
    signal?.removeEventListener("abort", close);
    await close();
  }
}
