// All that travels between the server and its clients. It imports nothing, so that no change elsewhere can alter the
// protocol unnoticed. docs/feed.md describes it.

/** Fields and message types may be added within a version. */
export const PROTOCOL_VERSION = 1;

export interface Totals {
  readonly productionCost: number;
  readonly systemCost: number;
  readonly consumerPayment: number;
  readonly lostOpportunity: number;
  readonly upliftPaid: number;
  readonly amendmentPaid: number;
  readonly incentiveLeft: number;
  readonly deviations: number;
  readonly deviatedMwh: number;
  readonly unservedMwh: number;
  readonly spilledMwh: number;
  readonly shortReserveMwh: number;
}

export interface Breakdown {
  readonly energyPaid: number;
  readonly reservePaid: number;
  readonly transferPaid: number;
  readonly balancingPaid: number;
  readonly chargesCollected: number;
  /** The most that better clearing could have saved. */
  readonly gapCost: number;
  /** Unit-days whose best response was searched for, not proven. */
  readonly searched: number;
}

export interface Prices {
  readonly energy: readonly number[];
  readonly reserve: readonly number[];
}

export interface Schedule {
  readonly on: readonly (0 | 1)[];
  readonly outputMw: readonly number[];
  readonly reserveMw: readonly number[];
}

export interface Design {
  readonly pricing: string;
  readonly payment: string;
  readonly strategy: string;
  readonly seed: number;
}

export interface UnitInfo {
  readonly name: string;
  readonly owner: string;
  readonly technology: string;
}

// The feed

export interface RunInfo extends Design {
  readonly id: string;
  readonly scenario: string;
  /** The days that it has when it is finished. */
  readonly days: number;
}

export interface HelloMessage {
  readonly type: "hello";
  readonly protocol: number;
  /** The version of Uplift Lab. */
  readonly version: string;
}

export interface RunMessage extends RunInfo {
  readonly type: "run";
  /** A hash of its data and settings. Days from two connections belong together only if this is the same. */
  readonly fingerprint: string;
  readonly periods: number;
  readonly periodHours: number;
  readonly units: readonly UnitInfo[];
}

/** A unit's day, in brief. */
export interface UnitBrief {
  readonly unit: string;
  readonly lostOpportunity: number;
  readonly uplift: number;
  readonly amendment: number;
  readonly deviated: boolean;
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
  readonly prices: Prices;
  readonly demandMw: readonly number[];
  /** Price-sensitive load is negative. */
  readonly technologies: readonly {
    readonly technology: string;
    readonly dispatchedMw: readonly number[];
    readonly actualMw: readonly number[];
  }[];
  /** Only the units that lost an opportunity, had a side payment or deviated. */
  readonly units: readonly UnitBrief[];
}

/** "unfinished" is stored work that this server is not doing. */
export type State = "running" | "paused" | "finished" | "cancelled" | "failed" | "unfinished";

export interface StatusMessage {
  readonly type: "status";
  readonly state: State;
  /** The days that a run has done. */
  readonly done: number;
  /** How much of a study's work is done, from 0 to 1. */
  readonly share?: number;
  readonly error?: string;
  /** The least time from the start of one day to the start of the next. */
  readonly paceMs?: number;
  /** The stage that ended last, and how many producers' machines were then in each state. */
  readonly stage?: { readonly day: number; readonly name: string; readonly producers: Record<string, number> };
}

export interface ErrorMessage {
  readonly type: "error";
  readonly error: string;
}

export interface StudyInfo {
  readonly id: string;
  readonly kind: "compare" | "stress";
  readonly title: string;
}

export interface StudyMessage extends StudyInfo {
  readonly type: "study";
  readonly fingerprint: string;
}

/** A mean over seeds, and half the width of its 95% interval if it has one. */
export interface Estimate {
  readonly mean: number;
  readonly margin: number | null;
}

export interface Difference extends Estimate {
  /** "unclear" lies inside its interval. */
  readonly verdict: "lower" | "higher" | "same" | "unclear";
  /** Whether its sign held at a tighter gap; null if that was not run. */
  readonly resolved: boolean | null;
}

export interface ComparedDesign extends Omit<Design, "seed"> {
  /** Names it in a request to open its run. */
  readonly key: string;
  readonly scenario: string;
  /** Such as "windScale=1.5", or empty. */
  readonly sweep: string;
  readonly baseline: boolean;
  /** The seeds that have finished. */
  readonly seeds: number;
  readonly figures: Readonly<Record<keyof Totals | "gapCost", Estimate | null>>;
  /** From the baseline. Null for the baseline itself, and until both have a result. */
  readonly differences: Readonly<Record<"consumerPayment" | "systemCost", Difference>> | null;
}

/** All of a comparison so far. It replaces the one before. */
export interface ComparisonMessage {
  readonly type: "comparison";
  readonly designs: readonly ComparedDesign[];
  readonly notes: readonly string[];
  readonly warnings: readonly string[];
}

interface Attacked {
  readonly pricing: string;
  readonly payment: string;
  readonly attack: string;
}

export interface Finding extends Attacked {
  /** Names it in a request to open its run. */
  readonly key: string;
  readonly owner: string;
  readonly gain: number;
  /** "unresolved" may be clearing noise. */
  readonly status: "exact" | "confirmed" | "unresolved";
  readonly consumerCost: number;
  readonly description: string;
}

