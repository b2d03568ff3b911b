// What comparisons and stress tests keep on disk alike. A finished job is one file, named by a hash of all it depends on.
import { randomUUID } from "node:crypto";
import { mkdir, readFile, rename, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { InputError } from "../../base/input-error.js";
import { listFolder } from "../../scenario/paths.js";

const FORMAT = { format: "uplift-job", version: 1 };

export const REPORT_FILE = "report.html";

/** A reader sees the old file or the new one, never a part, even if the writer is killed. */
export async function writeWhole(file: string, text: string): Promise<void> {
  await mkdir(dirname(file), { recursive: true });
  const partial = `${file}.${randomUUID()}.partial`;
  await writeFile(partial, text);
  await rename(partial, file);
}

/** Does `write` if the folder is new or empty, and says whether it was. */
export async function startFolder(folder: string, write: () => Promise<void>): Promise<boolean> {
  if (!listFolder(folder).every((name) => name.endsWith(".partial"))) return false;
  await write().catch((error: Error) => {
    throw new InputError({
      file: folder,
      message: `cannot be written: ${error.message}`,
      remedy: "Name another folder.",
    });
  });
  return true;
}

export function storeResult(folder: string, id: string, result: unknown): Promise<void> {
  return writeWhole(join(folder, "jobs", `${id}.json`), JSON.stringify({ ...FORMAT, id, result }));
}

/** Undefined where the job has no readable result, so that it is done again. */
export async function storedResult(folder: string, id: string): Promise<{ result: unknown } | undefined> {
  try {
    const stored = JSON.parse(await readFile(join(folder, "jobs", `${id}.json`), "utf8")) as Record<string, unknown>;
    return stored.version === FORMAT.version && stored.id === id ? { result: stored.result } : undefined;
  } catch {
    return undefined;
  }
}
