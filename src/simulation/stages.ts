// The eight stages of a day. Each takes what the one before it knew, and adds to it.
import type { Decision } from "../../agents/desk.js";
import type { Producers } from "../../agents/producers.js";
import { balance as rebalance, type Balanced } from "../clearing/real-time/balance.js";
import type { Clearing, ClearingOptions } from "../clearing/clear.js";
import { assertNoViolations, checkDispatch } from "../market/check.js";
import type { Choice } from "../market/choice.js";
import { deviationRules } from "../market/deviation.js";
import type { Market } from "../market/market.js";
import { sum, zeros } from "../market/schedule.js";
import { endState, withState } from "../market/state.js";
import { mapSeries, type Unit } from "../market/unit.js";
import { applyRule, pricingInput, type Pricing, type PricingInput } from "../pricing/rule.js";
import { dayDate, dayMarket } from "../scenario/days.js";
import type { Scenario } from "../scenario/scenario.js";
import { scarcityPrices, type RunSettings } from "../scenario/settings.js";
import { choiceFor } from "../settlement/choice.js";
import { buildLedger } from "../settlement/ledger.js";
import type { PublishedPayment } from "../payments/payment.js";
import { positions, type Position } from "../payments/position.js";
import { pricedDispatch } from "../settlement/priced-dispatch.js";
import { publishPayment } from "../payments/publish.js";
import { dayFigures } from "./day-figures.js";
import type { Design } from "./design.js";
import type { Carry, DayResult } from "./events.js";
import { addUp } from "./totals.js";
import { unitDay } from "./unit-day.js";

/** What stays the same over a run. */
export interface Run {
  readonly scenario: Scenario;
  readonly settings: RunSettings;
  readonly design: Design;
  readonly producers: Producers;
  readonly clear: (market: Market, options: ClearingOptions) => Clearing;
}

export interface Opening {
  readonly day: number;
  readonly yesterday: Carry | undefined;
}

type Offered = Opening & { readonly offered: Market; readonly truths: readonly Unit[] };
type Cleared = Offered & { readonly clearing: Clearing };
type Priced = Cleared & { readonly input: PricingInput; readonly pricing: Pricing };
type Published = Priced & {
  readonly places: Position[];
  readonly payments: PublishedPayment[];
  readonly choices: Choice[];
};
type Decided = Published & { readonly decisions: Decision[] };
type Rebalanced = Decided & { readonly balanced: Balanced };
type Settled = Opening & {
  readonly result: Omit<DayResult, "carry">;
  readonly clearing: Clearing;
  readonly memory: Carry["memory"];
};

function byIndex<Item extends { index: number }>(items: Item[]): Item[] {
  return items.sort((a, b) => a.index - b.index);
}

export function offer({ scenario, settings, producers }: Run, opening: Opening): Offered {
  const market = dayMarket(scenario, settings, opening.day);
  const units = market.units.map((unit, i) => withState(unit, opening.yesterday?.states[i]));
  const submitted = byIndex(
    producers
      .send({ type: "open", day: opening.day, horizon: market.demandMw.length, units })
      .flatMap(({ submissions }) => submissions),
  );
  return {
    ...opening,
    offered: { ...market, units: submitted.map(({ offer }) => offer) },
    truths: submitted.map(({ truth }) => truth),
  };
}

export function clear(run: Run, today: Offered): Cleared {
  const options = { gap: run.settings.gap, scarcityPrices: scarcityPrices(run.settings), hint: today.yesterday?.hint };
  return { ...today, clearing: run.clear(today.offered, options) };
}

export function price({ settings, design }: Run, today: Cleared): Priced {
  const input = pricingInput(
    today.offered,
    today.clearing,
    settings.periods,
    deviationRules(settings),
    scarcityPrices(settings),
  );
  return { ...today, input, pricing: applyRule(design.rule, input, design.ruleOptions) };
}

export function publish({ settings, design, producers }: Run, today: Priced): Published {
  const { offered, input, pricing } = today;
  const truths = today.truths.map((truth, i) =>
    truth === offered.units[i]
      ? input.market.units[i]
      : mapSeries(truth, (series) => series.slice(0, settings.periods)),
  );
  const places = positions(input, pricing);
  const payments = places.map((place) => publishPayment(design.payment, place, design.paymentOptions));
  const choices = places.map((place, i) => choiceFor(place, payments[i], truths[i]));
  producers.send({ type: "dispatch" });
  return { ...today, truths, places, payments, choices };
}

export function decide({ producers }: Run, today: Published): Decided {
  const owners = producers.send({ type: "weigh", choices: today.choices });
  return { ...today, decisions: byIndex(owners.flatMap(({ decisions }) => decisions)) };
}

export function balance({ settings }: Run, today: Decided): Rebalanced {
  const { input, truths, decisions } = today;
  const chosen = decisions.map(({ schedule }) => schedule);
  const deviated = decisions.map((decision) => decision.deviated);
  const balanced = deviated.includes(true)
    ? rebalance({
        market: input.market,
        truths,
        chosen,
        deviated,
        starts: settings.balancingStarts,
        gap: settings.gap,
        scarcityPrices: scarcityPrices(settings),
      })
    : { schedules: chosen, scarcity: input.scarcity, gap: 0 };
  const real = { ...input.market, units: truths, reserveMw: zeros(settings.periods) };
  assertNoViolations(`Day ${today.day}`, checkDispatch(real, balanced.schedules, balanced.scarcity));
  return { ...today, balanced };
}

export function settle({ scenario, settings, producers }: Run, today: Rebalanced): Settled {
  const { day, yesterday, input, pricing, places, balanced, clearing } = today;
  const { periodHours, demandMw, reserveMw } = input.market;
  const units = places.map((place, i) =>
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
    periodHours,
    demandMw,
    reserveMw,
    rules: input.rules,
    clearing: {
      cost: clearing.cost,
      bidValue: clearing.bidValue,
      lowerBound: clearing.lowerBound,
      gap: clearing.gap,
      step: clearing.step,
    },
    pricing: pricedDispatch(input, pricing, places),
    clearedScarcity: input.scarcity,
    scarcity: balanced.scarcity,
    balancingGap: balanced.gap,
    units,
    ledger: buildLedger(
      units.map(({ truth, account }) => ({ name: truth.name, account })),
      sum(demandMw) > 0,
    ),
  };
  const outcomes = units.map(({ truth, deviated, settledProfit }) => ({
    name: truth.name,
    prices: pricing.prices,
    deviated,
    profit: settledProfit,
  }));
  producers.send({ type: "settle", outcomes });
  const memory = producers.memory();
  return { day, yesterday, clearing, memory, result: { ...settled, ...dayFigures(settled, scarcityPrices(settings)) } };
}

export function carry(_run: Run, { day, yesterday, result, clearing, memory }: Settled): DayResult {
  const profits = new Map(Object.entries(yesterday?.ownerProfits ?? {}));
  for (const { truth, settledProfit } of result.units) {
    profits.set(truth.owner, (profits.get(truth.owner) ?? 0) + settledProfit);
  }
  const next: Carry = {
    day,
    states: result.units.map(({ truth, actual }) => (truth.kind === "thermal" ? endState(truth, actual) : null)),
    memory,
    hint: clearing.hint,
    totals: addUp(yesterday?.totals, result.totals),
    breakdown: addUp(yesterday?.breakdown, result.breakdown),
    widestGap: Math.max(yesterday?.widestGap ?? 0, clearing.gap),
    ownerProfits: Object.fromEntries(profits),
  };
  return { ...result, carry: next };
}
