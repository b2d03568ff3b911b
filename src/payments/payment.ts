import type { Plugin } from "../base/plugin.js";
import type { Schedule } from "../market/schedule.js";
import type { Position } from "./position.js";
import type { TrueSide } from "./support/true-side.js";

/** A side payment, as the ledger books it. */
export interface SidePayment {
  /** Lump sums: make-whole, lost opportunity, and an amendment's repair. */
  readonly uplift: number;
  readonly amendment: number;
}

export const NO_PAYMENT: SidePayment = { uplift: 0, amendment: 0 };

/** Schedules worth valuing. The dispatch and the best schedule without any side payment are always valued too. */
export interface Candidates {
  readonly schedules: readonly (Schedule | undefined)[];
  /** Whether the best of them all is sure to be a best response. */
  readonly exact: boolean;
}

export const NO_CANDIDATES: Candidates = { schedules: [], exact: true };

/** One unit's side payment for one day, as a function of its schedule. */
export interface PublishedPayment {
  at(schedule: Schedule): SidePayment;
  /** The part of the lost opportunity that an amendment's family alone leaves. */
  readonly repair?: number;
  /** The tariff's lump sum for a loss that no schedule avoids. It is paid beside `at`, whatever the unit does. */
  readonly forcedLoss?: number;
  /** Without this, a rational agent tries a few likely schedules, and its decision is marked as a search. */
  respond?(side: TrueSide): Candidates;
}

export interface Payment<Options = unknown> extends Plugin<Options> {
  /** Whether it claims to meet the paper's conditions (2)-(4). */
  readonly amendment?: boolean;
  /** Whether a tariff that pays forced losses adds them to this payment. By default it does to an amendment. */
  readonly addsForcedLosses?: boolean;
  readonly needsLinearRevenue?: boolean;
  publish(position: Position, options: Options): PublishedPayment;
}

export const UNPAID: PublishedPayment = { at: () => NO_PAYMENT, repair: 0, respond: () => NO_CANDIDATES };
