// What the feed says of a review.
import type { Difference } from "./study.js";

/** One column of the review's table. */
export interface ReviewQuestion {
  readonly key: string;
  readonly label: string;
  readonly unit: "money" | "share" | "unit-days";
  readonly meaning: string;
}

/** A figure on the first dispatch, and its range over all of them. */
export interface ReviewAnswer {
  readonly value: number;
  readonly low: number;
  readonly high: number;
  /** From the baseline, where less is better. For a share that is kept, it is of the distance from 1. */
  readonly difference?: Difference;
}

/** What a unit receives, less what it receives under the baseline. */
export interface UnitShare {
  readonly unit: string;
  readonly owner: string;
  readonly amount: number;
}

/** Why a bill is not the baseline's, on the first dispatch. */
export interface BillDifference {
  readonly amount: number;
  readonly parts: readonly { readonly label: string; readonly amount: number }[];
  readonly periods: readonly {
    readonly day: number;
    readonly date?: string;
    readonly period: number;
    readonly amount: number;
    readonly price: number;
    readonly baselinePrice: number;
    /** The unit that sets the price, where one does. */
    readonly setter: { readonly unit: string } | null;
  }[];
  readonly units: readonly UnitShare[];
  readonly days: readonly {
    readonly day: number;
    readonly date?: string;
    readonly amount: number;
    readonly units: readonly UnitShare[];
  }[];
}

export interface ReviewedDesign {
  /** Names it in a request to open its run. */
  readonly key: string;
  readonly pricing: string;
  readonly payment: string;
  readonly baseline: boolean;
  /** Whether the review has ended and no other design beats it. */
  readonly unbeaten: boolean;
  /** By each question's key. One is missing while it is to come, and where it does not apply. */
  readonly answers: Readonly<Record<string, ReviewAnswer | undefined>>;
  readonly why: BillDifference | null;
}

/** All of a review so far. It replaces the one before. */
export interface ReviewMessage {
  readonly type: "review";
  readonly currency?: string;
  readonly rulebook: string;
  /** The answer in words, once the review has ended. */
  readonly verdict: readonly string[];
  readonly questions: readonly ReviewQuestion[];
  /** Those that have a bill so far, of `planned`. */
  readonly designs: readonly ReviewedDesign[];
  readonly planned: number;
  readonly notes: readonly string[];
  readonly warnings: readonly string[];
}
