// The dispatch is paid the day-ahead prices, and each difference from it the real-time ones.
import { scheduleCost } from "../market/check.js";
import { countedSchedule, withinBand } from "../market/deviation.js";
import { isPaidAsBid, revenueParts } from "../market/revenue.js";
import { dot, pricesAt, type Prices, type Schedule } from "../market/schedule.js";
import { TOLERANCE_MONEY } from "../market/tolerances.js";
import type { Unit } from "../market/unit.js";
import type { PublishedPayment } from "../payments/payment.js";
import type { Position } from "../payments/position.js";
import { settleUnit, type Account } from "./account.js";

/** How one unit's day turned out. Prices may be a whole network's. */
export interface RealTimeOutcome {
  /** The dispatch, or the schedule by which the unit deviated or missed. */
  readonly chosen: Schedule;
  /** What it really did. */
  readonly actual: Schedule;
  readonly prices: Prices;
  /** The day-ahead marginal prices. They are asked for only when a unit paid as bid forfeits its payment. */
  marginalPrices(): Prices;
  /** What a renewable turned out to have available, where that is not its forecast. */
  readonly availableMw?: readonly number[];
}

type Products = Pick<Account, "energy" | "reserve">;

function valueAt({ energy, reserve }: Prices, schedule: Schedule, hours: number): Products {
  return { energy: hours * dot(energy, schedule.outputMw), reserve: hours * dot(reserve, schedule.reserveMw) };
}

function change(from: Schedule, to: Schedule): Schedule {
  return {
    on: to.on,
    outputMw: to.outputMw.map((mw, t) => mw - from.outputMw[t]),
    reserveMw: to.reserveMw.map((mw, t) => mw - from.reserveMw[t]),
  };
}

/** A unit paid as bid that forfeits its payment must still buy back, so it gets marginal prices, up to that payment. */
function dayAheadSale(position: Position, counted: Schedule, outcome: RealTimeOutcome): Products {
  const { offer, revenue, rules, dispatch } = position;
  if (!isPaidAsBid(revenue) || withinBand(rules, dispatch, counted))
    return revenueParts(position, dispatch, offer.periodHours);
  const { energy, reserve } = valueAt(pricesAt(outcome.marginalPrices(), offer), dispatch, offer.periodHours);
  const share = energy + reserve > revenue.withinBand! ? revenue.withinBand! / (energy + reserve) : 1;
  return { energy: share * energy, reserve: share * reserve };
}

/** What an instruction cost the unit at its offer, beyond what real time paid for it. A forecast error is no instruction. */
function realTimeUplift(offer: Unit, { chosen, actual, prices, availableMw }: RealTimeOutcome): number {
  if (actual === chosen) return 0;
  const uninstructed = availableMw
    ? { ...chosen, outputMw: chosen.outputMw.map((mw, t) => Math.min(mw, availableMw[t])) }
    : chosen;
  const { energy, reserve } = valueAt(pricesAt(prices, offer), change(uninstructed, actual), offer.periodHours);
  const shortfall = scheduleCost(offer, actual) - scheduleCost(offer, uninstructed) - energy - reserve;
  return shortfall > TOLERANCE_MONEY / 100 ? shortfall : 0;
}

/** Side payments, charges and the rest of a rule's revenue go by what the unit chose, as under one settlement. */
export function settleTwice(position: Position, payment: PublishedPayment, outcome: RealTimeOutcome): Account {
  const { offer, rules, dispatch } = position;
  const { chosen, actual, prices } = outcome;
  const counted = countedSchedule(rules, dispatch, chosen);
  const { energy, reserve } = dayAheadSale(position, counted, outcome);
  // Reserve that the unit was instructed to hold counts, and what it added unasked may not.
  const reserveMw = actual.reserveMw.map((mw, t) => mw - (chosen.reserveMw[t] - counted.reserveMw[t]));
  const realTime = {
    ...valueAt(pricesAt(prices, offer), change(dispatch, { ...actual, reserveMw }), offer.periodHours),
    uplift: realTimeUplift(offer, outcome),
  };
  return {
    ...settleUnit(position, payment, chosen),
    energy,
    reserve,
    balancing: realTime.energy + realTime.reserve + realTime.uplift,
    ...(Object.values(realTime).some((amount) => amount !== 0) && { realTime }),
  };
}

/** What the unit can expect for a schedule of its own choosing, if that moves no price. */
export function settleAtUnmovedPrices(position: Position, payment: PublishedPayment, chosen: Schedule): Account {
  const prices = position.differencePrices;
  if (!prices) return settleUnit(position, payment, chosen);
  return settleTwice(position, payment, { chosen, actual: chosen, prices, marginalPrices: () => prices });
}
