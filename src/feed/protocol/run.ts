// What the feed says of a run.
import type { Breakdown, Design, Prices, Totals, UnitInfo } from "./market.js";
import type { RuleValue } from "./scenario.js";

export interface RunInfo extends Design {
  readonly id: string;
  readonly scenario: string;
  /** The days that it has when it is finished. */
  readonly days: number;
  readonly rulebook: string;
  /** Strategies that some units use in place of `strategy`. */
  readonly assigned: readonly string[];
  /** Of its first day, where the data has dates. */
  readonly firstDate?: string;
  /** When it was begun, in ISO 8601. */
  readonly startedAt?: string;
}

/** The stress finding that a run replays. */
export interface ReplayedFinding {
  readonly study: string;
  readonly attack: string;
  readonly owner: string;
  readonly description: string;
  readonly status: string;
  readonly gain: number;
  /** The owner's profit at true cost in the run where all tell the truth. */
  readonly truthfulProfit: number;
}

export interface RunMessage extends RunInfo {
  readonly type: "run";
  /** A hash of its data and settings. Days from two connections belong together only if this is the same. */
  readonly fingerprint: string;
  readonly periods: number;
  readonly periodHours: number;
  readonly units: readonly UnitInfo[];
  /** The value of each rule, by its key. */
  readonly rules: Readonly<Record<string, RuleValue | undefined>>;
  readonly currency?: string;
  readonly finding?: ReplayedFinding;
}

/** A unit's day, in brief. */
export interface UnitBrief {
  readonly unit: string;
  readonly lostOpportunity: number;
  readonly uplift: number;
  readonly amendment: number;
  readonly deviated: boolean;
  /** Present where that was only control error. */
  readonly miss?: true;
}

export interface DayMessage {
  readonly type: "day";
  readonly day: number;
  readonly date?: string;
  /** This day's alone. */
  readonly totals: Totals;
  readonly breakdown: Breakdown;
  /** The proven relative gaps of the clearing, and of balancing where that had to start units. */
  readonly gap: number;
  readonly balancingGap: number;
  /** How far an iterating pricing rule stopped from its optimum, in money. Null for other rules. */
  readonly dualGap: number | null;
  readonly warnings: readonly string[];
  /** Day-ahead. On a network, the mean over buses by their load. */
  readonly prices: Prices;
  readonly realTimePrices?: Prices;
  readonly demandMw: readonly number[];
  readonly actualDemandMw?: readonly number[];
  /** Price-sensitive load is negative. */
  readonly technologies: readonly {
    readonly technology: string;
    readonly dispatchedMw: readonly number[];
    readonly actualMw: readonly number[];
    /** What renewables were forecast to have and turned out to have, where those differ. */
    readonly forecastMw?: readonly number[];
    readonly availableMw?: readonly number[];
  }[];
  /** On a network: the lines that were at their limit, for how long, and their day-ahead rent. */
  readonly lines?: readonly { readonly line: string; readonly hoursAtLimit: number; readonly rent: number }[];
  /** Only the units that lost an opportunity, had a side payment or deviated. */
  readonly units: readonly UnitBrief[];
}
