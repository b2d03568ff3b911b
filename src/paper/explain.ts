import { priceParts, type PriceParts } from "../clearing/coupling/bus-prices.js";
import { pricesAt } from "../market/schedule.js";
import { TOLERANCE_MONEY, TOLERANCE_MW } from "../market/tolerances.js";
import type { SidePayment } from "../payments/payment.js";
import type { Position } from "../payments/position.js";
import { levelsMwh, produces } from "../resources/kinds.js";
import type { DayResult, Mitigation, UnitDay } from "../simulation/events.js";
import { alternatives, incentiveSentences, type ExplainedOption } from "./alternatives.js";
import { bindingLimits } from "./binding-limits.js";
import { mitigationSentences, offersTruth, outcomeSentences } from "./outcome.js";
import { paymentSentences } from "./payment-wording.js";
import { priceSentences, priceSplit, type PriceSplit } from "./price-wording.js";
import { findUnitDay, publishOn } from "./published.js";
import { money, periodsText, quantity, scheduleText } from "./wording.js";

export type { ExplainedOption };

export interface ExplainedPeriod {
  readonly period: number;
  readonly energyPrice: number;
  readonly reservePrice: number;
  readonly on: 0 | 1;
  readonly dispatchedMw: number;
  readonly reserveMw: number;
  readonly preferredOn: 0 | 1;
  readonly preferredMw: number;
  readonly preferredReserveMw: number;
  readonly actualOn: 0 | 1;
  readonly actualMw: number;
  /** With a real-time market: the unit's own prices there. */
  readonly realTimePrice?: number;
  readonly realTimeReservePrice?: number;
  /** On a network: the parts of `energyPrice`. */
  readonly priceSplit?: PriceSplit;
  /** A store's level after the period, as dispatched and as it turned out. */
  readonly levelMwh?: number;
  readonly actualLevelMwh?: number;
  /** The limits that bind at the dispatch. */
  readonly limits: readonly string[];
}

export interface Explanation extends SidePayment {
  readonly unit: string;
  readonly day: number;
  readonly payment: string;
  readonly sentences: readonly string[];
  readonly profit: number;
  readonly maxProfit: number;
  readonly lostOpportunity: number;
  /** Why it did or did not deviate in the run. An older stored day has none. */
  readonly reason?: UnitDay["reason"];
  /** What the run paid it, in both settlements, under the run's own payment. */
  readonly account: UnitDay["account"];
  readonly mitigation?: Omit<Mitigation, "submitted">;
  readonly periods: readonly ExplainedPeriod[];
  /** Following comes first. */
  readonly options: readonly ExplainedOption[];
}

function limitsSentence(limits: readonly (readonly string[])[]): string {
  const where = (name: string): string => `${name} in ${periodsText(limits.map((names) => names.includes(name)))}`;
  const names = [...new Set(limits.flat())];
  return names.length === 0 ? "No limit binds at the dispatch." : `Limits that bind: ${names.map(where).join("; ")}.`;
}

function levelSentences({ model, offer, dispatch }: Position): string[] {
  const levels = levelsMwh(offer, dispatch);
  if (!levels || !model.reservoir) return [];
  const { openingMwh, capacityMwh, endMinimumMwh } = model.reservoir;
  const [least, most, last] = [Math.min(...levels), Math.max(...levels), levels.at(-1)!].map(quantity);
  return [
    `Its level opened at ${quantity(openingMwh)} of ${quantity(capacityMwh)} MWh, ranged from ${least} to ${most}, and ended at ${last}, where it had to leave at least ${quantity(endMinimumMwh)}.`,
  ];
}

function profitSentences({ offer, preferred, profit, maxProfit, lostOpportunity }: Position, day: DayResult): string[] {
  const prices = day.realTime ? "day-ahead prices" : "day's prices";
  const basis = produces(offer) ? "its offered cost" : "the value that it bid";
  const result = (amount: number): string =>
    amount < -TOLERANCE_MONEY ? `loses ${money(-amount)}` : `earns ${money(amount)}`;
  return [
    `At the ${prices} and ${basis}, that ${result(profit)}.`,
    lostOpportunity === 0
      ? "No other schedule earns more, so it loses no opportunity."
      : `It would rather ${scheduleText(offer, preferred)}, which ${result(maxProfit)}: a lost opportunity of ${money(lostOpportunity)}.`,
  ];
}

