import type { Command } from "commander";
import { plural } from "../../base/plural.js";
import { buildName } from "../../study/runner/build.js";
import { defaultThreads } from "../../study/runner/pool.js";
import { LOCK_SECONDS, startWorker } from "../../study/runner/queue-worker.js";
import { REDIS_VARIABLE, redisAddress } from "../../study/runner/redis-url.js";
import { wholeFlag } from "../flags.js";
import { Interrupted, onInterrupt } from "../interrupt.js";
import { note } from "../print.js";
import { redisUrlFrom, threadsFlag } from "../runner-flags.js";

interface Flags {
  readonly redis?: string | true;
  readonly workers?: number;
  readonly lockSeconds: number;
}

function interrupted(): Promise<NodeJS.Signals> {
  return new Promise((resolve) => {
    const release = onInterrupt((signal) => {
      release();
      resolve(signal);
    });
  });
}

export function register(command: Command): void {
  command
    .description(
      "Do the jobs of `compare`, `stress` and `review` with --redis until interrupted. " +
        "A worker runs whatever code its queue holds, so use only a Redis that you trust.",
    )
    .option(
      "--redis [url]",
      `the Redis that holds the queue, such as redis://127.0.0.1:6379 (default: $${REDIS_VARIABLE})`,
    )
    .option("--workers <n>", "jobs at a time, each on its own thread (default: one for each core)", threadsFlag)
    .option("--lock-seconds <n>", "a dead worker's jobs run again after this long", wholeFlag(1, 3600), LOCK_SECONDS)
    .action(async ({ redis, workers: threads = defaultThreads(), lockSeconds }: Flags) => {
      const url = redisUrlFrom(redis);
      const worker = await startWorker(url, {
        threads,
        lockSeconds,
        onNotice: note,
        onJob: (id, { kind }, end) =>
          note(`${kind} job ${id} ${!end ? "started" : end.failure ? `failed: ${end.failure.message}` : "done"}`),
      });
      const first = interrupted();
      note(`Worker ${buildName()} is ready at ${redisAddress(url)}, with ${plural(threads, "thread")}.`);
      await first;
      note("Finishing the jobs in hand. Interrupt again to leave them to other workers.");
      const again = await Promise.race([worker.drain(), interrupted()]);
      // With Redis gone, closing the connections would wait for it to come back.
      setTimeout(() => process.exit(), 2000).unref();
      await worker.close();
      if (again) throw new Interrupted(again, "Stopped. The jobs in hand go to other workers.");
    });
}
