import { readdirSync, rmdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { lockRun } from "../../runs/lock.js";
import { FILES } from "../../runs/manifest.js";
import { findingNote } from "../notes.js";

/** Removes a run that nothing is writing. Other files in its folder stay, and then so does the folder. */
export function deleteRun(dir: string): void {
  const release = lockRun(dir);
  try {
    for (const name of Object.values(FILES)) rmSync(join(dir, name), { force: true });
    findingNote.remove(dir);
  } finally {
    release();
  }
  if (readdirSync(dir).length === 0) rmdirSync(dir);
}
