// Finished days for a command to look at, from a stored run or by running a source.
import type { Command } from "commander";
import { fixed } from "../base/fixed.js";
import { InputError } from "../base/input-error.js";
import { isModulePath } from "../base/plugin.js";
import { isStoredRun } from "../runs/manifest.js";
import { openRun } from "../runs/open.js";
import { resolveSettings } from "../scenario/resolve.js";
import { scenarioInUse, sourceNotes } from "../scenario/in-use.js";
import { loadScenario } from "../scenario/load.js";
import type { RunSettings, SettingsInput } from "../scenario/settings.js";
import type { DayResult } from "../simulation/events.js";
import { runToEnd } from "../simulation/simulate.js";
import { addDesignFlags } from "./design-flags.js";
import { addSettingsFlags } from "./flags.js";
import { note, warn } from "./print.js";

export interface DaySource {
  readonly name: string;
  readonly settings: RunSettings;
  readonly unitNames: readonly string[];
  /** False where the settings hold the default payment only because nothing named one. */
  readonly namesPayment: boolean;
  /** Shows the days from `first` to `last`. A source runs the days before them too. */
  visit(first: number, last: number, onDay: (day: DayResult) => void): Promise<void>;
}

export function addDaySource(command: Command): Command {
  return addSettingsFlags(addDesignFlags(command)).argument(
    "<source>",
    "a folder that uplift run --out wrote, or any source that uplift run takes",
  );
}

/** What to say beside lost opportunity when clearing left `gapCost` unproven, if it left any. */
export function gapCaveat(gapCost: number): string[] {
  if (gapCost < 0.005) return [];
  return [
    `Better clearing could save up to ${fixed(gapCost)}, and all units' lost opportunity at convex hull prices would fall by as much.\nOne unit's figures, and other rules', can move by more.`,
  ];
}

function warned(day: DayResult): DayResult {
  for (const warning of day.pricing.warnings) warn(`day ${day.day}: ${warning}`);
  return day;
}

function storedDays(dir: string, { payment, paymentOptions, days, ...others }: SettingsInput): DaySource {
  const [setting] = Object.keys(others);
  if (setting !== undefined) {
    throw new InputError({
      file: dir,
      message: `a stored run's setting "${setting}" cannot be changed`,
      remedy: "Give only --payment and --days, or name the run's source instead.",
    });
  }
  const run = openRun(dir);
  const own = run.settings;
  // Opening a folder that someone else made must not run code that it names.
  if (payment === undefined && isModulePath(own.payment)) {
    throw new InputError({
      file: dir,
      message: `the run's payment is the module ${own.payment}`,
      remedy: "Name it with --payment to load it.",
    });
  }
  if ((days ?? 1) > run.days) {
    const message = `the run has ${run.days} whole days`;
    throw new InputError({ file: dir, message, remedy: run.days > 0 ? "Ask for fewer." : "Resume it first." });
  }
  if (!run.finished) warn(`${dir} is unfinished: it has ${run.days} of ${own.days} days`);
  const kept = payment === undefined || payment === own.payment;
  return {
    name: run.manifest.scenario,
    unitNames: run.manifest.units.map(({ name }) => name),
    namesPayment: true,
    settings: {
      ...own,
      days: days ?? run.days,
      payment: payment ?? own.payment,
      paymentOptions: paymentOptions ?? (kept ? own.paymentOptions : {}),
    },
    async visit(first, last, onDay) {
      for (let day = first; day <= last; day++) onDay(warned(run.readDay(day)));
    },
  };
}

/** `unnamedPayment` is the one to run a source with when neither it nor a flag names any. */
export async function openDays(source: string, overrides: SettingsInput, unnamedPayment?: string): Promise<DaySource> {
  if (isStoredRun(source)) return storedDays(source, overrides);
  const scenario = await loadScenario(source);
  const namesPayment = (overrides.payment ?? scenario.settings.payment) !== undefined;
  const settings = resolveSettings(scenario, namesPayment ? overrides : { ...overrides, payment: unnamedPayment });
  sourceNotes(scenario, settings).forEach(note);
  return {
    name: scenario.name,
    unitNames: scenarioInUse(scenario, settings).units.map(({ name }) => name),
    settings,
    namesPayment,
    async visit(first, last, onDay) {
      const show = (day: DayResult): void => {
        if (day.day >= first) onDay(warned(day));
      };
      await runToEnd(scenario, { ...settings, days: last }, { onDay: show });
    },
  };
}
