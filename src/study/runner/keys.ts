// How stored work is recognised and resumed, however many settings have been added since it began.
import { jsonHash } from "../../base/hash.js";
import type { Defaults } from "../../runs/settings.js";
import { DEFAULT_TARGET_GAP, settingsSchema, type RunSettings } from "../../scenario/settings.js";

/** The settings that every stored key holds, in this order. A new setting is never added here. */
const ALWAYS_KEYED =
  `days periods start pricing pricingOptions payment paymentOptions strategy strategyOptions assignments
  seed gap lookAheadPeriods bandMw bandShare eligibility overChargePerMwh underChargePerMwh balancingStarts unservedPerMwh
  spillPerMwh shortReservePerMwh demandScale windScale fuelScale demandNoise windNoise demandMw drawOutages owners`.split(
    /\s+/,
  );

const DEFAULTS = settingsSchema.parse({});

/** What a setting was in work that lacks it. */
const WHEN_ABSENT: Readonly<Record<string, unknown>> = { ...DEFAULTS, regulationShare: 0 };

/** The part of the settings to hash: any other setting counts only where it changes something. */
export function keyedSettings(settings: RunSettings): Record<string, unknown> {
  const values: Readonly<Record<string, unknown>> = settings;
  const changed = Object.keys(values).filter(
    (key) => !ALWAYS_KEYED.includes(key) && jsonHash([values[key]]) !== jsonHash([WHEN_ABSENT[key]]),
  );
  return Object.fromEntries([...ALWAYS_KEYED, ...changed.sort()].map((key) => [key, values[key]]));
}

/** The defaults of work that begins now. */
export function defaultsAt(gap: number): Defaults {
  return { gap, targetGap: DEFAULT_TARGET_GAP, regulationShare: DEFAULTS.regulationShare };
}
