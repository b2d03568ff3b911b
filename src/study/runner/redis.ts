// What the two ends of the queue agree on.
import { Redis } from "ioredis";
import { isInputError } from "../../base/input-error.js";
import { buildName } from "./build.js";
import type { Job } from "./job.js";
import { checkServer } from "./redis-server.js";
import { redisAddress, redisConnection } from "./redis-url.js";

const CONNECT_MS = 4000;

/** Each build has its own queue, so that no study mixes two builds' numbers. */
export function queueName(): string {
  return `uplift-${buildName()}`;
}

/** Holds a study's inputs, as JSON. It expires unless the study renews it, and jobs without it are dropped. */
export function inputsKey(study: string): string {
  return `${queueName()}:inputs:${study}`;
}

export interface QueuedJob {
  readonly study: string;
  readonly inputsHash: string;
  readonly job: Job;
}

/** What a worker answers for a job whose inputs have expired. */
export const DROPPED = "dropped";

/** BullMQ copies a connection to wait on. It cannot close a copy while Redis is away, so the original does. */
class OwningRedis extends Redis {
  private readonly copies: Redis[] = [];

  override duplicate(...args: Parameters<Redis["duplicate"]>): Redis {
    const copy = super.duplicate(...args).on("error", () => {});
    this.copies.push(copy);
    return copy;
  }

  override disconnect(reconnect: boolean = false): void {
    if (!reconnect) for (const copy of this.copies) copy.disconnect();
    super.disconnect(reconnect);
  }
}

/** Fails within seconds if Redis does not answer, or is unfit. Once made, the connection mends itself and its commands wait. */
export async function connectRedis(url: string): Promise<Redis> {
  const address = redisAddress(url);
  let connected = false;
  const redis = new OwningRedis({
    ...redisConnection(url),
    lazyConnect: true,
    maxRetriesPerRequest: null,
    disconnectTimeout: 100,
    retryStrategy: (attempt) => (connected ? Math.min(200 * attempt, 2000) : null),
  });
  let timer: NodeJS.Timeout | undefined;
  try {
    await new Promise((resolve, reject) => {
      timer = setTimeout(() => reject(new Error(`no answer in ${CONNECT_MS / 1000} seconds`)), CONNECT_MS);
      redis.on("error", reject);
      redis
        .connect()
        .then(() => checkServer(redis, address))
        .then(resolve, reject);
    });
  } catch (error) {
    redis.disconnect();
    if (isInputError(error)) throw error;
    const cause = (error as Error).message || (error as NodeJS.ErrnoException).code;
    const remedy = /^(WRONGPASS|NOAUTH)/.test(cause ?? "")
      ? "Check the password. Where a % in it stands before two hexadecimal digits, write it as %25."
      : "Check that redis-server is running there, and the URL given to --redis.";
    throw new Error(`Cannot reach Redis at ${address} (${cause}). ${remedy}`, { cause: error });
  } finally {
    clearTimeout(timer);
  }
  connected = true;
  return redis;
}
