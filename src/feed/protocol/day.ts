// The answers to questions about one stored day.
import type { Schedule, UnitInfo } from "./market.js";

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
  /** Status prices and lump sums of the pricing rule. */
  readonly transfer: number;
  /** What it received for balancing, or in real time. */
  readonly balancing: number;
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
  /** Each owner's profit at true cost, over this day and those before. */
  readonly ownerProfits: Readonly<Record<string, number>>;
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
  /** The part of its profit at the dispatch that the pricing rule pays apart from energy and reserve. */
  readonly transfer: number;
  /** What its best response to this payment earns beyond following, band and charges included. */
  readonly incentiveLeft: number;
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
