import { statSync } from "node:fs";
import { join } from "node:path";
import { FILES } from "../runs/manifest.js";
import { openRun } from "../runs/open.js";
import { Channel } from "./channel.js";
import type { StatusMessage } from "./protocol.js";
import { dayMessage, runMessage } from "./run-messages.js";

/** When one of a run's files last changed, and its size. */
export function stampOf(dir: string, file: keyof typeof FILES): string {
  const info = statSync(join(dir, FILES[file]), { throwIfNoEntry: false });
  return `${info?.mtimeMs} ${info?.size}`;
}

/** The feed of a run that is on the disk, as far as it has come. */
export function runChannel(id: string, dir: string, status?: Pick<StatusMessage, "state" | "error">): Channel {
  const { manifest, summaries, finished } = openRun(dir);
  const channel = new Channel(runMessage(id, manifest), { state: finished ? "finished" : "unfinished" });
  for (const summary of summaries) channel.add(dayMessage(summary));
  channel.update(finished ? {} : { ...status });
  return channel;
}

/** Adds the days that another process has stored since. */
export function catchUp(channel: Channel, dir: string): void {
  const { summaries, finished } = openRun(dir);
  for (const summary of summaries.slice(channel.items.length)) channel.add(dayMessage(summary));
  channel.update({ state: finished ? "finished" : "unfinished", error: undefined });
}
