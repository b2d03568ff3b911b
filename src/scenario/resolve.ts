// Fits the settings that a user gave to one scenario's data.
import { InputError } from "../base/input-error.js";
import { periodsIn } from "./calendar.js";
import { startPosition } from "./days.js";
import { scenarioInUse } from "./in-use.js";
import { LIMITS } from "./limits.js";
import { parseOrThrow, pathText } from "./problems.js";
import type { Scenario } from "./scenario.js";
import { RULEBOOKS } from "./rulebooks.js";
import {
  DEFAULT_GAP,
  DEFAULT_TARGET_GAP,
  PLUGIN_KEYS,
  settingsSchema,
  type RunSettings,
  type SettingsInput,
} from "./settings.js";

const DEFAULTS = settingsSchema.parse({});

const defined = (settings: SettingsInput): SettingsInput =>
  Object.fromEntries(Object.entries(settings).filter(([, value]) => value !== undefined));

/** The rulebook's defaults, then the scenario's settings, then the overrides, with `days` and `periods` fitted to the data. */
export function resolveSettings(
  scenario: Scenario,
  overrides: SettingsInput = {},
  defaultGap: number = DEFAULT_GAP,
): RunSettings {
  const chosen = { ...defined(scenario.settings), ...defined(overrides) };
  const aim = chosen.gap === undefined && { gap: defaultGap, targetGap: DEFAULT_TARGET_GAP };
  const given = { ...RULEBOOKS[chosen.rulebook ?? "paper"], ...aim, ...chosen };
  // Options belong to the plug-in that they were written for.
  for (const key of PLUGIN_KEYS) {
    const replaced = overrides[key] !== undefined && overrides[key] !== (scenario.settings[key] ?? DEFAULTS[key]);
    if (replaced && overrides[`${key}Options`] === undefined) delete given[`${key}Options`];
  }
  const settings = parseOrThrow(settingsSchema, given, (path) => ({ place: flagOf(pathText(path)) }));
  scenarioInUse(scenario, settings);
  const available = scenario.demandMw.length - startPosition(scenario, settings.start);
  const periods = settings.periods ?? Math.min(periodsIn(24, scenario.periodHours), available, LIMITS.periodsPerDay);
  const data = `${scenario.name} has ${available} periods${settings.start ? ` from ${settings.start}` : ""}`;
  if (periods > available) {
    const message = `a day of ${periods} periods does not fit: ${data}`;
    throw new InputError({ place: "--periods", message, remedy: `Use at most ${available}.` });
  }
  const wholeDays = Math.floor(available / periods);
  // The scenario's own number of days gives way to a start or a day's length that it was not written for.
  const days = overrides.days ?? ((overrides.start ?? overrides.periods) === undefined ? settings.days : undefined);
  if (days !== undefined && days > wholeDays) {
    const message = `${days} days of ${periods} periods do not fit: ${data}`;
    throw new InputError({ place: "--days", message, remedy: `Use at most ${wholeDays}.` });
  }
  return settingsSchema.parse({
    ...settings,
    periods,
    days: Math.min(settings.days ?? wholeDays, wholeDays),
  }) as RunSettings;
}

function flagOf(key: string): string {
  if (key === "bandMw") return "--band-mw";
  return ["days", "periods", "start", "seed", "gap"].includes(key) ? `--${key}` : key;
}
