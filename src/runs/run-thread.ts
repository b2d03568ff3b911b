// A run on a thread of its own, for the command line and the server alike.
import { startThread } from "../base/thread.js";
import type { SettingsInput } from "../scenario/settings.js";
import type { Carry, RunEvent } from "../simulation/events.js";
import type { OwnerLesson } from "../simulation/lessons.js";
import { markCancelled, type Permission } from "./folder.js";
import { releaseThreadLock } from "./lock.js";
import type { RunControl } from "./pacer.js";
import type { SolveReport } from "./solve-reports.js";
import type { Source } from "./source.js";
import type { DaySummary } from "./summary.js";

export interface RunJob extends Permission {
  readonly source: Source;
  /** These override the source's own. */
  readonly settings: SettingsInput;
  /** Without a folder, nothing is kept. */
  readonly out?: string;
  readonly paused?: boolean;
  readonly paceMs?: number;
}

export type RunReport =
  | Extract<RunEvent, { type: "start" | "stage" }>
  | SolveReport
  | { readonly type: "rest"; readonly resting: boolean }
  | { readonly type: "day"; readonly summary: DaySummary };

/** A strategy's memory may hold what cannot cross to another thread, so only its lessons do. */
export interface RunTotals extends Omit<Carry, "memory" | "states" | "hint"> {
  readonly lessons: readonly OwnerLesson[];
}

/** A run is "cancelled" by that control, which its folder remembers, and "stopped" by `stop`. Both can be resumed. */
export type RunEnding =
  | { readonly state: "finished"; readonly totals: RunTotals }
  | { readonly state: "cancelled" | "stopped" }
  | { readonly state: "failed"; readonly error: Error };

export interface RunThread {
  /** Comes once the thread is gone and the folder is free. It never rejects. */
  readonly ended: Promise<RunEnding>;
  control(control: RunControl): void;
  /** Ends the thread now. The days that are stored stay whole. */
  stop(): void;
}

export const RUN_WORKER = "src/runs/run-worker.js";

/** A cancelled run that is still in a solve after this long has its thread ended. */
const CANCEL_GRACE_MS = 1500;

export function runOnThread(job: RunJob, onReport: (report: RunReport) => void): RunThread {
  let [started, cancelled] = [false, false];
  const thread = startThread<RunReport, RunTotals | undefined>(RUN_WORKER, job, (report) => {
    started ||= report.type === "start";
    onReport(report);
  });
  const ended = thread.ended.then((ending): RunEnding => {
    if (job.out !== undefined) releaseThreadLock(job.out, thread.id);
    if (ending.state === "failed") return ending;
    if (ending.state === "finished" && ending.result) return { state: "finished", totals: ending.result };
    if (cancelled && started && job.out !== undefined) markCancelled(job.out);
    return { state: cancelled ? "cancelled" : "stopped" };
  });
  return {
    ended: ended.catch((error: Error) => ({ state: "failed", error })),
    control(control) {
      thread.send(control);
      if (control.action !== "cancel") return;
      cancelled = true;
      setTimeout(thread.stop, CANCEL_GRACE_MS).unref();
    },
    stop: thread.stop,
  };
}
