// One whole run with a move or without, as `uplift run` would do it, seen from one owner's side.
import { producesNothing } from "../../../agents/attack.js";
import { deviationCharge } from "../../market/deviation.js";
import { jsonHash } from "../../base/hash.js";
import { sum, type Schedule } from "../../market/schedule.js";
import type { Scenario } from "../../scenario/scenario.js";
import type { Assignment, RunSettings } from "../../scenario/settings.js";
import { netReceipts, type Account } from "../../settlement/account.js";
import type { DayResult } from "../../simulation/events.js";
import { runToEnd } from "../../simulation/simulate.js";
import type { SharedClearing } from "../shared-clearing.js";
import type { Move } from "./result.js";

/** Where moves are played. */
export interface Arena {
  readonly scenario: Scenario;
  readonly clear: SharedClearing["clear"];
}

/** What one owner made of a run, and how far clearing can be trusted. */
export interface Takings {
  /** For each day. */
  readonly profits: readonly number[];
  /** What it received on unit-days without output. */
  readonly idlePaid: number;
  /** The money that clearing and pricing left unproven. */
  readonly open: number;
  /** A hash of the offers and dispatches of a run in which every offer was true; otherwise null. */
  readonly path: string | null;
}

export interface Played extends Takings {
  readonly consumerPayment: number;
  readonly systemCost: number;
  readonly beyondBandMwh: number;
}

/** A dual gap of up to a cent is rounding. */
const CONVERGED = 0.01;

export function withMove(truthful: RunSettings, move?: Move): RunSettings {
  if (!move) return truthful;
  const assignment = { strategy: "attack", options: move.plan as Assignment["options"], units: [...move.units] };
  return { ...truthful, assignments: [assignment] };
}

export async function playDays({ scenario, clear }: Arena, settings: RunSettings): Promise<DayResult[]> {
  const days: DayResult[] = [];
  await runToEnd(scenario, settings, { clear, onDay: (day) => days.push(day) });
  return days;
}

export function idlePay(account: Account, actual: Schedule): number {
  return producesNothing(actual) ? netReceipts(account) - account.reserve : 0;
}

export function openMoney({ breakdown, balancingGap, totals }: DayResult, dualGap?: number | null): number {
  const balancing = balancingGap > 1e-9 ? balancingGap * Math.abs(totals.productionCost) : 0;
  return breakdown.gapCost + balancing + (dualGap && dualGap > CONVERGED ? dualGap : 0);
}

export function pathOf(days: readonly DayResult[]): string | null {
  if (days.some(({ units }) => units.some(({ offer, truth }) => offer !== truth))) return null;
  return jsonHash(days.map(({ units }) => units.map(({ offer, dispatch }) => [offer, dispatch])));
}

export async function play(arena: Arena, truthful: RunSettings, owner: string, move?: Move): Promise<Played> {
  return playedBy(owner, await playDays(arena, withMove(truthful, move)));
}

export function playedBy(owner: string, days: readonly DayResult[]): Played {
  const own = days.map(({ units }) => units.filter(({ truth }) => truth.owner === owner));
  const perMwh = { ...days[0].rules, overChargePerMwh: 1, underChargePerMwh: 1 };
  const { consumerPayment, systemCost } = days.at(-1)!.carry.totals;
  const deviators = own.flat().filter(({ deviated }) => deviated);
  return {
    profits: own.map((units) => sum(units.map(({ settledProfit }) => settledProfit))),
    idlePaid: sum(own.flat().map(({ account, actual }) => idlePay(account, actual))),
    open: sum(days.map((day) => openMoney(day, day.pricing.dualGap))),
    path: pathOf(days),
    consumerPayment,
    systemCost,
    beyondBandMwh: sum(
      deviators.map((unit) => deviationCharge(perMwh, unit.dispatch, unit.actual, days[0].periodHours)),
    ),
  };
}

/** The attack's gain. One that claims pay for idling gains nothing unless that pay rose. */
export function gainOf(attack: string, truthful: Takings, attacked: Takings, leastGain: number): number {
  const gain = sum(attacked.profits) - sum(truthful.profits);
  return attack === "paid-idle" && attacked.idlePaid <= truthful.idlePaid + leastGain ? Math.min(0, gain) : gain;
}

/** Both runs were proven optimal, or they shared every clearing. */
export function isExact(truthful: Takings, attacked: Takings): boolean {
  return truthful.open + attacked.open === 0 || attacked.path === truthful.path;
}

/** A gain of no more than this is rounding. */
export function leastGainOf({ systemCost }: Played): number {
  return 0.005 + 1e-7 * Math.abs(systemCost);
}
