// All that travels between the server and its clients. It imports only from protocol/, so that no change elsewhere can
// alter the protocol unnoticed. docs/feed.md describes it.
import type { Measure, State } from "./protocol/market.js";
import type { ReviewMessage } from "./protocol/review.js";
import type { DayMessage, RunMessage } from "./protocol/run.js";
import type { ComparisonMessage, MatrixMessage, StudyMessage } from "./protocol/study.js";

export type * from "./protocol/day.js";
export type * from "./protocol/market.js";
export type * from "./protocol/requests.js";
export type * from "./protocol/review.js";
export type * from "./protocol/run.js";
export type * from "./protocol/scenario.js";
export type * from "./protocol/study.js";

/** Fields and message types may be added within a version. */
export const PROTOCOL_VERSION = 1;

export interface HelloMessage {
  readonly type: "hello";
  readonly protocol: number;
  /** The version of Uplift Lab. */
  readonly version: string;
  /** By each one's key in `totals` or `breakdown`. */
  readonly measures: Readonly<Record<string, Measure>>;
}

export interface StatusMessage {
  readonly type: "status";
  readonly state: State;
  /** The days that a run has done. */
  readonly done: number;
  /** How much of a study's work is done, from 0 to 1. */
  readonly share?: number;
  readonly error?: string;
  /** The least time from the start of one day to the start of the next. */
  readonly paceMs?: number;
  /** The stage that ended last, and how many producers' machines were then in each state. */
  readonly stage?: { readonly day: number; readonly name: string; readonly producers: Record<string, number> };
}

export interface ErrorMessage {
  readonly type: "error";
  readonly error: string;
}

export type ResultsMessage = ComparisonMessage | MatrixMessage | ReviewMessage;

export type Message =
  HelloMessage | RunMessage | DayMessage | StudyMessage | ResultsMessage | StatusMessage | ErrorMessage;

/** As it is sent: `seq` counts a connection's messages from 1. */
export type Numbered = Message & { readonly seq: number };

/** The close code after an "error" that connecting again would not cure. */
export const CLOSE_REFUSED = 4400;

/** The standard close code that asks a client to connect again. */
export const CLOSE_RECONNECT = 1012;
