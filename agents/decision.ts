import type { Choice } from "../src/market/choice.js";
import { sameSchedule, type Schedule } from "../src/market/schedule.js";
import { TOLERANCE_MONEY } from "../src/market/tolerances.js";
import { copySchedule } from "./guard.js";
import type { Reason } from "./reasons.js";

/** What the rulebook says of deviating. */
export interface DecisionRules {
  readonly minGain: number;
  readonly realTime: boolean;
}

/** What a strategy returned for one unit. */
export interface Wish {
  readonly schedule: Schedule;
  readonly searched: boolean;
  readonly rehearse: boolean;
  readonly miss: boolean;
  readonly gain: number | undefined;
  readonly trials: readonly Schedule[];
}

export interface Decision {
  /** The unit's place in the market. */
  readonly index: number;
  readonly strategy: string;
  /** The dispatch, or the nearest schedule to it that the unit can truly run. */
  readonly following: Schedule;
  readonly schedule: Schedule;
  readonly deviated: boolean;
  readonly searched: boolean;
  readonly reason: Reason;
  /** Today's gain over following if prices did not move, for a deviation that it made or weighed. */
  readonly hopedGain?: number;
  /** What its strategy expects that deviation to gain after today. */
  readonly laterGain?: number;
  /** Today's gain at the real-time prices of its rehearsal. */
  readonly rehearsedGain?: number;
  /** A deviation that waits for its rehearsal. Until then the unit follows. */
  readonly toRehearse?: Schedule;
  /** Deviations of which its strategy plays the one that rehearses best, over all of its units. */
  readonly trials?: readonly Schedule[];
}

export function isWorthDeviating(gain: number, { minGain }: DecisionRules): boolean {
  return gain > Math.max(minGain, TOLERANCE_MONEY);
}

export function awaitsRehearsal({ toRehearse, trials }: Decision): boolean {
  return toRehearse !== undefined || trials !== undefined;
}

/** Holds a strategy's wish to what the unit can run, and to the rulebook. */
export function decisionOn(choice: Choice, wish: Wish, rules: DecisionRules): Omit<Decision, "index" | "strategy"> {
  const runnable = (wanted: Schedule): Schedule => {
    const schedule = choice.nearest(wanted);
    return schedule === choice.dispatch || sameSchedule(schedule, choice.dispatch)
      ? choice.dispatch
      : copySchedule(schedule);
  };
  const following = runnable(choice.dispatch);
  const running = (schedule: Schedule, reason: Reason) => {
    const deviated = schedule !== choice.dispatch;
    const forced = deviated && schedule === following;
    return { following, schedule, deviated, searched: wish.searched, reason: forced ? "cannot-follow" : reason };
  };
  const leaves = (schedule: Schedule): boolean => schedule !== following && !sameSchedule(schedule, following);

  const schedule = wish.schedule === choice.dispatch ? following : runnable(wish.schedule);
  if (!leaves(schedule)) {
    const trials = wish.trials.map(runnable).filter(leaves);
    const looked = wish.gain !== undefined || wish.rehearse || wish.trials.length > 0;
    return { ...running(following, looked ? "no-gain" : "follows"), ...(trials.length > 0 && { trials }) };
  }
  if (wish.miss) return running(schedule, "miss");
  const hopedGain = choice.payoff(schedule) - choice.payoff(following);
  if (wish.gain === undefined && !wish.rehearse) return { ...running(schedule, "chosen"), hopedGain };
  const gain = wish.gain ?? hopedGain;
  const hopes = { hopedGain, ...(Math.abs(gain - hopedGain) > TOLERANCE_MONEY && { laterGain: gain - hopedGain }) };
  if (!isWorthDeviating(gain, rules)) return { ...running(following, "gain-too-small"), ...hopes };
  if (!wish.rehearse || !rules.realTime) return { ...running(schedule, "gains"), ...hopes };
  return { ...running(following, "not-rehearsed"), ...hopes, toRehearse: schedule };
}
