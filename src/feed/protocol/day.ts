// The answers to questions about one stored day.
import type { Prices, Schedule, UnitInfo } from "./market.js";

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
  /** Whether that was only control error. */
  readonly miss: boolean;
  readonly deviatedMwh: number;
  /** Whether its best response was searched for, not proven. */
  readonly searched: boolean;
}

/** A store's day. Its output is discharge less charge. */
export interface StoreDay {
  readonly name: string;
  readonly capacityMwh: number;
  readonly openingMwh: number;
  /** After each period. */
  readonly levelMwh: readonly number[];
  readonly outputMw: readonly number[];
  /** The energy prices that it faced. */
  readonly price: readonly number[];
  readonly realTimePrice?: readonly number[];
}

/** Prices in the order of the buses, and flows in that of the lines, each with a value for every period. */
export interface NetworkState {
  readonly prices: readonly (readonly number[])[];
  readonly flowsMw: readonly (readonly number[])[];
}

export interface NetworkDay {
  readonly day: number;
  readonly buses: readonly { readonly name: string; readonly x?: number; readonly y?: number }[];
  /** Links too. A flow is positive from `from` to `to`. */
  readonly lines: readonly {
    readonly name: string;
    readonly from: string;
    readonly to: string;
    readonly limitMw?: number;
  }[];
  readonly dayAhead: NetworkState;
  readonly realTime?: NetworkState;
}

export interface DayDetail {
  readonly stores: readonly StoreDay[];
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
  /** Its own: those of its bus, and of its pricing rule. */
  readonly prices: Prices;
  readonly realTimePrices?: Prices;
  /** For a renewable whose forecast was wrong. */
  readonly forecastMw?: readonly number[];
  readonly availableMw?: readonly number[];
  readonly store?: StoreDay;
  /** Why it did or did not deviate, as `uplift explain` says it. */
  readonly reason: string;
  /** The gain over following from a deviation that it weighed: if prices did not move, in rehearsal, and in fact. */
  readonly gains: { readonly hoped?: number; readonly rehearsed?: number; readonly realised?: number };
  /** What the operator did to its offer, in sentences. */
  readonly mitigation: readonly string[];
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
  /** A lump sum for a loss that no schedule avoids. It is paid whatever the unit does, and the curves leave it out. */
  readonly forcedLoss: number;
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
