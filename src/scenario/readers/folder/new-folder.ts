import { existsSync } from "node:fs";
import { mkdir, readFile, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { InputError } from "../../../base/input-error.js";
import { shippedFolder } from "../../load.js";

export type Files = Map<string, string | Buffer>;

const SCHEMA_FILE = "scenario.schema.json";

/** The first line of a scenario file, which tells editors where its JSON Schema is. */
export const SCHEMA_LINE = `# yaml-language-server: $schema=./${SCHEMA_FILE}`;

/** Writes all the files, with the JSON Schema beside them, or none. Overwrites nothing. Returns their names. */
export async function writeNewFolder(folder: string, given: Files): Promise<string[]> {
  const files: Files = new Map([...given, [SCHEMA_FILE, await readFile(join(shippedFolder(), SCHEMA_FILE))]]);
  const taken = [...files.keys()].filter((name) => existsSync(join(folder, name)));
  if (taken.length > 0) {
    throw new InputError({ file: folder, message: `already has ${taken.join(", ")}`, remedy: "Choose a new folder." });
  }
  const written: string[] = [];
  try {
    await mkdir(folder, { recursive: true });
    for (const [name, content] of files) {
      written.push(join(folder, name));
      await writeFile(join(folder, name), content, { flag: "wx" });
    }
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException;
    if (syscall === "open") written.pop();
    await Promise.all(written.map((path) => rm(path, { force: true })));
    if (code === "ENOSPC") throw new Error(`${folder}: the disk is full, so nothing was written`, { cause: error });
    throw new InputError({ file: folder, message: `cannot be written (${code})`, remedy: "Choose another folder." });
  }
  return [...files.keys()];
}
