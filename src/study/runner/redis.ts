// What the two ends of the queue agree on.
import { Redis } from "ioredis";
import { InputError } from "../../base/input-error.js";
import { buildName } from "./build.js";
import type { Job } from "./job.js";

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

/** The address without its password, for messages. */
export function redisAddress(url: string): string {
  const parsed = URL.canParse(url) ? new URL(url) : undefined;
  if (parsed?.hostname && /^rediss?:$/.test(parsed.protocol) && /^\/?\d*$/.test(parsed.pathname))
    return `${parsed.protocol}//${parsed.hostname}:${parsed.port || 6379}${parsed.pathname}`;
  throw new InputError({
    place: "--redis",
    message: "this is not the URL of a Redis server",
    remedy: "Write it as redis://[:PASSWORD@]HOST[:PORT][/DATABASE], or with rediss:// for TLS.",
  });
}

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

/** Fails within seconds if Redis does not answer. Once made, the connection mends itself and its commands wait. */
export async function connectRedis(url: string): Promise<Redis> {
  const address = redisAddress(url);
  let connected = false;
  const redis = new OwningRedis(url, {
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
        .then(() => redis.ping())
        .then(resolve, reject);
    });
  } catch (error) {
    redis.disconnect();
    const cause = (error as Error).message || (error as NodeJS.ErrnoException).code;
    throw new Error(
      `Cannot reach Redis at ${address} (${cause}). Check that redis-server is running there, and the URL given to --redis.`,
      { cause: error },
    );
  } finally {
    clearTimeout(timer);
  }
  connected = true;
  return redis;
}
