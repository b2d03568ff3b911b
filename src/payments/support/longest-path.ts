// The best commitment where each on-run has a worth of its own.
import type { Prices } from "../../market/schedule.js";
import { responderFor } from "../../resources/response/best-response.js";
import { startCost, type UnitModel } from "../../resources/unit-model.js";
import type { OnRun } from "./run-network.js";

/**
 * The best profit of one run alone, before its start cost and the model's fixed cost, or -Infinity if ramps rule it out.
 * `later` holds the statuses of any periods that the model has after the run's day.
 */
export function runProfit(
  model: UnitModel,
  prices: Prices,
  { first, on }: OnRun,
  later: readonly number[] = [],
): number {
  const initial = first === 0 ? model.initial : { on: false, periods: model.minDown, outputMw: 0 };
  const profit = responderFor(model.periods).respond({ ...model, status: [...on, ...later], initial }, prices);
  return profit + model.fixedCost + (initial.on ? 0 : startCost(model, initial.periods + first, first));
}

export interface ValuedRun extends OnRun {
  /** Its worth if it is the day's last run, and if another follows it. */
  readonly asLast: number;
  readonly asEarlier: number;
}

interface Path {
  readonly worth: number;
  readonly runs: readonly OnRun[];
}

const NO_PATH: Path = { worth: -Infinity, runs: [] };

function better(a: Path, b: Path): Path {
  return b.worth > a.worth ? b : a;
}

/** The statuses worth most, of those that have a run. `runs` are in the order of their first periods. */
export function longestPath(
  { status, initial, minDown }: UnitModel,
  runs: readonly ValuedRun[],
  startWorth: (offPeriods: number, t: number) => number,
): number[] | undefined {
  const mayBeOff = (from: number, to?: number): boolean => !status.slice(from, to).includes(1);
  // The best path that is off from each period on. The opening state is the one from period 0.
  const offFrom: Path[] = [{ worth: 0, runs: [] }, ...status.map(() => NO_PATH)];
  const upToStart = (t: number): Path =>
    offFrom.slice(0, t + 1).reduce((best, path, from) => {
      const opening = from === 0 && !initial.on;
      if (!mayBeOff(from, t) || (!opening && t - from < minDown)) return best;
      return better(best, { ...path, worth: path.worth + startWorth(t - from + (opening ? initial.periods : 0), t) });
    }, NO_PATH);
  const entering: Path[] = initial.on ? [offFrom[0]] : [];
  let best = NO_PATH;
  for (const run of runs) {
    const before = (entering[run.first] ??= upToStart(run.first));
    const through = (worth: number): Path => ({ worth: before.worth + worth, runs: [...before.runs, run] });
    offFrom[run.last + 1] = better(offFrom[run.last + 1], through(run.asEarlier));
    if (mayBeOff(run.last + 1)) best = better(best, through(run.asLast));
  }
  return best === NO_PATH ? undefined : status.map((_, t) => Number(best.runs.some(({ on }) => on[t])));
}
