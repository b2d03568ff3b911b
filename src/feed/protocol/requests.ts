// What clients ask for over HTTP, and the catalogue that they choose from.
import type { Design, State } from "./market.js";
import type { RunInfo } from "./run.js";
import type { Rule, Rulebook, RuleValue } from "./scenario.js";
import type { StudyInfo } from "./study.js";

export interface Option {
  readonly name: string;
  readonly summary?: string;
}

export interface ListedRun extends RunInfo {
  readonly state: State;
  readonly done: number;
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
  /** The designs that a review takes unless it is given others. */
  readonly reviewed: Readonly<Record<"pricing" | "payment", readonly string[]>>;
  readonly rulebooks: readonly Rulebook[];
  readonly rules: readonly Rule[];
  /** The tables that an upload may hold, each with the file names that suggest it, and the most bytes in all. */
  readonly uploads: { readonly tables: Readonly<Record<string, readonly string[]>>; readonly maxBytes: number };
  readonly runs: readonly ListedRun[];
  readonly attacks: readonly Option[];
  readonly studies: readonly (StudyInfo & { readonly state: State })[];
  readonly damaged: readonly { readonly id: string; readonly error: string }[];
}

/** The body of every refusal. */
export interface Refused {
  readonly error: string;
  /** What is wrong with each of the request's fields, by its name. A rule goes by its key. */
  readonly fields?: Readonly<Record<string, string>>;
}

/** Without `rulebook`, the scenario's own holds. `rules` win over both. */
export interface RulesRequest {
  readonly rulebook?: "paper" | "operator";
  readonly rules?: Readonly<Record<string, RuleValue | undefined>>;
}

export interface RunRequest extends Partial<Design>, RulesRequest {
  /** One of the two: a scenario from the catalogue, or a run whose data and settings to take. */
  readonly scenario?: string;
  readonly like?: string;
  /** Leaves out the strategies that are assigned to some units, as for the truthful run beside a finding. */
  readonly truthful?: boolean;
  readonly days?: number;
  readonly start?: string;
  readonly gap?: number;
  readonly paused?: boolean;
  readonly paceMs?: number;
}

export interface StudyRequest extends RulesRequest {
  readonly kind: StudyInfo["kind"];
  readonly scenario: string;
  readonly pricing: readonly string[];
  readonly payment: readonly string[];
  readonly days?: number;
  readonly start?: string;
  readonly bandMw?: number;
  readonly dispatches?: number;
  /** For a review: whether to search for gaming. */
  readonly stress?: boolean;
  /** For a comparison. */
  readonly strategy?: string[];
  readonly seeds?: number;
  /** For a stress test. */
  readonly attacks?: string[];
  readonly largest?: number;
}

export type Control =
  { readonly action: "pause" | "resume" | "step" | "cancel" } | { readonly action: "pace"; readonly paceMs: number };
