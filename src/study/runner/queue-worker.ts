import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Worker, type Job as QueueEntry } from "bullmq";
import { ATTEMPTS, type Job, type JobEnd, type JobInputs } from "./job.js";
import { unpackModules } from "./modules.js";
import { JobPool } from "./pool.js";
import { connectRedis, DROPPED, inputsKey, queueName, type QueuedJob } from "./redis.js";
import type { ThreadInputs } from "./thread.js";

interface WorkerOptions {
  readonly threads: number;
  /** A worker that is silent for this long is taken for dead, and its jobs run again. */
  readonly lockSeconds?: number;
  readonly onJob?: (id: string, job: Job, end?: JobEnd) => void;
  readonly onNotice?: (message: string) => void;
}

interface QueueWorker {
  /** Stops at once. Jobs in hand go to other workers when their locks run out. */
  close(): Promise<void>;
  /** Takes no more jobs, and finishes those in hand, unless Redis is not there to take their results. */
  drain(): Promise<void>;
}

export const LOCK_SECONDS = 10;

/** The inputs of this many studies are kept in memory. */
const STUDIES_HELD = 3;

/** Does jobs from the queue until it is closed. It runs whatever modules they carry. */
export async function startWorker(url: string, options: WorkerOptions): Promise<QueueWorker> {
  const { threads, lockSeconds = LOCK_SECONDS, onJob, onNotice } = options;
  const redis = await connectRedis(url);
  const scratch = await mkdtemp(join(tmpdir(), "uplift-worker-"));
  const pool = new JobPool(threads);
  const held = new Map<string, ThreadInputs>();
  let closing: Promise<void> | undefined;

  const inputsOf = async ({ study, inputsHash }: QueuedJob): Promise<ThreadInputs | undefined> => {
    if (held.has(inputsHash)) return (await redis.exists(inputsKey(study))) ? held.get(inputsHash) : undefined;
    const text = await redis.get(inputsKey(study));
    if (text === null) return undefined;
    const { scenarios, modules = {} } = JSON.parse(text) as JobInputs;
    const any = Object.keys(modules).length > 0;
    const inputs = {
      scenarios,
      modulePaths: any ? await unpackModules(modules, await mkdtemp(join(scratch, "m"))) : {},
    };
    held.set(inputsHash, inputs);
    if (held.size > STUDIES_HELD) held.delete([...held.keys()][0]);
    return inputs;
  };
  const work = async (entry: QueueEntry<QueuedJob>): Promise<JobEnd | typeof DROPPED> => {
    const { job, inputsHash } = entry.data;
    const inputs = await inputsOf(entry.data);
    if (!inputs) return DROPPED;
    onJob?.(entry.id!, job);
    const end = await pool.attempt(
      job,
      inputsHash,
      inputs,
      (share) => void entry.updateProgress(share).catch(() => {}),
    );
    // Being closed is no fault of the job's: leave it for another worker.
    if (closing) return new Promise(() => {});
    onJob?.(entry.id!, job, end);
    if (end.failure && !end.failure.badInput) throw new Error(end.failure.message);
    return end;
  };
  const worker = new Worker<QueuedJob>(queueName(), work, {
    connection: redis,
    concurrency: threads,
    lockDuration: 1000 * lockSeconds,
    stalledInterval: 250 * lockSeconds,
    maxStalledCount: ATTEMPTS - 1,
  });
  let lost = false;
  redis.on("reconnecting", () => {
    if (!lost) onNotice?.("Lost the connection to Redis. Trying again until it is back.");
    lost = true;
  });
  redis.on("ready", () => {
    if (lost) onNotice?.("Redis is back.");
    lost = false;
  });
  worker.on("error", (error) => {
    if (redis.status === "ready" && !closing) onNotice?.(error.message);
  });
  await worker.waitUntilReady();
  const shut = async (): Promise<void> => {
    await Promise.all([
      // With Redis gone, a polite close would wait for it to come back.
      Promise.race([worker.close(true), sleep(1000, undefined, { ref: false })]).finally(() => redis.disconnect()),
      pool.close().then(() => rm(scratch, { recursive: true, force: true })),
    ]);
  };
  const drain = (): Promise<void> =>
    new Promise((resolve, reject) => {
      if (lost) return resolve();
      redis.once("reconnecting", () => resolve());
      worker.pause().then(resolve, reject);
    });
  return { close: () => (closing ??= shut()), drain };
}
