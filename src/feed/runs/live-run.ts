import { runOnThread, type RunEnding, type RunJob, type RunReport, type RunThread } from "../../runs/run-thread.js";
import type { Channel } from "../transport/channel.js";
import { findingNote } from "../notes.js";
import type { Control, ReplayedFinding } from "../protocol.js";
import { runChannel } from "./run-channel.js";
import { dayMessage } from "./run-messages.js";

export interface LiveOptions {
  readonly finding?: ReplayedFinding;
  readonly onReport?: (report: RunReport) => void;
}

/** A run on a thread of its own, told on a channel. */
export class LiveRun {
  /** Fails if the run cannot begin, as with bad input. */
  readonly started: Promise<Channel>;
  /** Comes once the thread is gone and the folder is free. It never fails. */
  readonly ended: Promise<RunEnding>;
  private readonly thread: RunThread;
  private channel?: Channel;

  constructor(id: string, job: RunJob & { readonly out: string }, { finding, onReport }: LiveOptions) {
    let begun!: (channel: Channel) => void;
    this.thread = runOnThread(job, (report) => {
      if (report.type === "start") {
        if (finding) findingNote.write(job.out, finding);
        this.channel = runChannel(id, job.out);
        this.channel.update({ state: job.paused ? "paused" : "running", paceMs: job.paceMs ?? 0 });
        begun(this.channel);
      } else if (this.channel) tell(this.channel, report);
      onReport?.(report);
    });
    this.ended = this.thread.ended.then((ending) => {
      const state = ending.state === "stopped" ? "unfinished" : ending.state;
      this.channel?.update({ state, error: "error" in ending ? ending.error.message : undefined });
      return ending;
    });
    this.started = new Promise((resolve, reject) => {
      begun = resolve;
      void this.ended.then((ending) => reject("error" in ending ? ending.error : new Error("The run was stopped.")));
    });
  }

  control(control: Control): void {
    this.thread.control(control);
    if (control.action === "pace") this.channel?.update({ paceMs: control.paceMs });
  }

  /** Ends the thread now. The days that are stored stay whole. */
  stop(): Promise<RunEnding> {
    this.thread.stop();
    return this.ended;
  }
}

function tell(channel: Channel, report: RunReport): void {
  if (report.type === "stage") {
    channel.progress({ stage: { day: report.day, name: report.stage, producers: report.producers } });
  } else if (report.type === "rest") {
    const state = report.resting ? "paused" : "running";
    if (state !== channel.status.state) channel.update({ state });
  } else if (report.type === "day" && report.summary.day > channel.items.length) {
    // Its first days may have been read from the disk already.
    channel.add(dayMessage(report.summary));
  }
}
