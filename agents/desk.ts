// One strategy's share of an owner's day. A user's strategy may return anything, so its answers are checked here.
import type { Choice } from "../src/market/choice.js";
import { sameSchedule, type Schedule } from "../src/market/schedule.js";
import { withState } from "../src/market/state.js";
import type { Unit } from "../src/market/unit.js";
import type { Strategy, Turn } from "./strategy.js";

/** A strategy, its options, and the units that it acts for, by their index in the market. */
export interface Desk {
  readonly strategy: Strategy;
  readonly options: unknown;
  readonly units: readonly number[];
}

export interface Submission {
  readonly index: number;
  readonly offer: Unit;
  readonly truth: Unit;
}

export interface Decision {
  readonly index: number;
  readonly schedule: Schedule;
  readonly deviated: boolean;
  readonly searched: boolean;
}

function refuse({ strategy }: Desk, wanted: string): never {
  throw new Error(`The strategy "${strategy.name}" must return ${wanted}.`);
}

export function submit(desk: Desk, market: readonly Unit[], turn: Turn): { items: Submission[]; memory: unknown } {
  const units = desk.units.map((index) => market[index]);
  const { offers = units, truths = units, memory = turn.memory } = desk.strategy.offer?.(units, turn) ?? {};
  const items = units.map((unit, k) => {
    const opened = (given: Unit | undefined): Unit => {
      if (given?.name !== unit.name || given.kind !== unit.kind)
        refuse(desk, "one offer for each of its units, in order");
      return given !== unit && unit.kind === "thermal" ? withState(given, unit.initial) : given;
    };
    const truth = opened(truths[k]);
    return { index: desk.units[k], truth, offer: offers[k] === truths[k] ? truth : opened(offers[k]) };
  });
  return { items, memory };
}

export function decide(desk: Desk, market: readonly Choice[], turn: Turn): { items: Decision[]; memory: unknown } {
  const choices = desk.units.map((index) => market[index]);
  const { schedules, searched, memory = turn.memory } = desk.strategy.decide(choices, turn) ?? {};
  const whole = (series: unknown): boolean =>
    Array.isArray(series) && series.length === turn.periods && series.every(Number.isFinite);
  const items = choices.map((choice, k) => {
    const wanted = schedules?.[k];
    if (wanted !== choice.dispatch && ![wanted?.on, wanted?.outputMw, wanted?.reserveMw].every(whole)) {
      refuse(desk, `{ schedules }, with ${turn.periods} finite numbers in each unit's on, outputMw and reserveMw`);
    }
    const schedule = choice.nearest(wanted);
    const deviated = schedule !== choice.dispatch && !sameSchedule(schedule, choice.dispatch);
    return {
      index: desk.units[k],
      schedule: deviated ? schedule : choice.dispatch,
      deviated,
      searched: searched?.[k] ?? false,
    };
  });
  return { items, memory };
}
