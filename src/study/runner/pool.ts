import { availableParallelism, totalmem } from "node:os";
import { Piscina } from "piscina";
import { builtFile } from "../../base/built-file.js";
import type { Job, JobEnd } from "./job.js";
import type { Task, TaskProgress, ThreadInputs } from "./thread.js";

/** One for each core, as far as each can have a GiB of memory. */
export function defaultThreads(): number {
  const memory = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  return Math.max(1, Math.min(availableParallelism(), Math.floor(memory / 2 ** 30)));
}

/** Threads that do jobs. A solve blocks its thread, so none runs beside timers, sockets or locks. */
export class JobPool {
  private readonly pool: Piscina<Task, string | null>;
  private readonly listeners = new Map<number, (share: number) => void>();
  private tasks = 0;

  constructor(threads: number) {
    this.pool = new Piscina({
      filename: builtFile("src/study/runner/thread.js"),
      minThreads: threads,
      maxThreads: threads,
      atomics: "disabled",
      execArgv: [],
    });
    this.pool.on(
      "message",
      (message: TaskProgress | null) => message && this.listeners.get(message.task)?.(message.share),
    );
    // A thread that dies between jobs is replaced, and no job is the worse for it.
    this.pool.on("error", () => {});
  }

  /** One attempt. A thread that dies is a failure of its job. */
  async attempt(
    job: Job,
    inputsHash: string,
    inputs: ThreadInputs,
    onProgress: (share: number) => void,
  ): Promise<JobEnd> {
    const task = { id: this.tasks++, job, inputsHash };
    this.listeners.set(task.id, onProgress);
    try {
      return JSON.parse((await this.pool.run(task)) ?? (await this.pool.run({ ...task, inputs }))!) as JobEnd;
    } catch (error) {
      return { failure: { message: `its thread stopped: ${(error as Error).message}`, badInput: false } };
    } finally {
      this.listeners.delete(task.id);
    }
  }

  /** Stops the threads, even in the middle of a solve. */
  close(): Promise<void> {
    return this.pool.destroy();
  }
}
