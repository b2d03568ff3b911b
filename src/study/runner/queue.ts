// The study's end of the queue. It reads finished jobs from Redis, not from events, so a broken connection loses none.
import { randomUUID } from "node:crypto";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { Queue, type JobType } from "bullmq";
import type { Redis } from "ioredis";
import { InputError } from "../../base/input-error.js";
import { buildName } from "./build.js";
import { ATTEMPTS, type Batch, type JobEnd } from "./job.js";
import { TRAVELLING_IMPORTS, unpackModules } from "./modules.js";
import { startWorker } from "./queue-worker.js";
import { connectRedis, DROPPED, inputsKey, queueName, type QueuedJob } from "./redis.js";
import { checkServer } from "./redis-server.js";
import { redisAddress } from "./redis-url.js";

interface QueueOptions {
  /** This many threads of the study's own join the workers. */
  readonly threads?: number;
  readonly signal?: AbortSignal;
  readonly onNotice?: (message: string) => void;
}

const POLL_MS = 50;
/** Jobs in Redis at one time. */
const WINDOW = 1000;
/** How long the inputs outlive a study that was killed. */
const LEASE_SECONDS = 60;
/** A study gives up when Redis has been gone for this long. */
const OUTAGE_SECONDS = 15;
/** Results that nobody collects are removed after a day. */
const KEEP = { age: 86_400 };

const STATES: JobType[] = ["waiting", "active", "delayed", "completed", "failed"];

