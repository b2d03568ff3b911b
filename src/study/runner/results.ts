// The folder of a comparison, a stress test or a review: one writer at a time, and no file ever half written.
import { randomUUID } from "node:crypto";
import { mkdir, rename, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import { InputError, isInputError } from "../../base/input-error.js";
import { isLockFile, lockRun } from "../../runs/lock.js";
import { listFolder } from "../../scenario/paths.js";

export const REPORT_FILE = "report.html";

/** A reader sees the old file or the new one, never a part, even if the writer is killed or the power fails. */
export async function writeWhole(file: string, text: string): Promise<void> {
  await mkdir(dirname(file), { recursive: true });
  const partial = `${file}.${randomUUID()}.partial`;
  await writeFile(partial, text, { flush: true });
  await rename(partial, file);
}

async function lockFolder(folder: string): Promise<() => void> {
  try {
    await mkdir(folder, { recursive: true });
    return lockRun(folder);
  } catch (error) {
    if (isInputError(error)) throw error;
    const message = `cannot be written: ${(error as Error).message}`;
    throw new InputError({ file: folder, message, remedy: "Name another folder." });
  }
}

/** Does the work as the folder's only writer, and refuses a folder that has one. With no folder, it just does the work. */
export async function holdingFolder<Result>(folder: string | undefined, work: () => Promise<Result>): Promise<Result> {
  const release = folder === undefined ? undefined : await lockFolder(folder);
  try {
    return await work();
  } finally {
    release?.();
  }
}

/** Does `write` if the folder, which the caller holds, is empty, and says whether it was. */
export async function startFolder(folder: string, write: () => Promise<void>): Promise<boolean> {
  const empty = listFolder(folder).every((name) => name.endsWith(".partial") || isLockFile(name));
  if (empty) await write();
  return empty;
}
