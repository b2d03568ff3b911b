import { setImmediate } from "node:timers/promises";
import {
  concat,
  concatMap,
  defer,
  filter,
  lastValueFrom,
  map,
  Observable,
  of,
  range,
  takeWhile,
  tap,
  type OperatorFunction,
} from "rxjs";
import type { Scenario } from "../scenario/scenario.js";
import type { SettingsInput } from "../scenario/settings.js";
import { loadDayInputs, type DayHooks, type DayInputs, type Opening } from "./day-inputs.js";
import type { Carry, DayResult, RunEvent } from "./events.js";
import { runDay } from "./run-day.js";

export interface SimulationOptions extends Omit<DayHooks, "onStage"> {
  /** Goes on from a finished day of the same scenario and settings. */
  readonly after?: Carry;
  /** Ends the run before its next day. Unsubscribing ends it too. */
  readonly signal?: AbortSignal;
  /** Awaited before each day, to pause or pace the run. */
  readonly beforeDay?: (day: number) => Promise<void> | void;
}

function dayEvents(inputs: DayInputs, opening: Opening): Observable<RunEvent> {
  return new Observable<RunEvent>((events) => {
    const result = runDay(opening, {
      ...inputs,
      onStage: (stage, producers) => events.next({ type: "stage", day: opening.day, stage, producers }),
    });
    events.next({ type: "day", result });
    events.complete();
  });
}

/** Runs the market day after day, each from the state in which the last really ended. Each subscription is a run. */
export function simulate(
  scenario: Scenario,
  settings: SettingsInput = {},
  options: SimulationOptions = {},
): Observable<RunEvent> {
  return defer(() => loadDayInputs(scenario, settings, options)).pipe(
    concatMap((inputs) => {
      let yesterday = options.after;
      const firstDay = (yesterday?.day ?? 0) + 1;
      const open = async (day: number): Promise<Opening> => {
        // Gives timers and messages their turn, and keeps the stack shallow over thousands of days.
        await setImmediate();
        if (!options.signal?.aborted) await options.beforeDay?.(day);
        return { day, yesterday };
      };
      const days = range(firstDay, Math.max(0, inputs.settings.days - firstDay + 1)).pipe(
        concatMap(open),
        takeWhile(() => !options.signal?.aborted),
        concatMap((opening) => dayEvents(inputs, opening)),
        tap((event) => {
          if (event.type === "day") yesterday = event.result.carry;
        }),
      );
      return concat(
        of<RunEvent>({ type: "start", scenario: scenario.name, settings: inputs.settings, firstDay }),
        days,
        defer(() =>
          of<RunEvent>({ type: "end", cancelled: (yesterday?.day ?? 0) < inputs.settings.days, carry: yesterday }),
        ),
      );
    }),
  );
}

/** The days of a run's events. */
export function days(): OperatorFunction<RunEvent, DayResult> {
  return (events) =>
    events.pipe(
      filter((event) => event.type === "day"),
      map(({ result }) => result),
    );
}

/** Runs to the end, showing each day to `onDay`, and returns the last day's carry, which holds the run's totals. */
export async function runToEnd(
  scenario: Scenario,
  settings: SettingsInput = {},
  options: SimulationOptions & { onDay?: (day: DayResult) => void } = {},
): Promise<Carry | undefined> {
  const last = await lastValueFrom(simulate(scenario, settings, options).pipe(days(), tap(options.onDay)), {
    defaultValue: undefined,
  });
  return last?.carry ?? options.after;
}
