import { InputError } from "../base/input-error.js";
import type { Market } from "../market/market.js";
import { dayMarket } from "./days.js";
import { sourceNotes } from "./in-use.js";
import { readSource } from "./load.js";
import { resolveSettings } from "./resolve.js";
import type { SettingsInput } from "./settings.js";

/** The one horizon that a source gives to clear: the whole of a pglib-uc case, or the first day of anything else. */
export async function readHorizon(
  source: string,
  overrides: SettingsInput = {},
): Promise<{ market: Market; notes: string[] }> {
  const { scenario, format } = await readSource(source);
  const length = scenario.demandMw.length;
  const whole = format === "pglib-uc" ? (overrides.periods ?? length) : undefined;
  if (whole !== undefined && whole > length) {
    const message = `${whole} is more than the case's ${length}`;
    throw new InputError({ file: source, place: "--periods", message, remedy: `Give at most ${length}.` });
  }
  // A case may be longer than any day.
  const settings = resolveSettings(scenario, {
    ...overrides,
    ...(whole && { periods: 1 }),
    days: 1,
    lookAheadPeriods: 0,
  });
  const market = dayMarket(scenario, { ...settings, periods: whole ?? settings.periods }, 1);
  const notes = sourceNotes(scenario, { ...settings, actuals: false, windError: 0, demandError: 0 });
  // Those tools would clear the whole file at once.
  if ((format === "PyPSA" || format === "UnitCommitment.jl") && !overrides.periods && settings.periods < length) {
    notes.push(`Only the first ${settings.periods} of ${length} periods are cleared. For more, use --periods.`);
  }
  return { market, notes };
}
