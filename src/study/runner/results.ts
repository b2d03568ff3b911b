// Finished jobs on disk, one file each, named by a hash of the job, its inputs and our version.
import { randomUUID } from "node:crypto";
import { mkdir, readFile, rename, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";

const FORMAT = { format: "uplift-job", version: 1 };

/** A reader sees the old file or the new one, never a part, even if the writer is killed. */
export async function writeWhole(file: string, text: string): Promise<void> {
  await mkdir(dirname(file), { recursive: true });
  const partial = `${file}.${randomUUID()}.partial`;
  await writeFile(partial, text);
  await rename(partial, file);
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