/** Refuses a module that would not load on a worker, before any job is sent. */
async function checkModulesTravel(modules: Readonly<Record<string, string>>): Promise<void> {
  const folder = await mkdtemp(join(tmpdir(), "uplift-modules-"));
  try {
    for (const [file, copy] of Object.entries(await unpackModules(modules, folder))) {
      await import(pathToFileURL(copy).href).catch((error: Error) => {
        throw new InputError({
          file,
          message: `does not load by itself, as it must on a worker: ${error.message.replaceAll(copy, file).replaceAll(folder, ".")}`,
          remedy: `Bundle it into one file that imports only Node's own modules, ${TRAVELLING_IMPORTS.join(" and ")}.`,
        });
      });
    }
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

/** Rejects once Redis has been silent for too long, or the signal is aborted. */
async function watch(redis: Redis, url: string, signal: AbortSignal): Promise<never> {
  for (let silent = 0; silent < OUTAGE_SECONDS; silent++) {
    redis.ping().then(
      () => (silent = 0),
      () => {},
    );
    await sleep(1000, undefined, { signal });
  }
  throw new Error(`Lost Redis at ${redisAddress(url)}: it has not answered for ${OUTAGE_SECONDS} seconds.`);
}

/** One batch's jobs in the queue. */
class QueuedBatch {
  private readonly study = randomUUID();
  /** The index of each job that is in Redis, by its id there. */
  private readonly sent = new Map<string, number>();
  private readonly unsent: number[];
  private ids = 0;

  constructor(
    private readonly batch: Batch,
    private readonly redis: Redis,
    private readonly queue: Queue<QueuedJob, JobEnd | typeof DROPPED>,
  ) {
    this.unsent = [...batch.jobs.keys()];
  }

  get finished(): boolean {
    return this.sent.size + this.unsent.length === 0;
  }

  /** Keeps the inputs in Redis. */
  async renew(): Promise<void> {
    if (await this.redis.expire(inputsKey(this.study), LEASE_SECONDS)) return;
    await this.redis.set(inputsKey(this.study), JSON.stringify(this.batch.inputs), "EX", LEASE_SECONDS);
  }

  /** Sends again the jobs that Redis no longer lists, as after a restart or where someone deleted keys. */
  async recover(): Promise<void> {
    const listed = new Set(await this.queue.getRanges(STATES, 0, -1));
    for (const [id, index] of this.sent) {
      if (listed.has(id)) continue;
      this.sent.delete(id);
      this.unsent.push(index);
    }
  }

  async send(): Promise<void> {
    const { jobs, inputsHash } = this.batch;
    const entries = this.unsent.splice(0, WINDOW - this.sent.size).map((index) => {
      const jobId = `${this.study}-${++this.ids}`;
      this.sent.set(jobId, index);
      const opts = { jobId, attempts: ATTEMPTS, removeOnComplete: KEEP, removeOnFail: KEEP };
      return { name: jobs[index].kind, data: { study: this.study, inputsHash, job: jobs[index] }, opts };
    });
    if (entries.length > 0) await this.queue.addBulk(entries);
  }

  async collect(): Promise<void> {
    const ids = (await this.queue.getRanges(["completed", "failed"], 0, -1, true)).filter((id) => this.sent.has(id));
    const entries = await Promise.all(ids.map((id) => this.queue.getJob(id)));
    for (const [k, entry] of entries.entries()) {
      const index = this.sent.get(ids[k])!;
      this.sent.delete(ids[k]);
      if (!entry || entry.returnvalue === DROPPED) this.unsent.push(index);
      else {
        const message = entry.failedReason?.replace(
          /^job stalled.*/,
          `its worker died on each of ${ATTEMPTS} attempts`,
        );
        await this.batch.end(index, entry.returnvalue ?? { failure: { message, badInput: false } });
      }
    }
    await Promise.all(ids.map((id) => this.queue.remove(id)));
  }

  async showProgress(): Promise<void> {
    for (const entry of await this.queue.getActive()) {
      const index = this.sent.get(entry?.id ?? "");
      if (index !== undefined) this.batch.progress(index, Number(entry.progress));
    }
  }

  async withdraw(): Promise<void> {
    await this.redis.del(inputsKey(this.study));
    await Promise.all([...this.sent.keys()].map((id) => this.queue.remove(id)));
  }
}

/** Has the queue's workers do the jobs, and waits for as long as it takes one to come. */
export async function runOnQueue(batch: Batch, url: string, options: QueueOptions): Promise<void> {
  const { threads, signal, onNotice } = options;
  await checkModulesTravel(batch.inputs.modules ?? {});
  const redis = await connectRedis(url);
  const queue = new Queue<QueuedJob, JobEnd | typeof DROPPED>(queueName(), { connection: redis });
  queue.on("error", () => {});
  const queued = new QueuedBatch(batch, redis, queue);
  const over = new AbortController();
  const stop = (): void => over.abort();
  signal?.addEventListener("abort", stop);
  const own = threads ? startWorker(url, { threads, onNotice }) : undefined;

  const poll = async (): Promise<void> => {
    await own;
    let told = false;
    for (let round = 0; !queued.finished && !over.signal.aborted && !signal?.aborted; round++) {
      if (round % 20 === 0) await Promise.all([queued.renew(), queued.showProgress()]);
      if (round % 40 === 39) {
        await checkServer(redis, redisAddress(url));
        await queued.recover();
        const alone = (await queue.getWorkersCount().catch(() => 1)) === 0;
        const start = `uplift worker --redis ${redisAddress(url)}`;
        if (alone && !told) onNotice?.(`Waiting for a worker of build ${buildName()}. Start one with: ${start}`);
        told = alone;
      }
      await queued.send();
      await sleep(POLL_MS);
      await queued.collect();
    }
  };
  try {
    await Promise.race([poll(), watch(redis, url, over.signal)]);
  } catch (error) {
    if (!signal?.aborted) throw error;
  } finally {
    stop();
    signal?.removeEventListener("abort", stop);
    const tidy = async (): Promise<void> => {
      await Promise.all([queued.withdraw(), own?.then((worker) => worker.close())]);
      await queue.close();
    };
    await Promise.race([tidy().catch(() => {}), sleep(2000, undefined, { ref: false })]);
    redis.disconnect();
  }
}
