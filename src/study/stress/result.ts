// What a stress test finds. It is also the stored format, so fields may be added but never changed.
import type { RunSettings } from "../../scenario/settings.js";
import type { PriceProfile } from "../prices.js";
import type { Range } from "../range.js";
import type { Move } from "./move.js";

export const STRESS_FORMAT = { format: "uplift-stress", version: 1 } as const;

/** A pricing rule with a payment. */
interface MarketDesign {
  readonly pricing: string;
  readonly payment: string;
}

/**
 * `exact`: no clearing gap is involved. `confirmed`: it gains at both gaps and on every dispatch, and never less than
 * half as much as at most. `unresolved`: it may come from the dispatch that clearing happened to find.
 */
export type FindingStatus = "exact" | "confirmed" | "unresolved";

/** The same move and the truthful run, both cleared again at a tighter gap. */
interface Recheck {
  /** The gap and the gain of the search. */
  readonly searchGap: number;
  readonly searchGain: number;
  readonly gap: number;
  /** Early records may have null. */
  readonly gain: number | null;
  /** What every gain had to reach. */
  readonly noise: number;
  /** How many dispatches were tried at that gap. */
  readonly dispatches?: number;
}

/** The move's gain at the search's gap, with one more rule switched on. */
export interface RuleTrial {
  readonly settings: Partial<RunSettings>;
  readonly gain: number;
  readonly removes: boolean;
}

/** Early records lack its optional figures. */
export interface Finding extends MarketDesign, Move {
  readonly attack: string;
  readonly owner: string;
  /** The owner's settled profit at true cost, less that of the truthful run. */
  readonly gain: number;
  /** The rise in its side payments, and the rest of the gain. */
  readonly paymentGain?: number;
  readonly marketGain?: number;
  /** Over the gaps and dispatches that were tried. */
  readonly ranges?: Readonly<Record<"gain" | "paymentGain", Range>>;
  readonly status: FindingStatus;
  /** The move in words. */
  readonly description: string;
  readonly truthfulProfit: number;
  readonly profit?: number;
  /** The rises in what consumers pay, in system cost, in cost left unrecovered and in unserved energy at its price. */
  readonly consumerCost: number;
  readonly systemCost: number;
  readonly unrecoveredCost?: number;
  readonly unservedCost?: number;
  /** The owner's output beyond the band, on which a deviation charge would fall. */
  readonly beyondBandMwh: number;
  /** It lies at the far end of a searched range, so more may be gained beyond it. */
  readonly atLimit: boolean;
  readonly recheck?: Recheck;
  /** For the leading findings that stand, each rule of the operator's that the settings lack. */
  readonly rules?: readonly RuleTrial[];
  /** Run the scenario with these to replay it, and with `assignments: []` for the truthful run. */
  readonly settings: RunSettings;
  /** The scenario that replays it, within the stress folder. */
  readonly file?: string;
}

export interface Cell extends MarketDesign {
  readonly attack: string;
  /** The largest exact or confirmed gain, or 0, and whose it is. */
  readonly gain: number;
  readonly owner: string | null;
  /** The largest unresolved gain if it is larger still, or 0. */
  readonly unresolvedGain: number;
  /** The owners whose search has ended, and the moves tried for them. */
  readonly ownersSearched: number;
  readonly trials: number;
}

/** What was tried for one owner and attack, under every design. */
export interface Searched {
  readonly attack: string;
  readonly owner: string;
  readonly trials: number;
  /** The trials ran out before the scan and its refinement were over. */
  readonly cutShort: boolean;
  /** The least and the most tried of each option. */
  readonly ranges: Readonly<Record<string, readonly [number, number]>>;
  /** Why some moves could not be run. */
  readonly errors: readonly string[];
}

/** Deviation rules under which no deviation pays. */
export interface Remedy {
  readonly settings: Partial<Pick<RunSettings, "bandMw" | "bandShare" | "overChargePerMwh" | "underChargePerMwh">>;
  /** What the whole fleet would lose by it, against the present rules, if it meant to follow but had control error. */
  readonly noisyCost: number;
}

export interface Remedies extends MarketDesign {
  /** Under the present rules: the unit-days of the truthful run on which deviating pays, and their summed gain. */
  readonly tempted: number;
  readonly temptation: number;
  /** The smallest charge at the present band; null if none is enough. */
  readonly charge: Remedy | null;
  /** Tried only if there is a band and `charge` is null. */
  readonly chargeWithoutBand: Remedy | null;
  /** The widest band at the present charges; null if none is narrow enough. */
  readonly band: Remedy | "any" | null;
  /** False if some best response was searched for, not proven. */
  readonly exact: boolean;
}

/** One design's run in which everyone offers the truth and follows, at the search's gap. */
export interface TruthfulRun extends MarketDesign {
  readonly consumerPayment: number;
  readonly systemCost: number;
  readonly unrecoveredCost: number;
  readonly unservedCost: number;
  readonly profitByOwner: Readonly<Record<string, number>>;
  readonly profitByTechnology: Readonly<Record<string, number>>;
  readonly prices: PriceProfile;
}

/** How hard to search. An option that has its default is left out, so that it changes no key. */
export interface SearchEffort {
  readonly trials: number;
  readonly reach: number;
  readonly confirm: number;
  readonly confirmGap: number;
  readonly noise: number;
  readonly dispatches?: number;
  readonly pairs?: true;
}

export interface StressResult {
  readonly format: typeof STRESS_FORMAT.format;
  readonly version: typeof STRESS_FORMAT.version;
  /** Largest gain first. */
  readonly findings: readonly Finding[];
  readonly cells: readonly Cell[];
  readonly remedies: readonly Remedies[];
  readonly searches: readonly Searched[];
  /** False while jobs are still to come, or if some failed. */
  readonly complete: boolean;
  readonly failures: readonly string[];
  /** Designs and attacks that were asked for but could not be tried, and why. */
  readonly skipped: readonly string[];
  readonly scenario: string;
  readonly currency?: string;
  readonly firstDate?: string;
  readonly lastDate?: string;
  /** Of the truthful run under the first design. */
  readonly settings: RunSettings;
  readonly designs: readonly MarketDesign[];
  /** Early records lack them. */
  readonly truthful?: readonly TruthfulRun[];
  readonly attacks: readonly string[];
  readonly owners: readonly string[];
  readonly search: SearchEffort;
  /** A hash of all that was asked for. */
  readonly key: string;
  /** The build that found it. Early results lack it. */
  readonly build?: string;
}
