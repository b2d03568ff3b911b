// Users' rules, payments and strategies, which travel as text to workers that share no disk.
import { mkdir, readFile, symlink, writeFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { dirname, extname, join } from "node:path";
import { InputError } from "../../base/input-error.js";
import { isModulePath } from "../../base/plugin.js";
import type { SettingsInput } from "../../scenario/settings.js";

/** The packages that a module can import on any worker, beside Node's own. */
export const TRAVELLING_IMPORTS = ["uplift-lab", "zod"];

export function packageFolder(name: string): string {
  return dirname(createRequire(import.meta.url).resolve(`${name}/package.json`));
}

/** The settings with each module's path replaced by `change(path)`. */
export function mapModules<Given extends SettingsInput>(settings: Given, change: (path: string) => string): Given {
  const mapped = (name: string): string => (isModulePath(name) ? change(name) : name);
  const { pricing, payment, strategy, assignments } = settings;
  return {
    ...settings,
    ...(pricing && { pricing: mapped(pricing) }),
    ...(payment && { payment: mapped(payment) }),
    ...(strategy && { strategy: mapped(strategy) }),
    ...(assignments && { assignments: assignments.map((entry) => ({ ...entry, strategy: mapped(entry.strategy) })) }),
  };
}

/** The text of every module that the settings name. Give it resolved settings, so that a scenario's own are included. */
export async function readModules(settings: readonly SettingsInput[]): Promise<Record<string, string>> {
  const paths = new Set<string>();
  for (const given of settings) mapModules(given, (path) => (paths.add(path), path));
  const read = (path: string): Promise<string> =>
    readFile(path, "utf8").catch((error: Error) => {
      const remedy = "Give the path of a JavaScript module.";
      throw new InputError({ file: path, message: `cannot be read: ${error.message}`, remedy });
    });
  return Object.fromEntries(await Promise.all([...paths].sort().map(async (path) => [path, await read(path)])));
}

/** Writes the modules into an empty folder, where they can find the packages that travel. Returns each one's new path. */
export async function unpackModules(
  modules: Readonly<Record<string, string>>,
  folder: string,
): Promise<Record<string, string>> {
  await mkdir(join(folder, "node_modules"), { recursive: true });
  for (const name of TRAVELLING_IMPORTS)
    await symlink(packageFolder(name), join(folder, "node_modules", name), "junction");
  const copies = Object.keys(modules).map((path, k) => [path, join(folder, `module-${k + 1}${extname(path)}`)]);
  for (const [path, copy] of copies) await writeFile(copy, modules[path]);
  return Object.fromEntries(copies);
}