/** All of a stress test so far. It replaces the one before. */
export interface MatrixMessage {
  readonly type: "matrix";
  /** `searched` is whether every owner's search has ended. */
  readonly cells: readonly (Attacked & { readonly searched: boolean; readonly trials: number })[];
  /** Largest gain first. */
  readonly findings: readonly Finding[];
  readonly notes: readonly string[];
  readonly warnings: readonly string[];
}

export type Message =
  | HelloMessage
  | RunMessage
  | DayMessage
  | StudyMessage
  | ComparisonMessage
  | MatrixMessage
  | StatusMessage
  | ErrorMessage;

/** As it is sent: `seq` counts a connection's messages from 1. */
export type Numbered = Message & { readonly seq: number };

/** The close code after an "error" that connecting again would not cure. */
export const CLOSE_REFUSED = 4400;

// Requests

export interface Option {
  readonly name: string;
  readonly summary?: string;
}

export interface Catalogue {
  readonly protocol: number;
  /** The run of `uplift run --serve`, or the served folder if that is itself a run. */
  readonly mainRun?: string;
  /** Whether work that is started here outlives the server. */
  readonly keeps: boolean;
  readonly scenarios: readonly string[];
  readonly pricing: readonly Option[];
  readonly payments: readonly (Option & { readonly amendment: boolean })[];
  readonly strategies: readonly Option[];
  readonly runs: readonly (RunInfo & { readonly state: State; readonly done: number })[];
  readonly attacks: readonly Option[];
  readonly studies: readonly (StudyInfo & { readonly state: State })[];
  readonly damaged: readonly { readonly id: string; readonly error: string }[];
}

export interface RunRequest extends Partial<Design> {
  /** One of the two: a scenario from the catalogue, or a run whose data and settings to take. */
  readonly scenario?: string;
  readonly like?: string;
  readonly days?: number;
  readonly start?: string;
  readonly gap?: number;
  readonly paused?: boolean;
  readonly paceMs?: number;
}

export interface StudyRequest {
  readonly kind: StudyInfo["kind"];
  readonly scenario: string;
  readonly pricing: string[];
  readonly payment: string[];
  readonly days?: number;
  readonly start?: string;
  readonly bandMw?: number;
  /** For a comparison. */
  readonly strategy?: string[];
  readonly seeds?: number;
  /** For a stress test. */
  readonly attacks?: string[];
  readonly largest?: number;
}

export type Control =
  { readonly action: "pause" | "resume" | "step" | "cancel" } | { readonly action: "pace"; readonly paceMs: number };

export interface UnitFigures extends UnitInfo {
  /** By its offer, at the dispatch and at best, before any side payment. */
  readonly profit: number;
  readonly maxProfit: number;
  readonly lostOpportunity: number;
  /** The part of it that needs no other start or stop. */
  readonly localLostOpportunity: number;
  readonly dispatchedMwh: number;
  readonly uplift: number;
  readonly amendment: number;
  /** All that it received, less its true cost. */
  readonly settledProfit: number;
  readonly deviated: boolean;
  readonly deviatedMwh: number;
  /** Whether its best response was searched for, not proven. */
  readonly searched: boolean;
}

export interface DayDetail {
  readonly day: number;
  readonly units: readonly UnitFigures[];
}

export interface LedgerLine {
  readonly kind: string;
  /** "operator", "consumers", or "unit:" and a unit's name. */
  readonly payer: string;
  readonly payee: string;
  readonly amount: number;
}

/** A unit's day in words and tables, under the run's payment and at offered cost. */
export interface Explanation {
  readonly sentences: readonly string[];
  /** Following comes first. */
  readonly options: readonly {
    readonly label: string;
    readonly profit: number;
    readonly payment: number;
    readonly charge: number;
    readonly total: number;
    readonly verdict: "follows" | "ties" | "gains" | "loses";
  }[];
}

export interface UnitDetail extends UnitFigures {
  readonly day: number;
  readonly dispatch: Schedule;
  readonly preferred: Schedule;
  readonly actual: Schedule;
  readonly trueCost: number;
  readonly ledger: readonly LedgerLine[];
  /** Null when the run's payment is a module that the server may not load, or that has changed since the run. */
  readonly explanation: Explanation | null;
}

/** The day's profit at offered cost, before deviation charges. Both are null where the offer forbids the schedule. */
export interface ProfitPoint {
  readonly before: number | null;
  readonly after: number | null;
  /** The first limit that it breaks, if any. */
  readonly breaks: string | null;
}

/** Two cuts through a unit's profit, before and after a payment. */
export interface ProfitCurves {
  readonly day: number;
  readonly unit: string;
  readonly payment: string;
  /** Whether the payment is an amendment. */
  readonly amendment: boolean;
  /** The part of the payment at the dispatch that is booked as uplift. */
  readonly uplift: number;
  readonly maxProfit: number;
  /** Along one period's output, with all else at the dispatch. */
  readonly output: {
    readonly period: number;
    readonly fromMw: number;
    readonly toMw: number;
    readonly points: readonly (ProfitPoint & { readonly mw: number })[];
    readonly infeasible: readonly { readonly fromMw: number; readonly toMw: number; readonly breaks: string }[];
    /** Off in this period alone. Null for a participant that has no off status. */
    readonly off: ProfitPoint | null;
    readonly dispatch: ProfitPoint & { readonly mw: number; readonly on: 0 | 1 };
  };
  /** From the dispatch, at share 0, to the preferred schedule, at 1. */
  readonly path: {
    readonly kind: "line" | "steps";
    readonly description: string;
    readonly points: readonly (ProfitPoint & { readonly share: number; readonly label: string })[];
  };
}
