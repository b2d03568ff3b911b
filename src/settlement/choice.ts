import { isFeasible, scheduleCost } from "../market/check.js";
import type { Alternative, Choice } from "../market/choice.js";
import type { Prices, Schedule } from "../market/schedule.js";
import { endState, withState } from "../market/state.js";
import { TOLERANCE_MONEY } from "../market/tolerances.js";
import { mapSeries, type Unit } from "../market/unit.js";
import { responderFor } from "../response/best-response.js";
import { nearestSchedule } from "../response/nearest.js";
import { unitModel } from "../response/unit-model.js";
import { netReceipts, settleUnit } from "./account.js";
import { UNPAID, type Candidates, type PublishedPayment } from "./payment.js";
import type { Position } from "./position.js";
import { extended, TrueSide } from "./true-side.js";

/** The most that the unit could earn at forecast prices from the state in which `schedule` leaves it. */
function laterProfit(truth: Unit, schedule: Schedule, forecast: Prices | undefined): number {
  const more = forecast?.energy.length ?? 0;
  if (!forecast || more === 0 || truth.kind !== "thermal") return 0;
  const today = schedule.on.length;
  const later = mapSeries(extended(truth, today, more), (series) => series.slice(today));
  return responderFor(more).respond(unitModel(withState(later, endState(truth, schedule)), more), forecast);
}

function candidates(position: Position, payment: PublishedPayment, side: TrueSide): Candidates {
  const { dispatch, revenue, preferred } = position;
  const asOffered = side.truthful && !side.charged && !side.looksAhead && !revenue.withinBand;
  const own = payment.respond?.(side) ?? {
    schedules: [side.bestWithinBand(), side.bestWithCommitment(dispatch.on)],
    exact: false,
  };
  const banded = revenue.withinBand ? [side.bestWithinBand()] : [];
  return { schedules: [asOffered ? preferred : side.best(), ...banded, ...own.schedules], exact: own.exact };
}

/** What a unit whose true description is `truth` can make of its published payment. */
export function choiceFor(position: Position, payment: PublishedPayment, truth: Unit): Choice {
  const { offer, dispatch, rules, revenue } = position;
  const truthful = truth === offer;
  const payoff = (schedule: Schedule, forecast?: Prices): number =>
    netReceipts(settleUnit(position, payment, schedule)) -
    scheduleCost(truth, schedule) +
    laterProfit(truth, schedule, forecast);
  const nearest = (schedule: Schedule): Schedule =>
    (truthful && schedule === dispatch) || isFeasible(truth, schedule)
      ? schedule
      : nearestSchedule(unitModel(truth, dispatch.on.length), schedule);

  const findBest = (forecast?: Prices): Alternative => {
    const following = nearest(dispatch);
    let best = { schedule: following, payoff: payoff(following, forecast) };
    // With nothing lost and nothing paid, the position has already shown that no schedule earns more.
    if (truthful && !forecast && position.lostOpportunity === 0 && payment === UNPAID) return { ...best, exact: true };
    const { schedules, exact } = candidates(position, payment, new TrueSide(position, truth, truthful, forecast));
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
    prices: revenue.prices,
    rules,
    payoff,
    nearest,
    best: (forecast) => (forecast ? findBest(forecast) : (today ??= findBest())),
    bestWithinBand: () => new TrueSide(position, truth, truthful).bestWithinBand(),
  };
}
