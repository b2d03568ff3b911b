import { isFeasible } from "../market/check.js";
import { deviationCharge } from "../market/deviation.js";
import { sameCommitment, sameSchedule, type Schedule } from "../market/schedule.js";
import { TOLERANCE_MONEY } from "../market/tolerances.js";
import { choiceFor } from "../settlement/choice.js";
import type { SidePayment } from "../payments/payment.js";
import { TrueSide } from "../payments/support/true-side.js";
import type { DayResult, UnitDay } from "../simulation/events.js";
import { bindingLimits } from "./binding-limits.js";
import { findUnitDay, publishOn, totalAt, type Published } from "./published.js";
import { between, offAllDay } from "./variations.js";
import { listed, money, periodsText, scheduleText } from "./wording.js";

/** A schedule that the unit could run, valued at offered cost. */
export interface ExplainedOption {
  readonly label: string;
  readonly schedule: Schedule;
  readonly profit: number;
  readonly payment: number;
  readonly charge: number;
  readonly total: number;
  /** Against following the dispatch. */
  readonly verdict: "follows" | "ties" | "gains" | "loses";
}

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
  readonly periods: readonly ExplainedPeriod[];
  /** Following comes first. */
  readonly options: readonly ExplainedOption[];
}

function options({ position, payment }: Published): { valued: ExplainedOption[]; exact: boolean } {
  const { offer, dispatch, preferred, rules } = position;
  const local = new TrueSide(position, offer, true).bestWithCommitment(dispatch.on);
  const best = choiceFor(position, payment, offer).best();
  const named: [string, Schedule | undefined][] = [
    ["following the dispatch", dispatch],
    ["its preferred schedule", preferred],
    [
      "going halfway to its preferred schedule",
      sameCommitment(dispatch, preferred) ? between(dispatch, preferred, 0.5) : undefined,
    ],
    ["the best output for the dispatched commitment", local],
    ["staying off", offAllDay(dispatch.on.length)],
    ["its best response to the payment", best.schedule],
  ];
  const valued: ExplainedOption[] = [];
  for (const [label, schedule] of named) {
    if (!schedule || !isFeasible(offer, schedule) || valued.some((seen) => sameSchedule(seen.schedule, schedule)))
      continue;
    const [profit, paid] = [position.profitAt(schedule), totalAt(payment, schedule)];
    const charge = deviationCharge(rules, dispatch, schedule, offer.periodHours);
    const total = profit + paid - charge;
    const gain = total - (valued[0]?.total ?? total);
    const verdict =
      valued.length === 0 ? "follows" : Math.abs(gain) <= TOLERANCE_MONEY ? "ties" : gain > 0 ? "gains" : "loses";
    valued.push({ label, schedule, profit, payment: paid, charge, total, verdict });
  }
  return { valued, exact: best.exact };
}

function limitsSentence(limits: readonly string[][]): string {
  const where = (name: string): string => `${name} in ${periodsText(limits.map((names) => names.includes(name)))}`;
  const names = [...new Set(limits.flat())];
  return names.length === 0 ? "No limit binds at the dispatch." : `Limits that bind: ${names.map(where).join("; ")}.`;
}

function paymentSentence(name: string, { uplift, amendment }: SidePayment, isAmendment: boolean): string {
  if (uplift + amendment === 0) return `Under ${name} it gets no side payment for following.`;
  const paid = `Under ${name} it is paid ${money(uplift + amendment)} for following`;
  if (amendment === 0 && !isAmendment) return `${paid}, as uplift.`;
  if (uplift === 0) return `${paid}, all of it as an amendment to its revenue: no uplift, but the same money.`;
  return `${paid}: ${money(amendment)} as an amendment, and ${money(uplift)} that the amendment cannot reach, as uplift.`;
}

function incentiveSentences([following, ...others]: readonly ExplainedOption[], exact: boolean): string[] {
  const best = others.filter(({ verdict }) => verdict === "gains").sort((a, b) => b.total - a.total)[0];
  const ties = others.filter(({ verdict }) => verdict === "ties").map(({ label }) => label);
  const earns = `Following earns ${money(following.total)} in all`;
  return [
    best
      ? `${earns}, but ${best.label} earns ${money(best.total - following.total)} more, so it has a reason to deviate.`
      : `${earns}, and ${exact ? "no schedule earns more" : "a search, which is no proof, found nothing better"}.`,
    ...(ties.length > 0
      ? [`Following only ties: ${listed(ties)} ${ties.length > 1 ? "earn" : "earns"} just the same.`]
      : []),
  ];
}

function outcomeSentences({ truth, offer, deviated, dispatch, actual, settledProfit }: UnitDay): string[] {
  const did = deviated
    ? `it deviated, choosing to ${scheduleText(truth, actual)}`
    : sameSchedule(actual, dispatch)
      ? "it followed the dispatch"
      : `it followed, and balancing then told it to ${scheduleText(truth, actual)}`;
  const honest = truth === offer || JSON.stringify(truth) === JSON.stringify(offer);
  return [
    ...(honest
      ? []
      : ["Its offer differs from the truth. The figures so far take the offer as true, as the operator must."]),
    `In the run ${did}, and made ${money(settledProfit)} at its true cost.`,
  ];
}

/** One unit's day in words and tables. `payment` is a name or a module's path, and need not be the run's own. */
export async function explainUnitDay(
  day: DayResult,
  unitName: string,
  payment: string,
  paymentOptions: object = {},
): Promise<Explanation> {
  const unitDay = findUnitDay(day, unitName);
  const published = await publishOn(day, unitDay, payment, paymentOptions);
  const { position, rule } = published;
  const { offer, dispatch, preferred, revenue, profit, maxProfit, lostOpportunity } = position;
  const limits = bindingLimits(offer, position.model, dispatch);
  const paid = published.payment.at(dispatch);
  const { valued, exact } = options(published);
  const basis = offer.kind === "bid" ? "the value that it bid" : "its offered cost";
  return {
    unit: unitName,
    day: day.day,
    payment: rule.name,
    sentences: [
      `On day ${day.day}, ${unitName} was dispatched to ${scheduleText(offer, dispatch)}.`,
      `At the day's prices and ${basis}, that ${profit < -TOLERANCE_MONEY ? `loses ${money(-profit)}` : `earns ${money(profit)}`}.`,
      lostOpportunity === 0
        ? "No other schedule earns more, so it loses no opportunity."
        : `It would rather ${scheduleText(offer, preferred)}, which earns ${money(maxProfit)}: a lost opportunity of ${money(lostOpportunity)}.`,
      limitsSentence(limits),
      paymentSentence(rule.name, paid, rule.amendment ?? false),
      ...incentiveSentences(valued, exact),
      ...outcomeSentences(unitDay),
    ],
    profit,
    maxProfit,
    lostOpportunity,
    uplift: paid.uplift,
    amendment: paid.amendment,
    periods: dispatch.on.map((on, t) => ({
      period: t + 1,
      energyPrice: revenue.prices.energy[t],
      reservePrice: revenue.prices.reserve[t],
      on,
      dispatchedMw: dispatch.outputMw[t],
      reserveMw: dispatch.reserveMw[t],
      preferredOn: preferred.on[t],
      preferredMw: preferred.outputMw[t],
      preferredReserveMw: preferred.reserveMw[t],
      actualOn: unitDay.actual.on[t],
      actualMw: unitDay.actual.outputMw[t],
      limits: limits[t],
    })),
    options: valued,
  };
}
