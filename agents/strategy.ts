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
  readonly memory?: Memory;
}

/** How one unit's day ended. */
export interface Outcome {
  readonly name: string;
  readonly prices: Prices;
  readonly deviated: boolean;
  /** Everything received, less the true cost of what was really produced. */
  readonly profit: number;
}

/** Acts for all the units of one owner that it is assigned to, always in the same order. */
export interface Strategy<Options = unknown, Memory = unknown> extends Plugin<Options> {
  offer?(units: readonly Unit[], turn: Turn<Options, Memory>): Offers<Memory>;
  decide(choices: readonly Choice[], turn: Turn<Options, Memory>): Decisions<Memory>;
  /** Returns the memory to keep. */
  learn?(outcomes: readonly Outcome[], turn: Turn<Options, Memory>): Memory;
}
