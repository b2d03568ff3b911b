import { existsSync, statSync } from "node:fs";
import { dirname, isAbsolute, join, relative, sep } from "node:path";
import { stringify } from "yaml";
import { isModulePath } from "../../base/plugin.js";
import { readYaml } from "../../scenario/readers/folder/yaml.js";
import { shippedFolder, shippedScenarios } from "../../scenario/load.js";
import { listFolder } from "../../scenario/paths.js";
import { mapModules } from "../runner/modules.js";
import { PLUGIN_KEYS } from "../../scenario/settings.js";
import { parseStudy, type Study } from "./study.js";

export const STUDY_FILE = "study.yaml";

const KINDS = { text: new Set(["title", "description", "scenarios"]), yesNo: new Set(["skipIncompatible"]) };

export function shippedStudies(): string[] {
  return listFolder(shippedFolder()).filter((name) => existsSync(join(shippedFolder(), name, STUDY_FILE)));
}

/** The study with the paths of its scenarios and modules changed. A shipped scenario's name is no path. */
function mapPaths(study: Study, from: string, change: (path: string) => string): Study {
  const isShipped = (source: string): boolean =>
    shippedScenarios().includes(source) && !existsSync(join(from, source, "scenario.yaml"));
  const named = (name: string): string => (isModulePath(name) ? change(name) : name);
  const lists = PLUGIN_KEYS.filter((key) => study[key]).map((key) => [
    key,
    study[key]!.map((choice) => (typeof choice === "string" ? named(choice) : { ...choice, name: named(choice.name) })),
  ]);
  return {
    ...study,
    ...Object.fromEntries(lists),
    scenarios: study.scenarios.map((source) => (isShipped(source) ? source : change(source))),
    settings: mapModules(study.settings, change),
    baseline: study.baseline.map(named),
  };
}

/**
 * The study that `source` names: a YAML file that lists `scenarios`, a folder with a study.yaml, or a shipped study.
 * Undefined for anything else, which may be a scenario.
 */
export async function findStudy(source: string): Promise<Study | undefined> {
  const shipped = shippedStudies().includes(source) ? [join(shippedFolder(), source, STUDY_FILE)] : [];
  const file = [join(source, STUDY_FILE), source, ...shipped].find(
    (path) => /\.ya?ml$/i.test(path) && existsSync(path) && statSync(path).isFile(),
  );
  if (file === undefined) return undefined;
  const { value, locate } = await readYaml(file, KINDS);
  if (!file.endsWith(STUDY_FILE) && !Object.hasOwn(value ?? {}, "scenarios")) return undefined;
  const folder = dirname(file);
  const fromHere = (path: string): string => {
    const found = isAbsolute(path) ? path : join(folder, path);
    return shippedScenarios().includes(found) ? `./${found}` : found;
  };
  return mapPaths(parseStudy(value, locate), folder, fromHere);
}

/** The text of a study file that is to lie in `folder`. */
export function studyText(study: Study, folder: string = "."): string {
  const moved = mapPaths(study, ".", (path) =>
    isAbsolute(path) ? path : relative(folder, path).replaceAll(sep, "/") || ".",
  );
  const said = Object.entries(moved).filter(([, value]) => !["{}", "[]", "false"].includes(JSON.stringify(value)));
  return stringify(Object.fromEntries(said), { aliasDuplicateObjects: false });
}
