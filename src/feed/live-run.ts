import { Worker } from "node:worker_threads";
import { InputError } from "../base/input-error.js";
import { releaseThreadLock } from "../runs/lock.js";
import { readManifest } from "../runs/manifest.js";
import type { Carry } from "../simulation/events.js";
import { builtFile } from "./built-file.js";
import { Channel } from "./channel.js";
import type { Control, DayMessage } from "./protocol.js";
import { runChannel } from "./run-channel.js";
import { runMessage } from "./run-messages.js";
import type { RunJob, RunReport } from "./run-worker.js";

type Ending =
  | { readonly state: "finished"; readonly carry: Carry }
  | { readonly state: "cancelled" }
  | { readonly state: "failed"; readonly error: Error };

/** A solve cannot be interrupted, so a cancelled run that is still in one after this long has its thread ended. */
const CANCEL_GRACE_MS = 1500;

/** A run on a thread of its own. */
export class LiveRun {
  /** Fails if the run cannot begin, as with bad input. */
  readonly started: Promise<Channel>;
  /** Comes once the thread is gone and the folder is free. It never fails. */
  readonly ended: Promise<Ending>;
  private readonly worker: Worker;
  private channel?: Channel;
  private ending?: Ending;

  constructor(id: string, job: RunJob, onDay?: (day: DayMessage) => void) {
    const worker = (this.worker = new Worker(builtFile("src/feed/run-worker.js"), { workerData: job }));
    const { threadId } = worker;
    const fail = (error: Error): void => void this.stop({ state: "failed", error });
    this.ended = new Promise((resolve) => {
      worker.on("error", fail).on("exit", (code) => {
        const ending = this.ending ?? { state: "failed", error: new Error(`The run's thread exited with ${code}.`) };
        if (this.channel || ending.state === "cancelled") releaseThreadLock(job.out, threadId);
        this.channel?.update({ state: ending.state, error: "error" in ending ? ending.error.message : undefined });
        resolve(ending);
      });
    });
    this.started = new Promise((resolve, reject) => {
      const hear = (report: RunReport): void => {
        if (report.type === "failed")
          fail(report.problems ? new InputError(report.problems) : new Error(report.message));
        else if (report.type === "end")
          void this.stop(report.cancelled ? { state: "cancelled" } : { state: "finished", carry: report.carry! });
        else if (report.type === "start") {
          const state = job.paused ? "paused" : "running";
          this.channel = job.resume
            ? runChannel(id, job.out)
            : new Channel(runMessage(id, readManifest(job.out)), { state });
          this.channel.update({ state, paceMs: job.paceMs ?? 0 });
          resolve(this.channel);
        } else if (report.type === "stage") this.channel!.progress({ stage: report.stage });
        else if (report.type === "rest") {
          const state = report.resting ? "paused" : "running";
          if (state !== this.channel!.status.state) this.channel!.update({ state });
        } else {
          // A resumed run's first new days may have been read from the disk with its old ones.
          if (report.day > this.channel!.items.length) this.channel!.add(report);
          onDay?.(report);
        }
      };
      worker.on("message", (report: RunReport) => {
        try {
          hear(report);
        } catch (error) {
          fail(error as Error);
        }
      });
      void this.ended.then((ending) => reject("error" in ending ? ending.error : new Error("The run was cancelled.")));
    });
  }

  control(control: Control): void {
    this.worker.postMessage(control);
    if (control.action === "pace") this.channel?.update({ paceMs: control.paceMs });
    if (control.action === "cancel") setTimeout(() => void this.stop(), CANCEL_GRACE_MS).unref();
  }

  /** Ends the thread now. The days that are stored stay whole. */
  stop(ending: Ending = { state: "cancelled" }): Promise<Ending> {
    this.ending ??= ending;
    void this.worker.terminate();
    return this.ended;
  }
}
