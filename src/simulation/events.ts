import type { StateCounts } from "../../agents/producers.js";
import type { Clearing, ClearingHint } from "../clearing/clear.js";
import type { DeviationRules } from "../market/deviation.js";
import type { Scarcity } from "../market/market.js";
import type { Revenue } from "../market/revenue.js";
import type { Schedule } from "../market/schedule.js";
import type { Unit, UnitState } from "../market/unit.js";
import type { RunSettings } from "../scenario/settings.js";
import type { Account } from "../settlement/account.js";
import type { LedgerLine } from "../settlement/ledger.js";
import type { PricedDispatch, UnitMeasures } from "../settlement/priced-dispatch.js";
import type { Breakdown, Totals } from "./totals.js";

export type Stage = "offer" | "clear" | "price" | "publish" | "decide" | "balance" | "settle" | "carry";

/** One unit's day. The measures are by its offer, before any side payment. */
export interface UnitDay extends UnitMeasures {
  /** Both hold the state in which the day opened. They are one object when the offer was true. */
  readonly truth: Unit;
  readonly offer: Unit;
  /** Only where it is more than the day's prices times quantity. */
  readonly revenue?: Revenue;
  readonly dispatch: Schedule;
  /** What the unit would do by its offer, with no side payment. */
  readonly preferred: Schedule;
  /** What it really did: its own choice if it deviated, and otherwise what balancing asked of it. */
  readonly actual: Schedule;
  readonly deviated: boolean;
  readonly deviatedMwh: number;
  /** Whether its decision or its incentive left comes from a search, not a proof. */
  readonly searched: boolean;
  readonly incentiveLeft: number;
  readonly account: Account;
  readonly trueCost: number;
  /** Its account less its true cost. */
  readonly settledProfit: number;
}

/** All that a run needs to go on after a day. */
export interface Carry {
  readonly day: number;
  /** One for each unit; null for those that carry nothing. */
  readonly states: readonly (UnitState | null)[];
  /** One for each owner, in the design's order. */
  readonly memory: readonly (readonly unknown[])[];
  readonly hint: ClearingHint;
  /** Over all days so far. */
  readonly totals: Totals;
  readonly breakdown: Breakdown;
  readonly widestGap: number;
  /** Each owner's settled profit, at true cost. */
  readonly ownerProfits: Readonly<Record<string, number>>;
}

/** One whole day, as plain JSON. */
export interface DayResult {
  readonly day: number;
  readonly date?: string;
  readonly periodHours: number;
  readonly demandMw: readonly number[];
  readonly reserveMw: readonly number[];
  readonly rules: DeviationRules;
  /** Over the whole cleared horizon, look-ahead included. */
  readonly clearing: Pick<Clearing, "cost" | "bidValue" | "lowerBound" | "gap" | "step">;
  readonly pricing: PricedDispatch;
  /** What the dispatch left unmatched, and what was left after balancing. */
  readonly clearedScarcity: Scarcity;
  readonly scarcity: Scarcity;
  /** The proven gap of balancing's own clearing, where it had to start units. */
  readonly balancingGap: number;
  readonly units: readonly UnitDay[];
  readonly ledger: readonly LedgerLine[];
  readonly totals: Totals;
  readonly breakdown: Breakdown;
  readonly carry: Carry;
}

/** A run emits "start"; then for each day a "stage" as each one ends, and a "day"; then "end". */
export type RunEvent =
  | { readonly type: "start"; readonly scenario: string; readonly settings: RunSettings; readonly firstDay: number }
  | { readonly type: "stage"; readonly day: number; readonly stage: Stage; readonly producers: StateCounts }
  | { readonly type: "day"; readonly result: DayResult }
  | { readonly type: "end"; readonly cancelled: boolean; readonly carry: Carry | undefined };
