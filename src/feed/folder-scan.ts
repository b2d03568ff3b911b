import { readdirSync, readFileSync, realpathSync } from "node:fs";
import { isAbsolute, join, relative, sep } from "node:path";
import { sha256 } from "../base/hash.js";
import { isStoredRun } from "../runs/manifest.js";

/** What the served folder holds: paths by id. A client's id is only ever looked up here, never made into a path. */
export interface Found {
  readonly runs: Map<string, string>;
  readonly scenarios: Map<string, string>;
  readonly studies: Map<string, string>;
}

const DEEPEST = 3;
const MOST_FOLDERS = 5000;

/** The id of the served folder itself. It cannot be ".", which addresses swallow. */
export const ROOT_ID = "~";

/** The last is in every folder that PyPSA exports. */
const marksScenario = (file: string): boolean => /^(scenario\.(ya?ml|json)|network\.csv)$/i.test(file);

function entriesOf(folder: string): { folders: string[]; files: string[] } {
  try {
    // A symbolic link is neither a file nor a folder here, so none leads out of the served folder.
    const entries = readdirSync(folder, { withFileTypes: true }).filter(({ name }) => !/^\.|^node_modules$/.test(name));
    return {
      folders: entries.filter((entry) => entry.isDirectory()).map(({ name }) => name),
      files: entries.filter((entry) => entry.isFile()).map(({ name }) => name),
    };
  } catch {
    return { folders: [], files: [] };
  }
}

export function scanFolder(root: string | undefined): Found {
  const found: Found = { runs: new Map(), scenarios: new Map(), studies: new Map() };
  if (root === undefined) return found;
  const queue: string[][] = [[]];
  for (const parts of queue) {
    const folder = join(root, ...parts);
    const id = parts.join("/") || ROOT_ID;
    const { folders, files } = entriesOf(folder);
    if (files.includes("manifest.json") && isStoredRun(folder)) found.runs.set(id, folder);
    else if (files.some((name) => /^(study|stress|review)\.json$/.test(name))) found.studies.set(id, folder);
    else if (files.some(marksScenario) || folders.includes("RTS_Data"))
      found.scenarios.set(`./${parts.join("/")}`, folder);
    if (found.runs.has(id) || found.studies.has(id) || parts.length === DEEPEST || queue.length > MOST_FOLDERS)
      continue;
    queue.push(...folders.filter((name) => name !== "RTS_Data").map((name) => [...parts, name]));
  }
  return found;
}

/** Whether the file really lies in the folder, wherever links lead. */
export function isInside(folder: string | undefined, file: string): boolean {
  try {
    const path = relative(realpathSync(folder!), realpathSync(file));
    return path.split(sep)[0] !== ".." && !isAbsolute(path);
  } catch {
    return false;
  }
}

/** Whether the file is there, and has this SHA-256. */
export function hasContent(file: string, hash: string): boolean {
  try {
    return sha256(readFileSync(file)) === hash;
  } catch {
    return false;
  }
}
