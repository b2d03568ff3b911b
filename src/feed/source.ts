import { openRun } from "../runs/open.js";
import { loadScenario } from "../scenario/load.js";
import type { Scenario } from "../scenario/scenario.js";
import type { SettingsInput } from "../scenario/settings.js";

/** Where work gets its data and its settings: a scenario's path, a stored run's folder, or both ready made. */
export type Source =
  | { readonly path: string }
  | { readonly run: string }
  | { readonly scenario: Scenario; readonly settings: SettingsInput };

export async function openSource(
  source: Source,
  overrides: SettingsInput,
): Promise<{ scenario: Scenario; settings: SettingsInput }> {
  if ("path" in source) return { scenario: await loadScenario(source.path), settings: overrides };
  const { scenario, settings } = "run" in source ? openRun(source.run) : source;
  const merged = { ...settings, ...overrides };
  // Options belong to the plug-in that they were written for.
  for (const key of ["pricing", "payment", "strategy"] as const)
    if (merged[key] !== settings[key]) merged[`${key}Options`] = overrides[`${key}Options`];
  return { scenario, settings: merged };
}
