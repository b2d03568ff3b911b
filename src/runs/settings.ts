// A stored run goes on under the settings that it began with, whatever the defaults have become.
import { resolveSettings } from "../scenario/resolve.js";
import type { Scenario } from "../scenario/scenario.js";
import type { RunSettings, SettingsInput } from "../scenario/settings.js";
import type { Permission } from "./folder.js";
import { isStoredRun, readManifest } from "./manifest.js";

/** `resolveSettings`, except that a resumed run keeps its own gap and regulation where nothing names others. */
export function settingsOfRun(
  scenario: Scenario,
  overrides: SettingsInput,
  { out, resume }: Permission & { readonly out?: string },
): RunSettings {
  if (!resume || out === undefined || !isStoredRun(out)) return resolveSettings(scenario, overrides);
  const begun = readManifest(out).settings;
  const named = <Key extends keyof SettingsInput>(key: Key): SettingsInput[Key] =>
    overrides[key] ?? scenario.settings[key];
  return resolveSettings(scenario, {
    ...overrides,
    ...(named("gap") === undefined && { gap: begun.gap, targetGap: named("targetGap") ?? begun.targetGap }),
    regulationShare: named("regulationShare") ?? begun.regulationShare,
  });
}
