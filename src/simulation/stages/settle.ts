import { stepProducers } from "../../../agents/producers.js";
import { sum } from "../../market/schedule.js";
import { dayDate } from "../../scenario/days.js";
import { scarcityPrices } from "../../scenario/settings.js";
import { buildLedger } from "../../settlement/ledger.js";
import { pricedDispatch } from "../../settlement/priced-dispatch.js";
import { dayFigures } from "../day-figures.js";
import type { DayInputs } from "../day-inputs.js";
import type { DayResult } from "../events.js";
import { unitDay } from "../unit-day.js";
import type { BalancedDay } from "./balance.js";

export interface SettledDay extends BalancedDay {
  readonly result: Omit<DayResult, "carry">;
}

export function settle(today: BalancedDay, { scenario, settings }: DayInputs): SettledDay {
  const { day, input, pricing, positions, balanced } = today;
  const { periodHours, demandMw, reserveMw } = input.market;
  const { cost, bidValue, lowerBound, gap, step, limited } = today.clearing;
  const units = positions.map((place, i) =>
    unitDay(
      place,
      today.payments[i],
      today.choices[i],
      today.decisions[i],
      balanced.schedules[i],
      pricing.revenues?.[i],
    ),
  );
  const date = dayDate(scenario, settings, day);
  const settled = {
    day,
    ...(date !== undefined && { date }),
    rulebook: settings.rulebook,
    periodHours,
    demandMw,
    reserveMw,
    rules: input.rules,
    clearing: { cost, bidValue, lowerBound, gap, step, ...(limited && { limited }) },
    pricing: pricedDispatch(input, pricing, positions),
    clearedScarcity: input.scarcity,
    scarcity: balanced.scarcity,
    balancingGap: balanced.gap,
    units,
    ledger: buildLedger(
      units.map(({ truth, account }) => ({ name: truth.name, account })),
      sum(demandMw) > 0,
    ),
  };
  const outcomes = units.map(({ truth, deviated, settledProfit }, i) => ({
    name: truth.name,
    prices: positions[i].revenue.prices,
    deviated,
    profit: settledProfit,
  }));
  return {
    ...today,
    producers: stepProducers(today.producers, { type: "settle", outcomes }),
    result: { ...settled, ...dayFigures(settled, scarcityPrices(settings)) },
  };
}
