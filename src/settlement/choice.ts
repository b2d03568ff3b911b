import { isFeasible, scheduleCost } from "../market/check.js";
import type { Alternative, Choice } from "../market/choice.js";
import { countedSchedule } from "../market/deviation.js";
import type { Prices, Schedule } from "../market/schedule.js";
import { TOLERANCE_MONEY } from "../market/tolerances.js";
import type { Unit } from "../market/unit.js";
import { nearestSchedule } from "../resources/response/nearest.js";
import { unitModel } from "../resources/unit-model.js";
import { netReceipts } from "./account.js";
import { settleAtUnmovedPrices } from "./two-settlements.js";
import { laterProfit } from "../payments/support/forecast.js";
import { UNPAID, type Candidates, type PublishedPayment } from "../payments/payment.js";
import type { Position } from "../payments/position.js";
import { TrueSide } from "../payments/support/true-side.js";

function candidates(position: Position, payment: PublishedPayment, side: TrueSide): Candidates {
  const { dispatch, revenue, rules, preferred } = position;
  const allCounts = countedSchedule(rules, dispatch, preferred) === preferred;
  const asOffered = side.truthful && !side.charged && !side.looksAhead && !revenue.withinBand && allCounts;
  const own = payment.respond?.(side) ?? {
    schedules: [side.bestWithinBand(), side.bestWithCommitment(dispatch.on)],
    exact: false,
  };
  const banded = revenue.withinBand ? [side.bestWithinBand()] : [];
  return { schedules: [asOffered ? preferred : side.best(), ...banded, ...own.schedules], exact: own.exact };
}

/** What a unit whose true description is `truth` can make of its published payment. */
export function choiceFor(position: Position, payment: PublishedPayment, truth: Unit): Choice {
  const { offer, dispatch, rules, revenue, differencePrices } = position;
  const truthful = truth === offer;
  // P+ bounds a payoff only at the offered cost, and at the prices by which P+ was found.
  const bounded = truthful && !differencePrices;
  const faced = differencePrices ? { ...position, revenue: { ...revenue, prices: differencePrices } } : position;
  const payoffToday = (schedule: Schedule): number =>
    netReceipts(settleAtUnmovedPrices(position, payment, schedule)) - scheduleCost(truth, schedule);
  let atDispatch: number | undefined;
  const payoff = (schedule: Schedule, forecast?: Prices): number =>
    (schedule === dispatch ? (atDispatch ??= payoffToday(dispatch)) : payoffToday(schedule)) +
    laterProfit(truth, schedule, forecast);
  const nearest = (schedule: Schedule): Schedule =>
    (truthful && schedule === dispatch) || isFeasible(truth, schedule)
      ? schedule
      : nearestSchedule(unitModel(truth, dispatch.on.length), schedule);

  const findBest = (forecast?: Prices): Alternative => {
    const following = nearest(dispatch);
    let best = { schedule: following, payoff: payoff(following, forecast) };
    // With nothing lost and nothing paid, the position has already shown that no schedule earns more.
    if (bounded && !forecast && position.lostOpportunity === 0 && payment === UNPAID) return { ...best, exact: true };
    const { schedules, exact } = candidates(position, payment, new TrueSide(faced, truth, bounded, forecast));
    for (const candidate of schedules) {
      if (!candidate || candidate === dispatch) continue;
      const schedule = nearest(candidate);
      const value = payoff(schedule, forecast);
      if (value > best.payoff + TOLERANCE_MONEY / 100) best = { schedule, payoff: value };
    }
    return { ...best, exact };
  };
  let today: Alternative | undefined;
  return {
    truth,
    offer,
    dispatch,
    prices: faced.revenue.prices,
    rules,
    payoff,
    nearest,
    best: (forecast) => (forecast ? findBest(forecast) : (today ??= findBest())),
    bestWithinBand: () => new TrueSide(faced, truth, bounded).bestWithinBand(),
  };
}
