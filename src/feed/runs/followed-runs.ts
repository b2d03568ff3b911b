import type { StatusMessage } from "../protocol.js";
import type { Channel } from "../transport/channel.js";
import { catchUp, runChannel, stampOf } from "./run-channel.js";

interface Followed {
  readonly dir: string;
  readonly channel: Channel;
  readonly manifest: string;
  summaries: string;
}

const LOOK_AGAIN_MS = 1000;

const stampsOf = (dir: string): Pick<Followed, "manifest" | "summaries"> => ({
  manifest: stampOf(dir, "manifest"),
  summaries: stampOf(dir, "summaries"),
});

/** The stored runs that someone watches, which another process may be writing. Only these stay in memory. */
export class FollowedRuns {
  private readonly runs = new Map<string, Followed>();
  private readonly timer = setInterval(() => this.lookAgain(), LOOK_AGAIN_MS).unref();

  channel(id: string, dir: string, failure?: Pick<StatusMessage, "state" | "error">): Channel {
    this.refresh(id);
    if (!this.runs.has(id)) this.runs.set(id, { dir, ...stampsOf(dir), channel: runChannel(id, dir, failure) });
    return this.runs.get(id)!.channel;
  }

  /** Takes over the channel of a run whose thread has ended, since a command may go on with it. */
  adopt(id: string, dir: string, channel: Channel): void {
    this.runs.set(id, { dir, channel, ...stampsOf(dir) });
  }

  /** Its clients connect again, and find whatever now has this id. */
  forget(id: string): void {
    this.runs.get(id)?.channel.retire();
    this.runs.delete(id);
  }

  close(): void {
    clearInterval(this.timer);
  }

  private lookAgain(): void {
    for (const [id, { channel }] of this.runs) {
      if (channel.clients > 0) this.refresh(id);
      else this.runs.delete(id);
    }
  }

  /** If the run was replaced or harmed, its clients must connect again. */
  private refresh(id: string): void {
    const run = this.runs.get(id);
    if (!run) return;
    try {
      const { manifest, summaries } = stampsOf(run.dir);
      if (manifest !== run.manifest) return this.forget(id);
      if (summaries !== run.summaries) catchUp(run.channel, run.dir);
      run.summaries = summaries;
    } catch {
      this.forget(id);
    }
  }
}
