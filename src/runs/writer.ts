import { appendFileSync, mkdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { crc32 } from "node:zlib";
import { InputError } from "../base/input-error.js";
import type { Scenario } from "../scenario/scenario.js";
import type { RunSettings } from "../scenario/settings.js";
import type { DayResult } from "../simulation/events.js";
import { indexLine } from "./day-index.js";
import { beginRun, checkFolder, resumeRun, type Permission, type Ready } from "./folder.js";
import { lockRun } from "./lock.js";
import { FILES, isStoredRun } from "./manifest.js";
import { encodeDay } from "./stored-day.js";
import { summarise } from "./summary.js";

export interface RunWriter extends Ready {
  /** Returns once the day is on the disk. */
  append(day: DayResult): void;
  /** Releases the lock. It may be called twice. */
  close(): void;
}

const NO_ROOM: Readonly<Record<string, string>> = {
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "a file has reached the largest size allowed",
};

const BAD_FOLDER: Readonly<Record<string, string>> = {
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EROFS: "the disk is read-only",
  ENOTDIR: "part of its path is a file",
  ENAMETOOLONG: "its name is too long",
  ENOENT: "the folder is missing and cannot be made",
};

/** Does the work, and puts the file system's refusals in plain words. */
function storing<Result>(dir: string, what: string, work: () => Result): Result {
  try {
    return work();
  } catch (cause) {
    const code = (cause as NodeJS.ErrnoException).code ?? "";
    if (code in NO_ROOM) {
      const remedy = "The days stored so far are whole. Make room, then go on with --resume.";
      throw new Error(`${dir}: cannot store ${what}: ${NO_ROOM[code]}. ${remedy}`, { cause });
    }
    if (!(code in BAD_FOLDER)) throw cause;
    const remedy = "Give --out a folder that you can write to.";
    throw new InputError({ file: dir, message: `cannot store ${what}: ${BAD_FOLDER[code]}`, remedy });
  }
}

function appendDay(dir: string, { manifest }: Ready, day: DayResult): void {
  const file = join(dir, FILES.days);
  const line = Buffer.from(`${encodeDay(day, manifest)}\n`);
  const entry = { offset: statSync(file).size, bytes: line.length, crc32: crc32(line), summary: summarise(day) };
  appendFileSync(file, line, { flush: true });
  appendFileSync(join(dir, FILES.summaries), indexLine(entry), { flush: true });
}

/** Locks the folder, and begins or resumes its run. */
export function openWriter(dir: string, scenario: Scenario, settings: RunSettings, may: Permission = {}): RunWriter {
  return storing(dir, "the run", () => {
    checkFolder(dir, may);
    mkdirSync(dir, { recursive: true });
    const close = lockRun(dir);
    try {
      // Again, as another writer may have come and gone since.
      checkFolder(dir, may);
      const ready = (may.resume && isStoredRun(dir) ? resumeRun : beginRun)(dir, scenario, settings);
      return { ...ready, append: (day) => storing(dir, `day ${day.day}`, () => appendDay(dir, ready, day)), close };
    } catch (error) {
      close();
      throw error;
    }
  });
}
