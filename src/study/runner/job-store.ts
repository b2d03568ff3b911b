// The finished jobs of every kind of study. Each is one file, named by a hash of all that it depends on.
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { jsonHash } from "../../base/hash.js";
import { writeWhole } from "./results.js";

const FORMAT = { format: "uplift-job", version: 2 };

const fileOf = (folder: string, id: string): string => join(folder, "jobs", `${id}.json`);

/** The checksum covers the id, so that one job's file cannot pass for another's. */
function jobText(id: string, result: unknown): string {
  return JSON.stringify({ ...FORMAT, id, sha256: jsonHash([id, result]), result });
}

export function storeResult(folder: string, id: string, result: unknown): Promise<void> {
  return writeWhole(fileOf(folder, id), jobText(id, result));
}

/** A result is believed only if its file is exactly as it was written. */
export async function storedResult(folder: string, id: string): Promise<{ result: unknown } | "missing" | "damaged"> {
  try {
    const text = await readFile(fileOf(folder, id), "utf8");
    const { result } = JSON.parse(text) as { result: unknown };
    return text === jobText(id, result) ? { result } : "damaged";
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "ENOENT" ? "missing" : "damaged";
  }
}
