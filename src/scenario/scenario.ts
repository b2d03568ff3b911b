import type { Market } from "../market/market.js";
import { jsonHash } from "../base/hash.js";
import type { Problem } from "../base/input-error.js";
import type { Network } from "../market/network.js";
import type { StoreUnit } from "../market/unit.js";
import type { SettingsInput } from "./settings.js";

/** A stretch in which a unit has less than its full capacity. Periods count from 1 at the start of the data. */
export interface Outage {
  readonly unit: string;
  readonly firstPeriod: number;
  readonly lastPeriod: number;
  readonly availableMw: number;
}

/** How a unit fails at random. */
export interface OutageRisk {
  readonly unit: string;
  /** The share of all periods that it is out or derated. */
  readonly rate: number;
  readonly repairPeriods: number;
  readonly availableMw: number;
}

/** A fuel whose price changes. The units' own costs are those at its first price. */
export interface Fuel {
  readonly name: string;
  /** Per unit of heat, in each period. A day takes the price of its first period. */
  readonly price: readonly number[];
  readonly users: readonly FuelUse[];
}

export interface FuelUse {
  readonly unit: string;
  /** One for each point of the unit's cost curve. */
  readonly heatPerHour: readonly number[];
  /** One for each of the unit's start costs. */
  readonly startHeat: readonly number[];
}

/** Its problems, if it has any, matter only to a run that asks for it. */
export type Extra<Part> = Part | { readonly problems: readonly Problem[] };

/** The parts of RTS-GMLC that are off unless a setting turns them on. Each pair begins with a unit's name. */
export interface Extras {
  readonly network?: Extra<{ readonly network: Network; readonly unitBuses: readonly [string, string][] }>;
  readonly storage?: Extra<{ readonly stores: readonly StoreUnit[] }>;
  readonly actuals?: Extra<{
    readonly actualMw: readonly [string, readonly number[]][];
    readonly actualDemandMw?: readonly number[];
  }>;
}

/**
 * A source, read and checked: a fleet with series that run over all its days. Plain JSON, so that it can travel to a
 * thread, through a queue and into a stored run. `scenarioInUse` gives the parts that some settings use.
 */
export interface Scenario extends Market {
  readonly name: string;
  readonly description?: string;
  /** The date of the series' first period, as YYYY-MM-DD, when the data has dates. */
  readonly firstDate?: string;
  /** What demand turns out to be in real time, where `demandMw` is the forecast. */
  readonly actualDemandMw?: readonly number[];
  /** The instant of the first period with its offset, as in 2024-03-30T00:00+01:00, when the data has one. */
  readonly firstInstant?: string;
  /** The dates that the data passes over, in order: each 29 February of a 365-day series. */
  readonly skippedDates?: readonly string[];
  /** An IANA name. */
  readonly timeZone?: string;
  /** Such as EUR, for reports. */
  readonly currency?: string;
  readonly fuels?: readonly Fuel[];
  readonly outages?: readonly Outage[];
  readonly outageRisks?: readonly OutageRisk[];
  readonly extras?: Extras;
  /** What another tool's file holds that is not modelled. A run is refused, unless it says to ignore these. */
  readonly unsupported?: readonly Problem[];
  /** The source's own settings, which flags override. */
  readonly settings: SettingsInput;
  /** What the reader skipped, assumed or found suspicious, for the user to see. */
  readonly notes: readonly string[];
}

/** Tells whether a scenario has changed since a study of it. Labels change no result. */
export function dataHash(scenario: Scenario): string {
  return jsonHash({ ...scenario, name: undefined, notes: undefined });
}

/** Whether a study took this hash of the scenario. A study of 0.2 saw no extras, and no first instant. */
export function hasDataHash(scenario: Scenario, sha256: string): boolean {
  return [scenario, { ...scenario, extras: undefined, firstInstant: undefined }].some(
    (own) => dataHash(own) === sha256,
  );
}
