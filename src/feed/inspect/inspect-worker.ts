// Answers questions about one stored day. Reading a large day and solving for its curves would hold up the server.
import { isInputError } from "../../base/input-error.js";
import { revenueParts } from "../../market/revenue.js";
import { sum } from "../../market/schedule.js";
import { TOLERANCE_MW } from "../../market/tolerances.js";
import { profitCurves } from "../../paper/curves.js";
import { explainUnitDay } from "../../paper/explain.js";
import { findUnitDay, publishOn } from "../../paper/published.js";
import { outputRange } from "../../paper/variations.js";
import { unitModel } from "../../resources/unit-model.js";
import { openRun, type StoredRun } from "../../runs/open.js";
import type { DayResult, UnitDay } from "../../simulation/events.js";
import type { DayDetail, ProfitCurves, UnitDetail, UnitFigures } from "../protocol.js";
import { stampOf } from "../runs/run-channel.js";
import { checkScenario } from "./scenario-check.js";
import type { Source } from "../../runs/source.js";

/** The payment that a run was run with. */
export interface OwnPayment {
  readonly loadable: boolean;
  readonly module?: { readonly path: string; readonly sha256: string };
}

export type Question = DayQuestion | { readonly source: Source };

export interface DayQuestion {
  readonly dir: string;
  readonly day: number;
  readonly ownPayment: OwnPayment;
  readonly unit?: string;
  readonly curves?: { readonly payment?: string; readonly period?: number };
}

export type Answer = { readonly reply: object } | { readonly status: number; readonly error: string };

let last: { key: string; run: StoredRun; day?: DayResult } | undefined;

function read({ dir, day }: DayQuestion): { run: StoredRun; day: DayResult } {
  const key = `${dir} ${stampOf(dir, "manifest")}`;
  if (last?.key !== key || last.run.days < day) last = { key, run: openRun(dir) };
  if (last.day?.day !== day) last.day = last.run.readDay(day);
  return { run: last.run, day: last.day };
}

function figures(unit: UnitDay): UnitFigures {
  const { profit, maxProfit, lostOpportunity, settledProfit, deviated, deviatedMwh, searched } = unit;
  const { name, owner, technology } = unit.truth;
  const { uplift, amendment, transfer, balancing } = unit.account;
  const money = { profit, maxProfit, lostOpportunity, uplift, amendment, transfer, balancing, settledProfit };
  const dispatchedMwh = sum(unit.dispatch.outputMw) * unit.truth.periodHours;
  return {
    name,
    owner,
    technology,
    ...money,
    localLostOpportunity: unit.localLostOpportunity,
    dispatchedMwh,
    deviated,
    deviatedMwh,
    searched,
  };
}

async function unitDetail(
  { settings }: StoredRun,
  day: DayResult,
  unit: UnitDay,
  explained: boolean,
): Promise<UnitDetail> {
  const { dispatch, preferred, actual, trueCost, truth } = unit;
  const party = `unit:${truth.name}`;
  const told = explained && (await explainUnitDay(day, truth.name, settings.payment, settings.paymentOptions));
  return {
    day: day.day,
    ...figures(unit),
    dispatch,
    preferred,
    actual,
    trueCost,
    ledger: day.ledger.filter(({ payer, payee }) => payer === party || payee === party),
    explanation: told ? { sentences: told.sentences, options: told.options } : null,
  };
}

/** The period with most to show: one in which the unit runs, and in which it most wants to do something else. */
function tellingPeriod({ dispatch, preferred, offer }: UnitDay): number {
  const model = unitModel(offer, dispatch.on.length);
  const scores = dispatch.outputMw.map((mw, t) => {
    if (!dispatch.on[t]) return Math.abs(preferred.outputMw[t]);
    // A start or a stop can pin the output, and then there is no curve. Between its limits it has a side to either hand.
    const { low, high } = outputRange(model, dispatch, t);
    const room = Math.max(0, Math.min(mw - low, high - mw));
    return (high - low > TOLERANCE_MW ? 2e9 : 1e9) + Math.abs(preferred.outputMw[t] - mw) + 2 * room;
  });
  return scores.indexOf(Math.max(...scores)) + 1;
}

async function reply(question: DayQuestion): Promise<DayDetail | UnitDetail | ProfitCurves> {
  const { run, day } = read(question);
  if (question.unit === undefined)
    return { day: day.day, units: day.units.map(figures), ownerProfits: day.carry.ownerProfits };
  const unit = findUnitDay(day, question.unit);
  const own = run.settings.payment;
  const { loadable } = question.ownPayment;
  if (!question.curves) return unitDetail(run, day, unit, loadable);
  const { payment = loadable ? own : "indicator", period = tellingPeriod(unit) } = question.curves;
  const options = payment === own ? run.settings.paymentOptions : {};
  const published = await publishOn(day, unit, payment, options);
  const { options: choices } = await explainUnitDay(day, question.unit, payment, options);
  return {
    day: day.day,
    transfer: revenueParts(published.position, unit.dispatch, day.periodHours).transfer,
    incentiveLeft: Math.max(...choices.map(({ total }) => total)) - choices[0].total,
    amendment: published.rule.amendment === true,
    uplift: published.payment.at(unit.dispatch).uplift,
    ...(await profitCurves(day, question.unit, payment, period, options)),
  };
}

/** An error's kind does not survive the way back from a thread, so a failure is an answer too. */
export default async function inspect(question: Question): Promise<Answer> {
  try {
    return { reply: await ("source" in question ? checkScenario(question.source) : reply(question)) };
  } catch (error) {
    return { status: isInputError(error) ? 400 : 500, error: (error as Error).message };
  }
}
