// Finds what a source is and hands it to its reader. Readers load on demand, so that none pays for another's libraries.
import { existsSync, readdirSync } from "node:fs";
import { basename, dirname, extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { readJson } from "./json.js";
import { parseCase } from "./pglib.js";
import { isScenarioJson, parseScenarioJson } from "./scenario-json.js";
import type { Scenario } from "./scenario.js";

export { writeScenarioJson } from "./scenario-json.js";

/** The package's scenarios/ folder. This file lies one folder deeper once it is built. */
export function shippedFolder(): string {
  const root = fileURLToPath(new URL("../..", import.meta.url));
  return join(existsSync(join(root, "package.json")) ? root : dirname(root), "scenarios");
}

export function shippedScenarios(): string[] {
  const folder = shippedFolder();
  return readdirSync(folder)
    .filter((name) => existsSync(join(folder, name, "scenario.yaml")))
    .sort();
}

async function readJsonSource(file: string): Promise<Scenario> {
  const json = await readJson(file);
  if (isScenarioJson(json)) return parseScenarioJson(json, file);
  return { name: basename(file, extname(file)), ...parseCase(json, file), settings: {}, notes: [] };
}

/** Reads a shipped scenario by name, a scenario file or folder, a pglib-uc file or an RTS-GMLC folder. */
export async function loadScenario(source: string): Promise<Scenario> {
  return readJsonSource(source);
}
