import type { Prices, Schedule } from "../../market/schedule.js";
import { costAt } from "../../resources/curve.js";
import { priceRevenue, type UnitTerms } from "../../resources/program/formulation.js";
import { withStatusPrices } from "../../resources/terms.js";
import { startCost, type UnitModel } from "../../resources/unit-model.js";
import { Linear } from "../../solver/linear.js";
import type { Position } from "../position.js";

/**
 * A schedule with all that follows from it, as linear expressions. They are constants for a known schedule, and columns
 * for an unknown one or for a mix of several, so a function written once on this serves all three.
 */
export interface ScheduleTerms extends Omit<UnitTerms, "cost"> {
  /** The total weight of a mix, and otherwise 1. */
  readonly one: Linear;
  readonly start: readonly Linear[];
  readonly stop: readonly Linear[];
  /** `value` of the output while the unit is on. It may bend only where the cost curve does. */
  whileOn(t: number, value: (mw: number) => number): Linear;
  /** `value` of the periods off, if the unit starts. It may change only where the start cost does. */
  atStart(t: number, value: (offPeriods: number) => number): Linear;
}

/** Outputs closer than this are one point of a curve. */
const NARROWEST_MW = 1e-7;

/** The ends of a range, and the points inside it, in order. */
export function pointsBetween(low: number, high: number, points: readonly number[]): number[] {
  const kept = [low];
  for (const mw of [...points.filter((point) => point < high - NARROWEST_MW).sort((a, b) => a - b), high])
    if (mw > kept.at(-1)! + NARROWEST_MW) kept.push(mw);
  return kept;
}

export function knownTerms({ initial }: UnitModel, { on, outputMw, reserveMw }: Schedule): ScheduleTerms {
  const wasOn = (t: number): boolean => (t === 0 ? initial.on : on[t - 1] === 1);
  const offBefore = (t: number): number => {
    const last = on.slice(0, t).lastIndexOf(1);
    return t - 1 - last + (last < 0 && !initial.on ? initial.periods : 0);
  };
  const constants = (values: readonly number[]): Linear[] => values.map((value) => new Linear(value));
  return {
    one: new Linear(1),
    on: constants(on),
    output: constants(outputMw),
    reserve: constants(reserveMw),
    start: constants(on.map((status, t) => Number(status === 1 && !wasOn(t)))),
    stop: constants(on.map((status, t) => Number(status === 0 && wasOn(t)))),
    whileOn: (t, value) => new Linear(on[t] ? value(outputMw[t]) : 0),
    atStart: (t, value) => new Linear(on[t] && !wasOn(t) ? value(offBefore(t)) : 0),
  };
}

/** Revenue at the prices, less the model's running and start costs. */
function profitTerm(x: ScheduleTerms, model: UnitModel, prices: Prices): Linear {
  const profit = priceRevenue({ ...x, cost: new Linear() }, prices, model.periodHours);
  model.curves.forEach((curve, t) => {
    const running = x.whileOn(t, (mw) => costAt(curve, mw));
    const starting = x.atStart(t, (off) => startCost(model, off, t));
    profit.plus(running, -1).plus(starting, -1);
  });
  return profit;
}

/** The offer's model, with any status prices taken off its cost. */
export function paidModel({ model, revenue }: Position): UnitModel {
  return withStatusPrices(model, revenue.statusPrices);
}

/** P+ - P(x), leaving out any revenue that depends on the band. */
export function lossTerm(position: Position, x: ScheduleTerms): Linear {
  const { revenue, maxProfit } = position;
  const profit = profitTerm(x, paidModel(position), revenue.prices);
  return new Linear().plus(x.one, maxProfit - (revenue.lumpSum ?? 0)).plus(profit, -1);
}

export function weightedSum(terms: readonly Linear[], weights: readonly number[]): Linear {
  return terms.reduce((sum, term, k) => (weights[k] ? sum.plus(term, weights[k]) : sum), new Linear());
}
