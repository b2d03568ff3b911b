import { closeSync, openSync, readFileSync, readSync } from "node:fs";
import { join } from "node:path";
import { crc32 } from "node:zlib";
import { sha256 } from "../base/hash.js";
import { InputError } from "../base/input-error.js";
import type { Scenario } from "../scenario/scenario.js";
import type { RunSettings } from "../scenario/settings.js";
import type { DayResult } from "../simulation/events.js";
import { fromFile, readIndex, type IndexEntry } from "./day-index.js";
import { damaged, FILES, readManifest, type Manifest } from "./manifest.js";
import { decodeDay } from "./stored-day.js";
import type { DaySummary } from "./summary.js";

/** A run as it stood when it was opened. It holds no file open; open it again to see days that came later. */
export interface StoredRun {
  readonly dir: string;
  readonly manifest: Manifest;
  /** Read on first use, as it can be large. The manifest has its name and its units. */
  readonly scenario: Scenario;
  readonly settings: RunSettings;
  /** The whole days that are stored, and whether that is all of `settings.days`. */
  readonly days: number;
  readonly finished: boolean;
  readonly summaries: readonly DaySummary[];
  /** Any stored day, counted from 1, as the run emitted it. Bus prices and flows are rebuilt, to within 1e-8. */
  readDay(day: number): DayResult;
}

/** A day's line, unless it is not what was written. */
export function readDayLine(dir: string, entry: IndexEntry): string | undefined {
  const line = Buffer.alloc(entry.bytes);
  const fd = fromFile(dir, FILES.days, (file) => openSync(file, "r"));
  try {
    readSync(fd, line, 0, entry.bytes, entry.offset);
  } finally {
    closeSync(fd);
  }
  return crc32(line) === entry.crc32 ? line.toString() : undefined;
}

export function damagedDay(dir: string, day: number): InputError {
  return damaged(join(dir, FILES.days), `day ${day} has changed since it was written`);
}

export function readScenario(dir: string, manifest: Manifest): Scenario {
  const bytes = fromFile(dir, FILES.scenario, (file) => readFileSync(file));
  if (sha256(bytes) !== manifest.scenarioSha256)
    throw damaged(join(dir, FILES.scenario), "this file has changed since it was written");
  const scenario = JSON.parse(bytes.toString());
  delete scenario.format;
  delete scenario.version;
  return scenario as Scenario;
}

/** Reads the manifest and the summaries alone. It is safe while another thread or process writes the run. */
export function openRun(dir: string): StoredRun {
  const manifest = readManifest(dir);
  const index = readIndex(dir);
  let scenario: Scenario | undefined;
  return {
    dir,
    manifest,
    get scenario() {
      return (scenario ??= readScenario(dir, manifest));
    },
    settings: manifest.settings,
    days: index.length,
    finished: index.length >= manifest.settings.days,
    summaries: index.map(({ summary }) => summary),
    readDay(day) {
      const entry = index[day - 1];
      if (!entry) {
        const remedy = index.length > 0 ? `Choose a day from 1 to ${index.length}.` : "It has no whole day yet.";
        throw new InputError({ file: dir, message: `the run has no day ${day}`, remedy });
      }
      const line = readDayLine(dir, entry);
      if (!line) throw damagedDay(dir, day);
      return decodeDay(line, manifest);
    },
  };
}
