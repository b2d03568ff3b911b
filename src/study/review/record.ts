// What a review finds. It is also review.json, so fields may be added but never changed.
import type { RunSettings } from "../../scenario/settings.js";
import type { PriceProfile } from "../prices.js";
import type { Range } from "../range.js";
import type { MarketDesign } from "../report/designs.js";
import type { Difference } from "../resolved.js";
import type { ReviewSpec } from "./spec.js";

export const REVIEW_FORMAT = { format: "uplift-review", version: 1 } as const;

/** They add up to the bill. `other` is charges collected, payments to price-sensitive load and any deficit. */
export const BILL_PARTS = ["energy", "reserve", "transfers", "uplift", "amendments", "balancing", "other"] as const;

export type BillParts = Readonly<Record<(typeof BILL_PARTS)[number], number>>;

/** What one design can beat another on. Less is better, and for `keptUnderNoise` it is the distance from 1. */
export const CRITERIA = [
  "consumerPayment",
  "unrecoveredCost",
  "deviationCost",
  "keptUnderNoise",
  "paidToDeviatorsUnderDrift",
  "gaming",
] as const;

export type Criterion = (typeof CRITERIA)[number];

/** Each is null where it does not apply, failed, or is still to come. */
export interface Answers {
  /** With everyone following. */
  readonly unrecoveredCost: number | null;
  readonly unservedCost: number | null;
  /** With rational agents. The cost is the rise in system cost, and in the value of bids not served. */
  readonly incentiveLeft: number | null;
  readonly deviations: number | null;
  readonly deviationCost: number | null;
  readonly buyBackGain: number | null;
  /** Side payments received with 2% control error, over those due at the dispatch; null too if none is due. */
  readonly keptUnderNoise: number | null;
  readonly paidToDeviatorsUnderDrift: number | null;
}

/** The largest confirmed rise in one owner's side payments. With none, the gain is 0 and the rest null. */
export interface Gaming {
  readonly gain: number;
  readonly attack: string | null;
  readonly owner: string | null;
  readonly description: string | null;
}

/** What a unit receives under this design, less what it receives under the baseline. */
export interface UnitShare {
  readonly unit: string;
  readonly owner: string;
  readonly amount: number;
}

export interface PriceSetter {
  readonly unit: string;
  /** It is running at the margin, or it just breaks even by running. */
  readonly how: "margin" | "break-even";
}

/** A period whose day-ahead prices move the bill by `amount`. */
export interface PeriodShare {
  readonly day: number;
  readonly date?: string;
  readonly period: number;
  readonly amount: number;
  readonly price: number;
  readonly baselinePrice: number;
  /** Null where no one unit is indifferent at the price. */
  readonly setter: PriceSetter | null;
  readonly baselineSetter: PriceSetter | null;
}

/** Why a bill is not the baseline's, on the dispatch that is shown and the first seed. Lists hold the largest first. */
export interface BillDifference {
  readonly amount: number;
  readonly parts: BillParts;
  readonly periods: readonly PeriodShare[];
  readonly units: readonly UnitShare[];
  /** Every day, in order. */
  readonly days: readonly {
    readonly day: number;
    readonly date?: string;
    readonly amount: number;
    readonly units: readonly UnitShare[];
  }[];
}

type Profits<Value> = Readonly<Record<"profitByOwner" | "profitByTechnology", Readonly<Record<string, Value>>>>;

export interface ReviewedDesign extends MarketDesign, Answers, Profits<number> {
  readonly consumerPayment: Range;
  readonly billParts: BillParts;
  readonly gaming: Gaming | null;
  readonly ranges: Readonly<Record<keyof Answers | "gaming", Range | null>> & Profits<Range>;
  /** From the baseline, for which it is null. A criterion is missing where either has no figure. */
  readonly differences: Readonly<Partial<Record<Criterion, Difference>>> | null;
  readonly profitChanges: Readonly<Record<"owner" | "technology", Readonly<Record<string, Difference>>>> | null;
  /** A design that beats it: an unbeaten one, where there is such a one. */
  readonly beatenBy: MarketDesign | null;
  readonly why: BillDifference | null;
  /** What repeats its followers' run, where that differs from the review's `settings`. */
  readonly settings: Pick<RunSettings, "pricing" | "pricingOptions" | "payment" | "paymentOptions">;
}

export interface ReviewVerdict {
  /** At most ten. There are none until the review has ended. */
  readonly sentences: readonly string[];
  /** Those that no other design beats, in the review's order, which is no ranking. */
  readonly designs: readonly MarketDesign[];
  /** The same, with those that tie together. */
  readonly ties: readonly (readonly MarketDesign[])[];
}

export interface Review {
  readonly format: typeof REVIEW_FORMAT.format;
  readonly version: typeof REVIEW_FORMAT.version;
  /** False until every part has ended or failed. */
  readonly finished: boolean;
  readonly rulebook: RunSettings["rulebook"];
  readonly baseline: MarketDesign;
  /** Those that have a bill, with the baseline first. */
  readonly designs: readonly ReviewedDesign[];
  readonly verdict: ReviewVerdict;
  /** Every design that was asked for. */
  readonly planned: readonly MarketDesign[];
  /** The parts that could not be finished, and what was left out or set aside, in words. */
  readonly failures: readonly string[];
  readonly skipped: readonly string[];
  /** Such as a price that did not converge. */
  readonly warnings: readonly string[];
  /** By rule. One that pays no uniform price has none. */
  readonly prices: readonly { readonly pricing: string; readonly profile: PriceProfile }[];
  readonly data: {
    readonly name: string;
    readonly description?: string;
    readonly currency?: string;
    readonly units: number;
    readonly owners: number;
    readonly buses: number;
    readonly periodHours: number;
    /** The days that count, which follow any burn-in. */
    readonly days: number;
    readonly firstDate?: string;
    readonly lastDate?: string;
    /** Whether the seed changes the market. */
    readonly random: boolean;
    readonly sha256: string;
  };
  /** The widest on any day of the followers' runs that are shown, and on any of any run; and the first in money. */
  readonly gaps: { readonly shown: number; readonly widest: number; readonly cost: number };
  /** The owners for whom the stress search has ended; null until then, and without one. */
  readonly stressedOwners: readonly string[] | null;
  /** The first days, which are all that it covers. */
  readonly stressDays: number;
  /** What was asked for: `review(spec)` repeats it. */
  readonly spec: ReviewSpec;
  /** Of the baseline's followers' run that is shown. */
  readonly settings: RunSettings;
  readonly command: string;
  readonly build: string;
  /** What a resumed review must share with the one that began. */
  readonly key: string;
}
