import type { StateCounts } from "../../agents/producers.js";
import type { Reason } from "../../agents/reasons.js";
import type { Clearing, ClearingHint } from "../clearing/clear.js";
import type { DeviationRules } from "../market/deviation.js";
import type { Flows, Scarcity } from "../market/market.js";
import type { Network } from "../market/network.js";
import type { Revenue } from "../market/revenue.js";
import type { Prices, Schedule } from "../market/schedule.js";
import type { CarriedState, CostPoint, Unit } from "../market/unit.js";
import type { RunSettings } from "../scenario/settings.js";
import type { Account } from "../settlement/account.js";
import type { LedgerLine } from "../settlement/ledger.js";
import type { PricedDispatch, UnitMeasures } from "../settlement/priced-dispatch.js";
import type { Breakdown, Totals } from "./totals.js";

/** "mitigate" comes only with an offer cap or mitigation. With real time, "rehearse" and "real-time" replace "balance". */
export type Stage =
  | "offer"
  | "mitigate"
  | "clear"
  | "price"
  | "publish"
  | "decide"
  | "rehearse"
  | "balance"
  | "real-time"
  | "settle"
  | "carry";

/** The parts of an offer that the conduct test looks at. */
export type OfferPart = "energy" | "no-load" | "start" | "minimum up time" | "minimum down time" | "ramp" | "capacity";

/** What the operator made of an offer that was above the cap, or failed the conduct test. */
export interface Mitigation {
  /** The offer as its owner made it. */
  readonly submitted: Unit;
  readonly capped: boolean;
  readonly failed: readonly OfferPart[];
  /** Whether those parts went back to the reference. They stay where they fail conduct but have no impact. */
  readonly mitigated: boolean;
}

/** The second settlement's market. What it left unmatched is the day's `scarcity`, and its gap is `balancingGap`. */
export interface RealTimeRecord {
  /** False where the day-ahead plan still held, so that its prices stand. */
  readonly cleared: boolean;
  /** The name of the rule that set the prices. */
  readonly rule: string;
  readonly prices: Prices;
  /** Fixed load as it turned out. */
  readonly demandMw: readonly number[];
  readonly warnings: readonly string[];
}

/** What covered the net of units' control errors. */
export interface RegulationRecord {
  /** Bought in each period, or sold where negative. */
  readonly mw: readonly number[];
  /** Up and down, with each island counted apart. */
  readonly mwh: number;
  readonly cost: number;
}

/** One unit's day. The measures are by its offer, before any side payment. Older stored days lack optional fields. */
export interface UnitDay extends UnitMeasures {
  /** Both hold the state in which the day opened. They are one object when the offer was true. */
  readonly truth: Unit;
  readonly offer: Unit;
  /** Only where the operator found fault with the offer. `offer` is then what it cleared and settled. */
  readonly mitigation?: Mitigation;
  /** Only where it is more than the day's prices times quantity. */
  readonly revenue?: Revenue;
  /** Yesterday's last running cost, where frozen offers make it matter. */
  readonly carriedOffer?: readonly CostPoint[];
  /** The prices at which it expected differences to settle, where those are not its day-ahead ones. */
  readonly differencePrices?: Prices;
  readonly dispatch: Schedule;
  /** What the unit would do by its offer, with no side payment. */
  readonly preferred: Schedule;
  /** What it really did: its own choice if it deviated, and otherwise what balancing asked of it. */
  readonly actual: Schedule;
  /** The schedule at which its side payments were settled, where that is neither `dispatch` nor `actual`. */
  readonly chosen?: Schedule;
  /** What a renewable turned out to have in real time, where that is not its forecast. */
  readonly availableMw?: readonly number[];
  /** A store's real level after each period. */
  readonly levelMwh?: readonly number[];
  readonly strategy?: string;
  /** Why it did or did not deviate. A deviation that is only control error has "miss". */
  readonly reason?: Reason;
  /** The day's gain over following from a deviation that it made or weighed: if prices did not move, and in rehearsal. */
  readonly hopedGain?: number;
  readonly rehearsedGain?: number;
  /** What its strategy expected that deviation to gain on later days. */
  readonly laterGain?: number;
  /** What a deviation that it chose really gained on the day. */
  readonly realisedGain?: number;
  readonly deviated: boolean;
  readonly deviatedMwh: number;
  /** Whether its decision or its incentive left comes from a search, not a proof. */
  readonly searched: boolean;
  readonly incentiveLeft: number;
  readonly account: Account;
  /** Its parts of the day's figures, each left out where it is 0. */
  readonly unrecoveredCost?: number;
  readonly forcedLoss?: number;
  readonly forfeited?: number;
  readonly realTimeUplift?: number;
  readonly trueCost: number;
  /** Its account less its true cost. */
  readonly settledProfit: number;
}

/** All that a run needs to go on after a day. */
export interface Carry {
  readonly day: number;
  /** One for each unit; null for those that carry nothing. */
  readonly states: readonly CarriedState[];
  /** With frozen offers: the running cost that each unit offered for the day's last period. */
  readonly lastOffers?: readonly (readonly CostPoint[] | null)[];
  /** One for each owner, in the design's order. */
  readonly memory: readonly (readonly unknown[])[];
  readonly hint: ClearingHint;
  /** Over all days so far. */
  readonly totals: Totals;
  readonly breakdown: Breakdown;
  readonly widestGap: number;
  readonly widestBalancingGap?: number;
  /** Each owner's settled profit, at true cost. */
  readonly ownerProfits: Readonly<Record<string, number>>;
}

/** One whole day, as plain JSON. */
export interface DayResult {
  readonly day: number;
  readonly date?: string;
  /** When each period begins, with its offset, as in 2024-03-31T03:00+02:00. Only for data that has instants. */
  readonly instants?: readonly string[];
  /** An older stored day lacks it, and is under the paper's. */
  readonly rulebook?: RunSettings["rulebook"];
  readonly periodHours: number;
  readonly demandMw: readonly number[];
  readonly reserveMw: readonly number[];
  readonly rules: DeviationRules;
  /** With the day's loads, as forecast. */
  readonly network?: Network;
  /** On a network: the day-ahead flows, and the real ones where anything moved. */
  readonly flows?: Flows;
  readonly actualFlows?: Flows;
  /** Over the whole cleared horizon, look-ahead included. */
  readonly clearing: Pick<Clearing, "cost" | "bidValue" | "lowerBound" | "gap" | "step" | "limited">;
  readonly pricing: PricedDispatch;
  /** What the dispatch left unmatched, and what was left after balancing. */
  readonly clearedScarcity: Scarcity;
  readonly scarcity: Scarcity;
  /** The proven gap of balancing's or real time's own clearing, where it had statuses to choose. */
  readonly balancingGap: number;
  readonly realTime?: RealTimeRecord;
  readonly regulation?: RegulationRecord;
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
