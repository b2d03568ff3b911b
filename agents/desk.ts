// One strategy's share of an owner's day. A user's strategy may return anything, so its answers are checked here.
import type { Choice } from "../src/market/choice.js";
import { InputError } from "../src/base/input-error.js";
import { offerFault } from "../src/market/offer-faults.js";
import { isSeries, sameSchedule, type Schedule } from "../src/market/schedule.js";
import { withState } from "../src/market/state.js";
import type { Unit } from "../src/market/unit.js";
import { copySchedule, frozen, guarded } from "./guard.js";
import type { Strategy, Turn } from "./strategy.js";
import { strategies } from "./table.js";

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

function refuse({ strategy }: Desk, { day }: Turn, message: string, remedy: string): never {
  throw new InputError({ place: `strategy "${strategy.name}", day ${day}`, message, remedy });
}

function isBuiltIn({ strategy }: Desk): boolean {
  return strategies.entries.includes(strategy);
}

export function submit(desk: Desk, market: readonly Unit[], turn: Turn): { items: Submission[]; memory: unknown } {
  const units = desk.units.map((index) => market[index]);
  if (!isBuiltIn(desk)) frozen(units);
  const { offers = units, truths = units, memory = turn.memory } = desk.strategy.offer?.(units, turn) ?? {};
  const items = units.map((unit, k) => {
    const opened = (list: readonly Unit[], what: string): Unit => {
      const given = list?.[k];
      if (given?.name !== unit.name || given.kind !== unit.kind || list.length !== units.length) {
        refuse(desk, turn, `its ${what}s do not match its units`, `Return one ${what} for each unit, in order.`);
      }
      if (given === unit) return unit;
      const fault = offerFault(given, unit, { least: turn.periods, most: turn.horizon });
      if (fault) refuse(desk, turn, `its ${what} for "${unit.name}" is not valid: ${fault}`, "Correct the strategy.");
      return unit.kind === "thermal" ? withState(given, unit.initial) : given;
    };
    const truth = opened(truths, "truth");
    const offer = opened(offers, "offer");
    return { index: desk.units[k], truth, offer: offers[k] === truths[k] ? truth : offer };
  });
  return { items, memory };
}

export function decide(desk: Desk, market: readonly Choice[], turn: Turn): { items: Decision[]; memory: unknown } {
  const choices = desk.units.map((index) => market[index]);
  const handed = isBuiltIn(desk) ? choices : choices.map(guarded);
  const { schedules, searched, memory = turn.memory } = desk.strategy.decide(handed, turn) ?? {};
  const whole = (series: unknown): boolean => isSeries(series, turn.periods);
  const items = choices.map((choice, k) => {
    const wanted = schedules?.[k];
    if (wanted !== choice.dispatch && ![wanted?.on, wanted?.outputMw, wanted?.reserveMw].every(whole)) {
      refuse(
        desk,
        turn,
        `it gave no whole schedule for "${choice.truth.name}"`,
        `Return { schedules }, with ${turn.periods} finite numbers in each unit's on, outputMw and reserveMw.`,
      );
    }
    const schedule = choice.nearest(wanted);
    const deviated = schedule !== choice.dispatch && !sameSchedule(schedule, choice.dispatch);
    return {
      index: desk.units[k],
      schedule: deviated ? copySchedule(schedule) : choice.dispatch,
      deviated,
      searched: searched?.[k] ?? false,
    };
  });
  return { items, memory };
}
