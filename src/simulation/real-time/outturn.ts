// What physically happens once the units have decided: regulation first, and then balancing or real time.
import { isDeepStrictEqual } from "node:util";
import type { Decision } from "../../../agents/decision.js";
import { dispatchFlows } from "../../clearing/coupling/flows.js";
import { regulate, withRegulationMargin } from "../../clearing/real-time/regulation.js";
import { checkDispatch } from "../../market/check-dispatch.js";
import { assertNoViolations, isFeasible, type Violation } from "../../market/check.js";
import { firstOfEach, firstScarcity, sliceMarket, withInjections } from "../../market/market.js";
import type { Flows, Injection, Market, Scarcity } from "../../market/market.js";
import { sum, zeros, type Schedule } from "../../market/schedule.js";
import { TOLERANCE_MW } from "../../market/tolerances.js";
import { endingAs, produces } from "../../resources/kinds.js";
import { asItTurnsOut, type Actuals } from "../../scenario/actuals.js";
import type { DayInputs } from "../day-inputs.js";
import type { PricedDay } from "../stages/price.js";
import { reclearFollowers, type RealMarket, type Recleared } from "./followers.js";

/** Over the settled periods. */
export interface Outturn {
  readonly actuals: Actuals;
  /** Each is the unit's dispatch itself where nothing moved it. */
  readonly schedules: readonly Schedule[];
  readonly scarcity: Scarcity;
  /** On a network, where anything moved. */
  readonly flows?: Flows;
  readonly regulation: readonly Injection[];
  readonly recleared?: Recleared;
}

/** The schedule, with no more output than a renewable turned out to have. */
export function clipped(schedule: Schedule, availableMw: readonly number[] | undefined): Schedule {
  if (!availableMw?.some((mw, t) => schedule.outputMw[t] > mw)) return schedule;
  return { ...schedule, outputMw: schedule.outputMw.map((mw, t) => Math.min(mw, availableMw[t])) };
}

export function differsFromForecast({ demandMw, availableMw }: Actuals): boolean {
  return demandMw !== undefined || availableMw.some(Boolean);
}

function realMarket({ offered, truths, forecast }: PricedDay, { demandMw, availableMw }: Actuals): RealMarket {
  const units = offered.units.map((unit, i) => asItTurnsOut(unit, forecast.units[i], availableMw[i]));
  return {
    ...offered,
    demandMw: demandMw ?? offered.demandMw,
    units,
    truths: truths.map((truth, i) =>
      truth === offered.units[i] ? units[i] : asItTurnsOut(truth, forecast.units[i], availableMw[i]),
    ),
  };
}

/** Reserve is left to the clearing's own check, as balancing and control error may use it up. */
function violations(real: Market, { schedules, scarcity, flows }: Outturn): Violation[] {
  const periods = scarcity.unservedMw.length;
  const settled = sliceMarket(real, 0, periods);
  // With a look-ahead, a store owes its end minimum only after the settled periods.
  const units =
    periods < real.demandMw.length ? settled.units.map((unit, i) => endingAs(unit, schedules[i])) : settled.units;
  return checkDispatch({ ...settled, units, reserveMw: zeros(periods) }, schedules, scarcity, flows);
}

function unmatchedMw({ dispatched: { scarcity } }: Recleared): number {
  return (
    sum(scarcity.unservedMw) + sum(scarcity.spilledMw) + sum(scarcity.overloadMw ?? []) + sum(scarcity.shortReserveMw)
  );
}

export function outturnOf(
  today: PricedDay,
  decisions: readonly Decision[],
  actuals: Actuals,
  inputs: DayInputs,
): Outturn {
  const { input, clearing, offered } = today;
  const { regulationShare, realTime, periods } = inputs.settings;
  const own = decisions.map(({ schedule }, i) => clipped(schedule, actuals.availableMw[i]));
  const planned: Outturn = { actuals, schedules: own, scarcity: input.scarcity, regulation: [] };
  if (!differsFromForecast(actuals) && !decisions.some(({ deviated }) => deviated)) return planned;

  const isMiss = ({ reason }: Decision): boolean => reason === "miss" && regulationShare > 0;
  const misses = decisions.filter(isMiss).map(({ index }) => {
    const meant = clipped(input.schedules[index], actuals.availableMw[index]);
    const mw = offered.demandMw.map((_, t) => (t < periods ? own[index].outputMw[t] - meant.outputMw[t] : 0));
    return { bus: offered.units[index].bus, mw };
  });
  const unregulated = realMarket(today, actuals);
  const regulation = misses.length > 0 ? regulate(unregulated, misses, regulationShare) : [];
  const real = { ...unregulated, ...(regulation.length > 0 && withInjections(unregulated, regulation)) };
  const physical = { ...real, units: real.truths };

  const onlyMisses = !differsFromForecast(actuals) && decisions.every((each) => !each.deviated || isMiss(each));
  if (onlyMisses) {
    const flows = input.flows && dispatchFlows(sliceMarket(physical, 0, periods), own, input.scarcity, input.flows);
    const regulated = { ...planned, flows, regulation };
    if (violations(withRegulationMargin(physical, regulationShare), regulated).length === 0) return regulated;
  }

  /** In real time bids keep their quantities. Nor is a unit moved whose plan for tomorrow it could not truly run. */
  const takesInstructions = (i: number): boolean =>
    (!realTime || produces(offered.units[i])) &&
    (today.truths[i] === offered.units[i] || isFeasible(today.truths[i], clearing.schedules[i]));
  const reclearing = (moves: (decision: Decision) => boolean): Recleared => {
    const fixed = decisions.map((decision, i) => {
      if (moves(decision) && takesInstructions(i)) return undefined;
      // Control error may use up a unit's reserve, and none is bought in its place.
      return isMiss(decision) ? { ...own[i], reserveMw: input.schedules[i].reserveMw } : own[i];
    });
    const again = reclearFollowers(today, real, fixed, inputs);
    const schedules = again.schedules.map((schedule, i) =>
      fixed[i] || isDeepStrictEqual(schedule, own[i]) ? own[i] : schedule,
    );
    return { ...again, schedules };
  };
  // A unit that only missed means to obey. Where regulation has covered every miss, real time instructs it like any
  // follower, or a trifling miss would start a peaker. Otherwise it helps only if the followers fall short.
  const obeys = (decision: Decision): boolean => !decision.deviated || isMiss(decision);
  const mayHelp = !onlyMisses && misses.length > 0;
  const covered = mayHelp && realTime && isDeepStrictEqual(regulation, regulate(unregulated, misses, Infinity));
  let recleared = reclearing(covered ? obeys : ({ deviated }) => !deviated);
  if (mayHelp && !covered && unmatchedMw(recleared) > TOLERANCE_MW) recleared = reclearing(obeys);
  const { scarcity, flows } = recleared.dispatched;
  const outturn = {
    actuals,
    schedules: recleared.schedules,
    scarcity: firstScarcity(scarcity, periods),
    flows: flows && firstOfEach(flows, periods),
    regulation,
    recleared,
  };
  assertNoViolations(`Day ${today.day}`, violations(physical, outturn));
  return outturn;
}
