// One strategy's share of an owner's day. A user's strategy may return anything, so its answers are checked here.
import type { Choice } from "../src/market/choice.js";
import { frozen } from "../src/base/frozen.js";
import { InputError } from "../src/base/input-error.js";
import { isSeries } from "../src/market/schedule.js";
import { offerFault, openingState, withState } from "../src/resources/kinds.js";
import type { Unit } from "../src/market/unit.js";
import { decisionOn, type Decision, type DecisionRules } from "./decision.js";
import { guarded } from "./guard.js";
import type { Outcome, Strategy, Turn } from "./strategy.js";
import { strategies } from "./table.js";

/** A strategy, its options, and the units that it acts for, by their index in the market. */
export interface Trader {
  readonly strategy: Strategy;
  readonly options: unknown;
  readonly units: readonly number[];
}

export interface Submission {
  readonly index: number;
  readonly offer: Unit;
  readonly truth: Unit;
}

/** What a trader hands in at one step of the day, and what it then remembers. */
export interface Step<Item> {
  readonly items: Item[];
  readonly memory: unknown;
}

function refuse({ strategy }: Trader, { day }: Turn, message: string, remedy: string): never {
  throw new InputError({ place: `strategy "${strategy.name}", day ${day}`, message, remedy });
}

function isBuiltIn({ strategy }: Trader): boolean {
  return strategies.entries.includes(strategy);
}

export function submit(trader: Trader, market: readonly Unit[], turn: Turn): Step<Submission> {
  const units = trader.units.map((index) => market[index]);
  if (!isBuiltIn(trader)) frozen(units);
  const { offers = units, truths = units, memory = turn.memory } = trader.strategy.offer?.(units, turn) ?? {};
  const items = units.map((unit, k) => {
    const opened = (list: readonly Unit[], what: string): Unit => {
      const given = list?.[k];
      if (given?.name !== unit.name || given.kind !== unit.kind || list.length !== units.length) {
        refuse(trader, turn, `its ${what}s do not match its units`, `Return one ${what} for each unit, in order.`);
      }
      if (given === unit) return unit;
      const fault = offerFault(given, unit, { least: turn.periods, most: turn.horizon });
      if (fault) refuse(trader, turn, `its ${what} for "${unit.name}" is not valid: ${fault}`, "Correct the strategy.");
      return withState(given, openingState(unit));
    };
    const truth = opened(truths, "truth");
    const offer = opened(offers, "offer");
    return { index: trader.units[k], truth, offer: offers[k] === truths[k] ? truth : offer };
  });
  return { items, memory };
}

export function decide(trader: Trader, market: readonly Choice[], turn: Turn, rules: DecisionRules): Step<Decision> {
  const choices = trader.units.map((index) => market[index]);
  const answer = trader.strategy.decide(isBuiltIn(trader) ? choices : choices.map(guarded), turn) ?? {};
  const { schedules, searched, rehearse, miss, gains, trials, memory = turn.memory } = answer;
  for (const [field, list] of Object.entries({ rehearse, miss, gains, trials })) {
    if (list === undefined || (Array.isArray(list) && list.length === choices.length)) continue;
    refuse(trader, turn, `its "${field}" does not match its units`, "Return a list with one entry for each unit.");
  }
  const whole = (series: unknown): boolean => isSeries(series, turn.periods);
  const items = choices.map((choice, k): Decision => {
    const { name } = choice.truth;
    const wish = {
      schedule: schedules?.[k],
      searched: searched?.[k] ?? false,
      rehearse: Boolean(rehearse?.[k]),
      miss: Boolean(miss?.[k]),
      gain: gains?.[k] ?? undefined,
      trials: trials?.[k] ?? [],
    };
    for (const given of [wish.schedule].concat(wish.trials)) {
      if (given === choice.dispatch || [given?.on, given?.outputMw, given?.reserveMw].every(whole)) continue;
      const remedy = `Return { schedules }, with ${turn.periods} finite numbers in each unit's on, outputMw and reserveMw.`;
      refuse(trader, turn, `it gave no whole schedule for "${name}"`, remedy);
    }
    if (wish.gain !== undefined && !Number.isFinite(wish.gain)) {
      refuse(trader, turn, `its gain for "${name}" is ${String(wish.gain)}`, "Give a finite number, or leave it out.");
    }
    if (wish.trials.length > 0 && !rules.realTime) {
      const message = "it tries schedules against the real-time price, and this market has none";
      refuse(trader, turn, message, "Use --rulebook operator, or --set realTime=true.");
    }
    return { index: trader.units[k], strategy: trader.strategy.name, ...decisionOn(choice, wish, rules) };
  });
  return { items, memory };
}

export function learn(trader: Trader, market: readonly Outcome[], turn: Turn): Step<never> {
  if (!trader.strategy.learn) return { items: [], memory: turn.memory };
  const outcomes = trader.units.map((index) => market[index]);
  return {
    items: [],
    memory: trader.strategy.learn(isBuiltIn(trader) ? outcomes : frozen(outcomes), turn) ?? turn.memory,
  };
}
