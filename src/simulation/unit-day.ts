import type { Decision } from "../../agents/decision.js";
import { definedFields } from "../base/defined-fields.js";
import type { Choice } from "../market/choice.js";
import { sum } from "../market/schedule.js";
import { TOLERANCE_MONEY } from "../market/tolerances.js";
import { position, type Position } from "../payments/position.js";
import { levelsMwh } from "../resources/kinds.js";
import { conditionalPayments, unrecoveredCost } from "../settlement/account.js";
import { choiceFor } from "../settlement/choice.js";
import { unitMeasures } from "../settlement/priced-dispatch.js";
import type { DayResult, UnitDay } from "./events.js";
import { gainOverFollowing, settlementOf } from "./real-time/accounts.js";
import { clipped } from "./real-time/outturn.js";
import type { BalancedDay } from "./stages/balance.js";

/** What the unit could gain by deviating, at its offered cost. */
function incentiveOf(asOffered: Choice): { incentiveLeft: number; exact: boolean } {
  const { schedule, payoff, exact } = asOffered.best();
  const incentive = schedule === asOffered.dispatch ? 0 : payoff - asOffered.payoff(asOffered.dispatch);
  return { incentiveLeft: incentive > TOLERANCE_MONEY ? incentive : 0, exact };
}

/** Settles one unit, and records its day. */
export function unitDay(today: BalancedDay, decision: Decision): UnitDay {
  const { index, deviated, reason, hopedGain } = decision;
  const [place, payment, choice] = [today.positions[index], today.payments[index], today.choices[index]];
  const { offer, dispatch } = place;
  const { truth } = choice;
  const actual = today.outturn.schedules[index];
  const availableMw = today.outturn.actuals.availableMw[index]?.slice(0, dispatch.on.length);
  const { incentiveLeft, exact } = incentiveOf(truth === offer ? choice : choiceFor(place, payment, offer));
  const { chosen, account, trueCost, profit } = settlementOf(today, today, decision);
  const [meant, done] = [dispatch, chosen].map((schedule) => clipped(schedule, availableMw).outputMw);
  const due = deviated ? payment.at(dispatch) : undefined;
  return definedFields({
    truth,
    offer,
    mitigation: today.mitigations?.[index],
    revenue: today.pricing.revenues && place.revenue,
    carriedOffer: place.carriedOffer,
    differencePrices: place.differencePrices,
    dispatch,
    preferred: place.preferred,
    actual,
    chosen: chosen === dispatch || chosen === actual ? undefined : chosen,
    availableMw,
    levelMwh: levelsMwh(truth, actual),
    ...unitMeasures(place),
    strategy: decision.strategy,
    reason,
    hopedGain,
    rehearsedGain: decision.rehearsedGain,
    laterGain: decision.laterGain,
    realisedGain: choseToDeviate(decision) ? gainOverFollowing(today, today, decision) : undefined,
    deviated,
    deviatedMwh: deviated ? truth.periodHours * sum(done.map((mw, t) => Math.abs(mw - meant[t]))) : 0,
    searched: decision.searched || !exact,
    incentiveLeft,
    account,
    unrecoveredCost: unrecoveredCost(place, payment) || undefined,
    forcedLoss: account.forcedLoss,
    forfeited: (due && due.uplift + due.amendment - conditionalPayments(account)) || undefined,
    realTimeUplift: account.realTime?.uplift || undefined,
    trueCost,
    settledProfit: profit,
  });
}

function choseToDeviate({ deviated, reason }: Decision): boolean {
  return deviated && reason !== "miss" && reason !== "cannot-follow";
}

/** A unit's position on a finished day, from which any payment can be published again. The solver must be loaded. */
export function positionOn({ pricing, rules }: DayResult, unit: UnitDay): Position {
  const { offer, revenue = { prices: pricing.prices }, dispatch, carriedOffer, differencePrices } = unit;
  return position(offer, { revenue, dispatch, rules, carriedOffer, differencePrices });
}
