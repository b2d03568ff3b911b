// What the feed says of a study.
import type { Design, Totals } from "./market.js";

export interface StudyInfo {
  readonly id: string;
  readonly kind: "compare" | "stress" | "review";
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
  /** The least and the most on any dispatch and at any gap. */
  readonly low?: number;
  readonly high?: number;
}

export interface Difference extends Estimate {
  /** "unclear" lies inside its interval. */
  readonly verdict: "lower" | "higher" | "same" | "unclear";
  /** Whether it has one sign on every dispatch and at every gap; null if it was not put to that test. */
  readonly resolved: boolean | null;
}

export interface ComparedDesign extends Omit<Design, "seed"> {
  /** Names it in a request to open its run. */
  readonly key: string;
  readonly scenario: string;
  /** Such as "windScale=1.5", or empty. */
  readonly sweep: string;
  readonly baseline: boolean;
  /** Whether consumers pay least under it, of all the designs of its case, by differences that are resolved. */
  readonly cheapest: boolean;
  /** The seeds that have finished. */
  readonly seeds: number;
  readonly figures: Readonly<Record<keyof Totals | "gapCost" | "unrecoveredCost" | "unservedCost", Estimate | null>>;
  /** From the baseline. Null for the baseline itself, and until both have a result. */
  readonly differences: Readonly<Record<"consumerPayment" | "systemCost", Difference>> | null;
}

/** All of a comparison so far. It replaces the one before. */
export interface ComparisonMessage {
  readonly type: "comparison";
  /** Missing until a design has a result, and where the designs differ in it. */
  readonly rulebook?: string;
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
  /** The parts of the gain that come from side payments and from the market. Earlier versions did not tell them apart. */
  readonly paymentGain?: number;
  readonly marketGain?: number;
  /** Of the gain, over dispatches and gaps. */
  readonly range?: { readonly low: number; readonly high: number };
  /** One of the message's `groups`. */
  readonly group: string;
  /** Which rule of the rulebook removes it, if any was tried. */
  readonly stopped: string;
  readonly description: string;
}

/** All of a stress test so far. It replaces the one before. */
export interface MatrixMessage {
  readonly type: "matrix";
  readonly rulebook: string;
  /** `searched` is whether every owner's search has ended. */
  readonly cells: readonly (Attacked & { readonly searched: boolean; readonly trials: number })[];
  /** The kinds of finding, in the order in which to show them. */
  readonly groups: readonly string[];
  /** Largest gain first. */
  readonly findings: readonly Finding[];
  readonly notes: readonly string[];
  readonly warnings: readonly string[];
}
