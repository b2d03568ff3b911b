import type { StateCounts } from "../../agents/producers.js";
import type { Memo } from "../base/memo.js";
import type { Clearing, ClearingOptions } from "../clearing/clear.js";
import type { StepListener } from "../clearing/search/goal.js";
import type { Market } from "../market/market.js";
import { dayMarket } from "../scenario/days.js";
import { resolveSettings } from "../scenario/resolve.js";
import type { Scenario } from "../scenario/scenario.js";
import type { RunSettings, SettingsInput } from "../scenario/settings.js";
import { loadSolver } from "../solver/highs.js";
import { loadDesign, type Design } from "./design.js";
import type { Carry, Stage } from "./events.js";

/** Where a day starts from. */
export interface Opening {
  /** Counted from 1. */
  readonly day: number;
  /** The carry of the day before, if there is one. */
  readonly yesterday?: Carry;
}

/** Ways to share and to watch a day's work. None changes a result. */
export interface DayHooks {
  /** Stands in for `clearMarket`, so that runs can share its results. */
  readonly clear?: (market: Market, options: ClearingOptions, onProgress?: StepListener) => Clearing;
  /** Lets runs share their balancing and real-time clearings, which no pricing rule or payment enters. */
  readonly memo?: Pick<Memo, "get">;
  /** Told how each clearing, other than a rehearsal, is getting on. */
  readonly onProgress?: StepListener;
  /** Told of each stage as it ends. */
  readonly onStage?: (stage: Stage, producers: StateCounts) => void;
}

/** What stays the same over a run. */
export interface DayInputs extends DayHooks {
  readonly scenario: Scenario;
  readonly settings: RunSettings;
  readonly design: Design;
}

/** Resolves the settings, and loads their design and the solver: all that `runDay` needs. */
export async function loadDayInputs(
  scenario: Scenario,
  overrides: SettingsInput = {},
  hooks: DayHooks = {},
): Promise<DayInputs> {
  const settings = resolveSettings(scenario, overrides);
  const design = await loadDesign(settings, dayMarket(scenario, settings, 1).units);
  await loadSolver();
  return { ...hooks, scenario, settings, design };
}
