import { stepProducers } from "../../../agents/producers.js";
import type { Outcome } from "../../../agents/strategy.js";
import { definedFields } from "../../base/defined-fields.js";
import { loadPayment } from "../../clearing/coupling/rent.js";
import { dot, pricesAt, sum } from "../../market/schedule.js";
import { dayDate } from "../../scenario/days.js";
import { dayInstants } from "../../scenario/instants.js";
import { buildLedger } from "../../settlement/ledger.js";
import { pricedDispatch } from "../../settlement/priced-dispatch.js";
import { dayFigures } from "../day-figures.js";
import type { DayInputs } from "../day-inputs.js";
import type { DayResult, RegulationRecord, UnitDay } from "../events.js";
import { unitDay } from "../unit-day.js";
import type { BalancedDay } from "./balance.js";

export interface SettledDay extends BalancedDay {
  readonly result: Omit<DayResult, "carry">;
}

/** Regulation is bought and sold at the day-ahead marginal price of each bus that it reaches. */
function regulationRecord({ input, outturn: { regulation } }: BalancedDay): RegulationRecord | undefined {
  if (regulation.length === 0) return undefined;
  const { periodHours, demandMw } = input.market;
  const prices = input.marginalPrices();
  return {
    mw: demandMw.map((_, t) => sum(regulation.map(({ mw }) => mw[t]))),
    mwh: periodHours * sum(regulation.flatMap(({ mw }) => mw.map(Math.abs))),
    cost: periodHours * sum(regulation.map((at) => dot(pricesAt(prices, at).energy, at.mw))),
  };
}

function loadDifference({ input: { market }, realTime }: BalancedDay): number {
  if (!realTime || realTime.demandMw === market.demandMw) return 0;
  const { prices, demandMw } = realTime;
  return loadPayment({ ...market, demandMw }, prices) - loadPayment(market, prices);
}

function outcomeOf(
  { positions, realTime }: BalancedDay,
  { truth, deviated, settledProfit }: UnitDay,
  i: number,
): Outcome {
  return {
    name: truth.name,
    prices: positions[i].revenue.prices,
    ...(realTime && { realTimePrices: pricesAt(realTime.prices, truth) }),
    deviated,
    profit: settledProfit,
  };
}

export function settle(today: BalancedDay, { scenario, settings }: DayInputs): SettledDay {
  const { day, input, outturn, realTime } = today;
  const { periodHours, demandMw, reserveMw, network } = input.market;
  const { cost, bidValue, lowerBound, gap, step, limited } = today.clearing;
  const units = today.decisions.map((decision) => unitDay(today, decision));
  const pricing = pricedDispatch(input, today.pricing, today.positions);
  const regulation = regulationRecord(today);
  const again = outturn.recleared?.dispatched;
  const settled = definedFields({
    day,
    date: dayDate(scenario, settings, day),
    instants: dayInstants(scenario, settings, day),
    rulebook: settings.rulebook,
    periodHours,
    demandMw,
    reserveMw,
    rules: input.rules,
    network,
    flows: input.flows,
    actualFlows: outturn.flows,
    clearing: definedFields({ cost, bidValue, lowerBound, gap, step, limited }),
    pricing,
    clearedScarcity: input.scarcity,
    scarcity: outturn.scarcity,
    balancingGap: again?.gap ?? 0,
    realTime,
    regulation,
    units,
    ledger: buildLedger(
      units.map(({ truth, account }) => ({ name: truth.name, account })),
      sum(demandMw) > 0,
      { congestionRent: pricing.network?.rent, regulation: regulation?.cost, loadDifference: loadDifference(today) },
    ),
  });
  const outcomes = units.map((unit, i) => outcomeOf(today, unit, i));
  return {
    ...today,
    producers: stepProducers(today.producers, { type: "settle", outcomes }),
    result: { ...settled, ...dayFigures(settled, settings, again) },
  };
}
