import { statSync } from "node:fs";
import { join } from "node:path";
import { FILES, type Manifest } from "../../runs/manifest.js";
import { openRun } from "../../runs/open.js";
import { Channel } from "../transport/channel.js";
import { findingNote } from "../notes.js";
import type { State, StatusMessage } from "../protocol.js";
import { dayMessage, runMessage } from "./run-messages.js";

/** When one of a run's files last changed, and its size. */
export function stampOf(dir: string, file: keyof typeof FILES): string {
  const info = statSync(join(dir, FILES[file]), { throwIfNoEntry: false });
  return `${info?.mtimeMs} ${info?.size}`;
}

export function storedState({ settings, cancelled }: Manifest, done: number): State {
  return done >= settings.days ? "finished" : cancelled ? "cancelled" : "unfinished";
}

/** The feed of a run that is on the disk, as far as it has come. */
export function runChannel(id: string, dir: string, failure?: Pick<StatusMessage, "state" | "error">): Channel {
  const { manifest, summaries, days, finished } = openRun(dir);
  const opening = { ...runMessage(id, manifest), finding: findingNote.read(dir) };
  const channel = new Channel(opening, { state: storedState(manifest, days) });
  for (const summary of summaries) channel.add(dayMessage(summary));
  channel.update(finished ? {} : { ...failure });
  return channel;
}

/** Adds the days that another process has stored since. */
export function catchUp(channel: Channel, dir: string): void {
  const { manifest, summaries, days } = openRun(dir);
  for (const summary of summaries.slice(channel.items.length)) channel.add(dayMessage(summary));
  channel.update({ state: storedState(manifest, days), error: undefined });
}
