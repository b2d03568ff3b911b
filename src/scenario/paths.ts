import { existsSync, readdirSync } from "node:fs";
import { basename, dirname, extname, isAbsolute, join } from "node:path";

/** A folder's names in order, or none if it cannot be listed. */
export function listFolder(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch {
    return [];
  }
}

function existing(path: string): string {
  if (existsSync(path) || dirname(path) === path) return path;
  const parent = existing(dirname(path));
  const fold = (name: string): string => name.normalize("NFC").toLowerCase();
  const alike = listFolder(parent).filter((name) => fold(name) === fold(basename(path)));
  return join(parent, alike.length === 1 ? alike[0] : basename(path));
}

/** A path that a file in `folder` gives, found as Windows would find it: with either slash, in any letter case. */
export function findPath(folder: string, path: string): string {
  const slashed = path.replaceAll("\\", "/");
  return existing(isAbsolute(slashed) ? slashed : join(folder, slashed));
}

/** A file's name without its folder, its extension and any .gz. */
export function stemOf(file: string): string {
  const name = basename(file).replace(/\.gz$/i, "");
  return basename(name, extname(name));
}
