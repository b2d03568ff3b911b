import { InputError } from "../base/input-error.js";
import { openRun } from "./open.js";
import { loadScenario } from "../scenario/load.js";
import { hasDataHash, type Scenario } from "../scenario/scenario.js";
import type { SettingsInput } from "../scenario/settings.js";

/**
 * Where work gets its data and its settings: a scenario's path, a stored run's folder, or both ready made.
 * A path may come with the hash that a study took of its data.
 */
export type Source =
  | { readonly path: string; readonly sha256?: string }
  | { readonly run: string }
  | { readonly scenario: Scenario; readonly settings: SettingsInput };

export function changedSinceStudy(file: string): InputError {
  const message = "has changed since the study, so its run would not be the study's";
  return new InputError({ file, message, remedy: "Run the study again." });
}

export async function openSource(
  source: Source,
  overrides: SettingsInput,
): Promise<{ scenario: Scenario; settings: SettingsInput }> {
  if ("path" in source) {
    const scenario = await loadScenario(source.path);
    if (source.sha256 && !hasDataHash(scenario, source.sha256)) throw changedSinceStudy(source.path);
    return { scenario, settings: overrides };
  }
  const { scenario, settings } = "run" in source ? openRun(source.run) : source;
  const merged = { ...settings, ...overrides };
  // Options belong to the plug-in that they were written for.
  for (const key of ["pricing", "payment", "strategy"] as const)
    if (merged[key] !== settings[key]) merged[`${key}Options`] = overrides[`${key}Options`];
  return { scenario, settings: merged };
}
