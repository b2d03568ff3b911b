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
import { Producers } from "../../agents/producers.js";
import { clearMarket } from "../clearing/clear.js";
import { dayMarket } from "../scenario/days.js";
import { resolveSettings } from "../scenario/resolve.js";
import type { Scenario } from "../scenario/scenario.js";
import type { SettingsInput } from "../scenario/settings.js";
import { loadSolver } from "../solver/highs.js";
import { loadDesign } from "./design.js";
import type { Carry, DayResult, RunEvent, Stage } from "./events.js";
import { balance, carry, clear, decide, offer, price, publish, settle, type Opening, type Run } from "./stages.js";

export interface SimulationOptions {
  /** Goes on from a finished day of the same scenario and settings. */
  readonly after?: Carry;
  /** Ends the run before its next day. Unsubscribing ends it too. */
  readonly signal?: AbortSignal;
  /** Awaited before each day, to pause or pace the run. */
  readonly beforeDay?: (day: number) => Promise<void> | void;
  /** Stands in for `clearMarket`, so that runs can share its results. */
  readonly clear?: Run["clear"];
}

function dayEvents(run: Run, opening: Opening): Observable<RunEvent> {
  return new Observable<RunEvent>((events) => {
    const stage = <Before, After>(
      name: Stage,
      work: (run: Run, before: Before) => After,
    ): OperatorFunction<Before, After> =>
      map((before) => {
        const after = work(run, before);
        events.next({ type: "stage", day: opening.day, stage: name, producers: run.producers.counts() });
        return after;
      });
    return of(opening)
      .pipe(
        stage("offer", offer),
        stage("clear", clear),
        stage("price", price),
        stage("publish", publish),
        stage("decide", decide),
        stage("balance", balance),
        stage("settle", settle),
        stage("carry", carry),
        map((result): RunEvent => ({ type: "day", result })),
      )
      .subscribe(events);
  });
}

async function prepare(scenario: Scenario, overrides: SettingsInput, options: SimulationOptions): Promise<Run> {
  const settings = resolveSettings(scenario, overrides);
  const design = await loadDesign(settings, dayMarket(scenario, settings, 1).units);
  await loadSolver();
  const { seed, periods } = settings;
  const producers = new Producers(
    design.owners.map((owner, k) => ({ ...owner, seed, periods, memory: options.after?.memory[k] ?? [] })),
  );
  return { scenario, settings, design, producers, clear: options.clear ?? clearMarket };
}

/** Runs the market day after day, each from the state in which the last really ended. Each subscription is a run. */
export function simulate(
  scenario: Scenario,
  settings: SettingsInput = {},
  options: SimulationOptions = {},
): Observable<RunEvent> {
  return defer(() => prepare(scenario, settings, options)).pipe(
    concatMap((run) => {
      let yesterday = options.after;
      const firstDay = (yesterday?.day ?? 0) + 1;
      const open = async (day: number): Promise<Opening> => {
        // Gives timers and messages their turn, and keeps the stack shallow over thousands of days.
        await setImmediate();
        if (!options.signal?.aborted) await options.beforeDay?.(day);
        return { day, yesterday };
      };
      const days = range(firstDay, Math.max(0, run.settings.days - firstDay + 1)).pipe(
        concatMap(open),
        takeWhile(() => !options.signal?.aborted),
        concatMap((opening) => dayEvents(run, opening)),
        tap((event) => {
          if (event.type === "day") yesterday = event.result.carry;
        }),
      );
      return concat(
        of<RunEvent>({ type: "start", scenario: scenario.name, settings: run.settings, firstDay }),
        days,
        defer(() =>
          of<RunEvent>({ type: "end", cancelled: (yesterday?.day ?? 0) < run.settings.days, carry: yesterday }),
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
