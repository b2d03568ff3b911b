import { existsSync, statSync } from "node:fs";
import type { Command } from "commander";
import { InputError } from "../base/input-error.js";
import { listFolder } from "../scenario/paths.js";
import { REDIS_VARIABLE, redisConnection } from "../study/runner/redis-url.js";
import type { JobsProgress, RunnerOptions } from "../study/runner/run-jobs.js";
import { wholeFlag } from "./flags.js";
import { Interrupted, onInterrupt } from "./interrupt.js";
import { note } from "./print.js";
import { progress } from "./progress.js";

export interface RunnerFlags {
  readonly workers?: number;
  /** True where the flag has no value. */
  readonly redis?: string | true;
  readonly out?: string;
  readonly resume?: boolean;
}

export const threadsFlag = wholeFlag(1, 256);

/** The flags of every command that runs jobs. Read them with `withRunner`. */
export function addRunnerFlags(command: Command): Command {
  return command
    .option("--workers <n>", "threads on this machine (default: one for each core; with --redis, none)", threadsFlag)
    .option("--redis [url]", `send the jobs to \`uplift worker\` processes through this Redis, or $${REDIS_VARIABLE}'s`)
    .option("--out <folder>", "keep the results and the report in this folder")
    .option("--resume", "go on with the study in --out, without redoing its finished jobs");
}

/** The flag's URL, or the environment's where it gives none. */
export function redisUrlFrom(flag: string | true | undefined): string {
  const url = typeof flag === "string" ? flag : process.env[REDIS_VARIABLE];
  if (!url) {
    const remedy = `Give one, such as redis://127.0.0.1:6379, or put it in the environment variable ${REDIS_VARIABLE}.`;
    throw new InputError({ place: "--redis", message: "no URL is given", remedy });
  }
  redisConnection(url);
  return url;
}

function checkFolder({ out, resume }: RunnerFlags): void {
  const refuse = (place: string, message: string, remedy: string): never => {
    throw new InputError({ place, message, remedy });
  };
  if (out === undefined) return resume ? refuse("--resume", "there is no folder to resume", "Add --out.") : undefined;
  if (out === "" || (existsSync(out) && !statSync(out).isDirectory()))
    refuse("--out", `"${out}" is not a folder`, "Name a new or empty folder.");
  if (!resume && listFolder(out).length > 0)
    refuse("--out", `"${out}" is not empty`, "Add --resume to go on with the study in it, or name another folder.");
}

function progressText({ total, finished, failed, resumed, share }: JobsProgress): string {
  const asides = [resumed > 0 && `${resumed} resumed`, failed > 0 && `${failed} failed`].filter(Boolean);
  return [`${Math.floor(100 * share)}%: ${finished} of ${total} jobs`, ...asides].join(", ");
}

/** Judges by the pace since the last resumed job, or since the work last began again from a lower share. */
export function timeLeftText(now: () => number = () => performance.now()): (jobs: JobsProgress) => string {
  let from = { ms: now(), share: 0, resumed: 0 };
  let latest = 0;
  return ({ share, resumed }) => {
    if (resumed > from.resumed || share < latest - 0.25) from = { ms: now(), share, resumed };
    latest = share;
    const [seconds, done] = [(now() - from.ms) / 1000, share - from.share];
    if (seconds < 5 || done < 0.02 || share >= 1) return "";
    const left = (seconds * (1 - share)) / done;
    return `, about ${left < 90 ? `${5 * Math.ceil(left / 5)} s` : `${Math.round(left / 60)} min`} left`;
  };
}

/** Gives `work` the runner that the flags ask for, with a progress line, and stops it cleanly on Ctrl-C. */
export async function withRunner<Result>(
  flags: RunnerFlags,
  work: (options: RunnerOptions) => Promise<Result>,
): Promise<Result> {
  checkFolder(flags);
  const redisUrl = flags.redis === undefined ? undefined : redisUrlFrom(flags.redis);
  const line = progress();
  const interrupted = new AbortController();
  const kept = flags.out === undefined ? "Without --out, nothing is kept." : "Add --resume to go on from here.";
  const release = onInterrupt((signal) => interrupted.abort(new Interrupted(signal, `Interrupted. ${kept}`)));
  const timeLeft = timeLeftText();
  try {
    return await work({
      threads: flags.workers,
      redisUrl,
      folder: flags.out,
      signal: interrupted.signal,
      onProgress: (jobs) => line.show(progressText(jobs) + timeLeft(jobs)),
      onNotice(message) {
        line.done();
        note(message);
      },
    });
  } catch (error) {
    // With Redis gone, the queue's own timers would keep the process alive.
    if (flags.redis !== undefined) setTimeout(() => process.exit(), 2000).unref();
    throw error;
  } finally {
    release();
    line.done();
  }
}
