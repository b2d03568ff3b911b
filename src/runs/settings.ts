// Stored work goes on under the settings that it began with, whatever the defaults have become.
import { resolveSettings } from "../scenario/resolve.js";
import type { Scenario } from "../scenario/scenario.js";
import type { RunSettings, SettingsInput } from "../scenario/settings.js";
import type { Permission } from "./folder.js";
import { isStoredRun, readManifest } from "./manifest.js";

/** The settings whose defaults differ from one version to another. Work that names no regulation had none. */
export interface Defaults {
  readonly gap: number;
  readonly targetGap?: number;
  readonly regulationShare?: number;
}

/** `resolveSettings`, with these defaults where neither the scenario nor an override names the setting. */
export function settingsWith(defaults: Defaults, scenario: Scenario, overrides: SettingsInput): RunSettings {
  const named = (key: keyof Defaults): number | undefined => overrides[key] ?? scenario.settings[key];
  return resolveSettings(scenario, {
    ...overrides,
    ...(named("gap") === undefined && { gap: defaults.gap, targetGap: named("targetGap") ?? defaults.targetGap }),
    regulationShare: named("regulationShare") ?? defaults.regulationShare ?? 0,
  });
}

export function settingsOfRun(
  scenario: Scenario,
  overrides: SettingsInput,
  { out, resume }: Permission & { readonly out?: string },
): RunSettings {
  if (!resume || out === undefined || !isStoredRun(out)) return resolveSettings(scenario, overrides);
  return settingsWith(readManifest(out).settings, scenario, overrides);
}
