import type { Decision } from "../../agents/decision.js";
import { scheduleCost } from "../market/check.js";
import type { Choice } from "../market/choice.js";
import type { Revenue } from "../market/revenue.js";
import { sum, type Schedule } from "../market/schedule.js";
import { TOLERANCE_MONEY } from "../market/tolerances.js";
import { netReceipts, settleUnit } from "../settlement/account.js";
import { choiceFor } from "../settlement/choice.js";
import type { PublishedPayment } from "../payments/payment.js";
import { position, type Position } from "../payments/position.js";
import { unitMeasures } from "../settlement/priced-dispatch.js";
import type { DayResult, UnitDay } from "./events.js";

/** Settles one unit, and records its day. */
export function unitDay(
  place: Position,
  payment: PublishedPayment,
  choice: Choice,
  decision: Decision,
  actual: Schedule,
  revenue?: Revenue,
): UnitDay {
  const { offer, dispatch, preferred } = place;
  const { truth } = choice;
  const asOffered = truth === offer ? choice : choiceFor(place, payment, offer);
  const best = asOffered.best();
  const incentive = best.schedule === dispatch ? 0 : best.payoff - asOffered.payoff(dispatch);
  const account = settleUnit(place, payment, decision.schedule, actual);
  const trueCost = scheduleCost(truth, actual);
  return {
    truth,
    offer,
    ...(revenue && { revenue }),
    dispatch,
    preferred,
    actual,
    ...unitMeasures(place),
    strategy: decision.strategy,
    reason: decision.reason,
    deviated: decision.deviated,
    deviatedMwh: decision.deviated
      ? truth.periodHours * sum(actual.outputMw.map((mw, t) => Math.abs(mw - dispatch.outputMw[t])))
      : 0,
    searched: decision.searched || !best.exact,
    incentiveLeft: incentive > TOLERANCE_MONEY ? incentive : 0,
    account,
    trueCost,
    settledProfit: netReceipts(account) - trueCost,
  };
}

/** A unit's position on a finished day, from which any payment can be published again. The solver must be loaded. */
export function positionOn(day: DayResult, { offer, revenue, dispatch }: UnitDay): Position {
  return position(offer, { revenue: revenue ?? { prices: day.pricing.prices }, dispatch, rules: day.rules });
}
