import { sum, type Schedule } from "./schedule.js";
import { TOLERANCE_MW } from "./tolerances.js";

/** What an operator's tariff adds to the paper's rules. Where one is missing, its first value holds, as in the paper. */
export interface Tariff {
  /** Whether a deviator's reserve counts beyond its dispatch. */
  readonly reserveSettlement?: "delivered" | "awarded";
  /** What make-whole nets losses over. */
  readonly makeWholeWindow?: "day" | "run" | "period";
  /** Whether a unit offered as must-run gets make-whole and forced losses. */
  readonly selfCommitted?: "eligible" | "ineligible";
  /** Whether lost-opportunity payments and amendments also repay a loss that no schedule avoids. */
  readonly forcedLosses?: "unpaid" | "paid";
  /** Whether a unit that yesterday holds on is repaid at no more than yesterday's offer. */
  readonly carriedOffers?: "free" | "frozen";
}

/** How the market repays a unit, and treats one that leaves its dispatch. */
export interface DeviationRules extends Tariff {
  /** The band is the larger of `bandMw` and `bandShare` of the dispatched quantity. */
  readonly bandMw: number;
  readonly bandShare: number;
  /** Whether make-whole and lost-opportunity payments end at the band's edge or slide to zero beyond it. */
  readonly eligibility: "all-or-nothing" | "sliding";
  readonly overChargePerMwh: number;
  readonly underChargePerMwh: number;
}

export const NO_DEVIATION_RULES: DeviationRules = {
  bandMw: 0,
  bandShare: 0,
  eligibility: "all-or-nothing",
  overChargePerMwh: 0,
  underChargePerMwh: 0,
};

export function hasBand(rules: DeviationRules): boolean {
  return rules.bandMw > 0 || rules.bandShare > 0;
}

/** How far output or reserve may lie from `dispatchedMw`, either way. */
export function bandWidth(rules: DeviationRules, dispatchedMw: number): number {
  return Math.max(rules.bandMw, rules.bandShare * Math.abs(dispatchedMw));
}

/** In every period the status is the dispatched one, and output and reserve are each within the band. */
export function withinBand(rules: DeviationRules, dispatch: Schedule, schedule: Schedule): boolean {
  const near = (mw: number, dispatched: number): boolean =>
    Math.abs(mw - dispatched) <= bandWidth(rules, dispatched) + TOLERANCE_MW;
  return dispatch.on.every(
    (on, t) =>
      on === schedule.on[t] &&
      near(schedule.outputMw[t], dispatch.outputMw[t]) &&
      near(schedule.reserveMw[t], dispatch.reserveMw[t]),
  );
}

/** Output beyond the band on each side, in MW summed over periods. */
function beyondBand(rules: DeviationRules, dispatch: Schedule, schedule: Schedule): { over: number; under: number } {
  const beyond = { over: 0, under: 0 };
  dispatch.outputMw.forEach((dispatched, t) => {
    const difference = schedule.outputMw[t] - dispatched;
    const excess = Math.abs(difference) - bandWidth(rules, dispatched);
    if (excess > TOLERANCE_MW) beyond[difference > 0 ? "over" : "under"] += excess;
  });
  return beyond;
}

export function deviationCharge(rules: DeviationRules, dispatch: Schedule, schedule: Schedule, hours: number): number {
  if (rules.overChargePerMwh === 0 && rules.underChargePerMwh === 0) return 0;
  const { over, under } = beyondBand(rules, dispatch, schedule);
  return hours * (over * rules.overChargePerMwh + under * rules.underChargePerMwh);
}

/** The dispatched output, in MW summed over periods, over which eligibility slides; 0 when it is all-or-nothing. */
export function slidingBase(rules: DeviationRules, dispatch: Schedule): number {
  const dispatched = rules.eligibility === "sliding" ? sum(dispatch.outputMw.map(Math.abs)) : 0;
  return dispatched > TOLERANCE_MW ? dispatched : 0;
}

/** The share of a lump sum that the schedule keeps. A unit dispatched for no energy has nothing to slide over. */
export function eligibleShare(rules: DeviationRules, dispatch: Schedule, schedule: Schedule): number {
  const base = slidingBase(rules, dispatch);
  if (base === 0) return withinBand(rules, dispatch, schedule) ? 1 : 0;
  const { over, under } = beyondBand(rules, dispatch, schedule);
  return Math.max(0, 1 - (over + under) / base);
}

/** The schedule as settlement counts it: where only awarded reserve is paid, with none beyond the dispatch's. */
export function countedSchedule(rules: DeviationRules, dispatch: Schedule, schedule: Schedule): Schedule {
  if (rules.reserveSettlement !== "awarded" || schedule.reserveMw.every((mw, t) => mw <= dispatch.reserveMw[t]))
    return schedule;
  return { ...schedule, reserveMw: schedule.reserveMw.map((mw, t) => Math.min(mw, dispatch.reserveMw[t])) };
}

/** Just the rules, from settings that hold more. */
export function deviationRules(settings: Required<DeviationRules>): Required<DeviationRules> {
  const { bandMw, bandShare, eligibility, overChargePerMwh, underChargePerMwh } = settings;
  const { reserveSettlement, makeWholeWindow, selfCommitted, forcedLosses, carriedOffers } = settings;
  const tariff = { reserveSettlement, makeWholeWindow, selfCommitted, forcedLosses, carriedOffers };
  return { bandMw, bandShare, eligibility, overChargePerMwh, underChargePerMwh, ...tariff };
}