/** The links that are at their limit in a period in which no line explains all of the price. */
function fullLinks({ network, flows }: DayResult, { rest }: PriceParts): string[] {
  return (network?.links ?? [])
    .filter(({ name, limitMw = Infinity }) =>
      rest.some((part, t) => part !== 0 && Math.abs(flows?.[name][t] ?? 0) >= limitMw - 10 * TOLERANCE_MW),
    )
    .map(({ name }) => name);
}

function explainedPeriods(day: DayResult, unit: UnitDay, position: Position, parts?: PriceParts): ExplainedPeriod[] {
  const { offer, model, dispatch, preferred, revenue } = position;
  const limits = bindingLimits(offer, model, dispatch);
  const realTime = day.realTime && pricesAt(day.realTime.prices, offer);
  const [levels, actualLevels] = [levelsMwh(offer, dispatch), levelsMwh(unit.truth, unit.actual)];
  return dispatch.on.map((on, t) => ({
    period: t + 1,
    energyPrice: revenue.prices.energy[t],
    reservePrice: revenue.prices.reserve[t],
    on,
    dispatchedMw: dispatch.outputMw[t],
    reserveMw: dispatch.reserveMw[t],
    preferredOn: preferred.on[t],
    preferredMw: preferred.outputMw[t],
    preferredReserveMw: preferred.reserveMw[t],
    actualOn: unit.actual.on[t],
    actualMw: unit.actual.outputMw[t],
    ...(realTime && { realTimePrice: realTime.energy[t], realTimeReservePrice: realTime.reserve[t] }),
    ...(parts && { priceSplit: priceSplit(parts, t) }),
    ...(levels && { levelMwh: levels[t], actualLevelMwh: actualLevels![t] }),
    limits: limits[t],
  }));
}

/** One unit's day in words and tables. `payment` is a name or a module's path, and need not be the run's own. */
export async function explainUnitDay(
  day: DayResult,
  unitName: string,
  payment: string,
  paymentOptions: object = {},
): Promise<Explanation> {
  const unit = findUnitDay(day, unitName);
  const published = await publishOn(day, unit, payment, paymentOptions);
  const { position } = published;
  const { offer, dispatch, revenue, profit, maxProfit, lostOpportunity } = position;
  const { prices } = day.pricing;
  // A rule may give a unit prices of its own, which the network does not explain.
  const atBusPrices = String(revenue.prices.energy) === String(pricesAt(prices, offer).energy);
  const parts = day.network && prices.byBus && atBusPrices ? priceParts(day, prices, offer.bus) : undefined;
  const periods = explainedPeriods(day, unit, position, parts);
  const valued = alternatives(published);
  const paid = published.payment.at(dispatch);
  const { reason, account, mitigation } = unit;
  return {
    unit: unitName,
    day: day.day,
    payment: published.rule.name,
    sentences: [
      `On day ${day.day}, ${unitName} was dispatched to ${scheduleText(offer, dispatch)}.`,
      ...mitigationSentences(unit),
      ...levelSentences(position),
      ...(parts ? priceSentences(offer.bus!, parts, fullLinks(day, parts)) : []),
      ...profitSentences(position, day),
      limitsSentence(periods.map(({ limits }) => limits)),
      ...paymentSentences(published),
      ...incentiveSentences(valued, day.realTime ? " if prices do not move" : ""),
      ...(offersTruth(unit)
        ? []
        : ["Its offer differs from the truth. The figures so far take the offer as true, as the operator must."]),
      ...outcomeSentences(day, unit),
    ],
    profit,
    maxProfit,
    lostOpportunity,
    uplift: paid.uplift + (published.payment.forcedLoss ?? 0),
    amendment: paid.amendment,
    ...(reason && { reason }),
    account,
    ...(mitigation && {
      mitigation: { capped: mitigation.capped, failed: mitigation.failed, mitigated: mitigation.mitigated },
    }),
    periods,
    options: valued.options,
  };
}
