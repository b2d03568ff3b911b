// A solve blocks its thread, signal handlers included. So a stored run has a thread of its own, which Ctrl-C ends at once.
import { constants } from "node:os";
import { Worker } from "node:worker_threads";
import type { Permission } from "../runs/folder.js";
import { releaseThreadLock } from "../runs/lock.js";
import type { Scenario } from "../scenario/scenario.js";
import type { RunSettings } from "../scenario/settings.js";
import type { Carry } from "../simulation/events.js";

export interface RecordJob extends Permission {
  readonly scenario: Scenario;
  readonly settings: RunSettings;
  readonly out: string;
}

export type RecordMessage =
  | { readonly type: "start"; readonly firstDay: number }
  | { readonly type: "day"; readonly day: number; readonly warnings: readonly string[] }
  | { readonly type: "end"; readonly carry: Carry }
  | { readonly type: "error"; readonly name: string; readonly message: string; readonly stack?: string };

interface RecordWatcher {
  onStart(firstDay: number): void;
  onDay(day: number, warnings: readonly string[]): void;
}

/** The run's last carry or, if a signal stopped it, the exit code that shells give to that signal. */
type RecordOutcome = { readonly carry: Carry } | { readonly exitCode: number };

const SIGNALS = ["SIGINT", "SIGTERM"] as const;

export async function recordOnThread(job: RecordJob, watcher: RecordWatcher): Promise<RecordOutcome> {
  const worker = new Worker(new URL("./record-worker.js", import.meta.url), { workerData: job });
  const { threadId } = worker;
  let outcome: RecordOutcome | Error | undefined;
  const stop = (signal: (typeof SIGNALS)[number]): void => {
    outcome ??= { exitCode: 128 + constants.signals[signal] };
    void worker.terminate();
  };
  for (const signal of SIGNALS) process.on(signal, stop);
  worker.on("message", (message: RecordMessage) => {
    if (message.type === "start") watcher.onStart(message.firstDay);
    if (message.type === "day") watcher.onDay(message.day, message.warnings);
    if (message.type === "end") outcome = { carry: message.carry };
    if (message.type === "error") outcome = Object.assign(new Error(), message);
  });
  worker.on("error", (error) => (outcome ??= error));
  const code = await new Promise((resolve) => worker.once("exit", resolve));
  for (const signal of SIGNALS) process.off(signal, stop);
  releaseThreadLock(job.out, threadId);
  outcome ??= new Error(`The run's thread ended early, with code ${code}. The days stored so far are whole.`);
  if (outcome instanceof Error) throw outcome;
  return outcome;
}
