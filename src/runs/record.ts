import { concatMap, defer, finalize, tap, type Observable } from "rxjs";
import { dayMarket } from "../scenario/days.js";
import type { Scenario } from "../scenario/scenario.js";
import type { SettingsInput } from "../scenario/settings.js";
import { loadDesign } from "../simulation/design.js";
import type { RunEvent } from "../simulation/events.js";
import { simulate, type SimulationOptions } from "../simulation/simulate.js";
import type { Permission } from "./folder.js";
import { settingsOfRun } from "./settings.js";
import { openWriter } from "./writer.js";

export interface RecordOptions extends Permission, Omit<SimulationOptions, "after"> {
  /** The run's folder. It is made if it is missing. */
  readonly out: string;
}

/**
 * `simulate`, stored in a folder. The folder can be opened from the "start" event on, each day is on the disk before
 * its event, and the lock is free by the "end" event. A resumed run emits only its new days, from `firstDay`.
 */
export function recordRun(scenario: Scenario, overrides: SettingsInput, options: RecordOptions): Observable<RunEvent> {
  return defer(async () => {
    const settings = settingsOfRun(scenario, overrides, options);
    // A misspelt name must fail before a folder is made, or a run replaced.
    await loadDesign(settings, dayMarket(scenario, settings, 1).units);
    return settings;
  }).pipe(
    concatMap((settings) => {
      const { after, append, close } = openWriter(options.out, scenario, settings, options);
      return simulate(scenario, settings, { ...options, after }).pipe(
        tap((event) => {
          if (event.type === "day") append(event.result);
          if (event.type === "end") close();
        }),
        tap({ error: close }),
        finalize(close),
      );
    }),
  );
}
