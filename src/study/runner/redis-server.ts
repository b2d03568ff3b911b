// What a Redis server must be, for the queue neither to lose jobs nor to hang.
import type { Redis } from "ioredis";
import { InputError, type Problem } from "../../base/input-error.js";

/** The oldest that has every command of the queue. */
const OLDEST_MAJOR_VERSION = 5;

/** From the answer to INFO. A server that leaves a field out gets the benefit of the doubt. */
export function serverProblems(info: string, address: string): Problem[] {
  const field = (name: string): string | undefined => new RegExp(`^${name}:(\\S+)`, "m").exec(info)?.[1];
  const [version, policy] = [field("redis_version"), field("maxmemory_policy") ?? "noeviction"];
  const faults = [
    version !== undefined &&
      parseInt(version) < OLDEST_MAJOR_VERSION && [
        `has version ${version}, which is too old`,
        `Use version ${OLDEST_MAJOR_VERSION} or later.`,
      ],
    policy !== "noeviction" && [
      `may evict keys, and so lose jobs: its maxmemory-policy is ${policy}`,
      "Set that to noeviction, or use another server.",
    ],
    field("role") === "slave" && ["is a replica, which cannot hold the queue", "Name its primary."],
    field("cluster_enabled") === "1" && ["is part of a cluster, which is not supported", "Use a single server."],
  ];
  return faults
    .filter((fault) => fault !== false)
    .map(([fault, remedy]) => ({ place: "--redis", message: `Redis at ${address} ${fault}`, remedy }));
}

export async function checkServer(redis: Redis, address: string): Promise<void> {
  const problems = serverProblems(await redis.info(), address);
  if (problems.length > 0) throw new InputError(problems);
}
