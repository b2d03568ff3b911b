import type { Choice } from "../src/market/choice.js";
import type { Plugin } from "../src/base/plugin.js";
import type { Random } from "../src/base/random.js";
import type { Prices, Schedule } from "../src/market/schedule.js";
import type { Unit } from "../src/market/unit.js";

/** What a strategy knows at each step of a day. `memory` is JSON, and is null until the strategy first returns one. */
export interface Turn<Options = unknown, Memory = unknown> {
  readonly day: number;
  /** The periods that are settled. With a look-ahead, the series of units on offer are longer. */
  readonly periods: number;
  /** How long the series of units on offer are. */
  readonly horizon: number;
  readonly options: Options;
  readonly memory: Memory | null;
  /** This owner's own stream for this step of this day. */
  readonly random: Random;
}

export interface Offers<Memory = unknown> {
  /** One for each unit. By default, the truth. */
  readonly offers?: readonly Unit[];
  /** What the units turn out to be once they have been offered. By default, what they were. */
  readonly truths?: readonly Unit[];
  readonly memory?: Memory;
}

export interface Decisions<Memory = unknown> {
  /** One for each unit. One that the unit cannot truly run is replaced by the nearest that it can. */
  readonly schedules: readonly Schedule[];
  /** For each unit, true where the strategy wanted a best response and could only search for one. */
  readonly searched?: readonly boolean[];
  /** For each unit, true to deviate only if that still pays at the real-time prices that it would cause. */
  readonly rehearse?: readonly boolean[];
  /** For each unit, true where its schedule is control error, which regulation covers. */
  readonly miss?: readonly boolean[];
  /**
   * For each unit, what its schedule should gain over following if prices do not move, later days included. A schedule
   * that has a gain, or is to be rehearsed, is run only for more than `minGain`.
   */
  readonly gains?: readonly (number | undefined)[];
  /** For each unit that follows, schedules to rehearse. The one that gains these units most, if any gains, is played. */
  readonly trials?: readonly (readonly Schedule[])[];
  readonly memory?: Memory;
}

/** How one unit's day ended. */
export interface Outcome {
  readonly name: string;
  /** The unit's own day-ahead prices, and its own real-time ones where there is such a market. */
  readonly prices: Prices;
  readonly realTimePrices?: Prices;
  readonly deviated: boolean;
  /** Everything received, less the true cost of what was really produced. */
  readonly profit: number;
}

/** What a strategy has learnt for some of its units. */
export interface Lesson {
  readonly units: readonly string[];
  /** The plan that has paid best, in words. */
  readonly best: string;
  /** False only where that plan is known, and is not to offer the truth. */
  readonly truthful: boolean;
  /** That plan's mean profit for a day, and the days on which it was played. */
  readonly meanProfit: number;
  readonly days: number;
  /** Whether it has tried every plan, and has since kept to one best plan for as many days as it has plans. */
  readonly settled: boolean;
}

/** Acts for all the units of one owner that it is assigned to, always in the same order. */
export interface Strategy<Options = unknown, Memory = unknown> extends Plugin<Options> {
  offer?(units: readonly Unit[], turn: Turn<Options, Memory>): Offers<Memory>;
  decide(choices: readonly Choice[], turn: Turn<Options, Memory>): Decisions<Memory>;
  /** Returns the memory to keep. */
  learn?(outcomes: readonly Outcome[], turn: Turn<Options, Memory>): Memory;
  /** Says what its memory holds, for reports. */
  lessons?(memory: Memory, units: readonly Unit[], options: Options): Lesson[];
}
