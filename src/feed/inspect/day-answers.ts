// A stored day's units, stores and network, as the protocol gives them.
import { InputError } from "../../base/input-error.js";
import type { Flows } from "../../market/market.js";
import { pricesAt, sum, type Prices } from "../../market/schedule.js";
import { explainUnitDay } from "../../paper/explain.js";
import { mitigationSentences, reasonSentences } from "../../paper/outcome.js";
import type { Settings } from "../../scenario/settings.js";
import type { DayResult, UnitDay } from "../../simulation/events.js";
import type { DayDetail, NetworkDay, NetworkState, StoreDay, UnitDetail, UnitFigures } from "../protocol.js";

function figures(unit: UnitDay): UnitFigures {
  const { profit, maxProfit, lostOpportunity, settledProfit, deviated, deviatedMwh, searched } = unit;
  const { name, owner, technology, bus } = unit.truth;
  const { uplift, amendment, transfer, balancing } = unit.account;
  const money = { profit, maxProfit, lostOpportunity, uplift, amendment, transfer, balancing, settledProfit };
  const dispatchedMwh = sum(unit.dispatch.outputMw) * unit.truth.periodHours;
  return {
    name,
    owner,
    technology,
    bus,
    ...money,
    localLostOpportunity: unit.localLostOpportunity,
    dispatchedMwh,
    deviated,
    miss: unit.reason === "miss",
    deviatedMwh,
    searched,
  };
}

function ownPrices(day: DayResult, { offer, revenue }: UnitDay): Pick<UnitDetail, "prices" | "realTimePrices"> {
  return {
    prices: pricesAt(revenue?.prices ?? day.pricing.prices, offer),
    realTimePrices: day.realTime && pricesAt(day.realTime.prices, offer),
  };
}

function storeDay(day: DayResult, unit: UnitDay): StoreDay | undefined {
  const { truth, levelMwh, actual } = unit;
  if (truth.kind !== "store" || !levelMwh) return undefined;
  const { name, capacityMwh, openingMwh } = truth;
  const { prices, realTimePrices } = ownPrices(day, unit);
  const faced = { price: prices.energy, realTimePrice: realTimePrices?.energy };
  return { name, capacityMwh, openingMwh, levelMwh, outputMw: actual.outputMw, ...faced };
}

export function dayDetail(day: DayResult): DayDetail {
  return {
    day: day.day,
    units: day.units.map(figures),
    stores: day.units.flatMap((unit) => storeDay(day, unit) ?? []),
    ownerProfits: day.carry.ownerProfits,
  };
}

/** Without the `settings` of its payment, it has no explanation. */
export async function unitDetail(day: DayResult, unit: UnitDay, settings?: Settings): Promise<UnitDetail> {
  const { dispatch, preferred, actual, trueCost, truth, availableMw } = unit;
  const party = `unit:${truth.name}`;
  const told = settings && (await explainUnitDay(day, truth.name, settings.payment, settings.paymentOptions));
  return {
    day: day.day,
    ...figures(unit),
    ...{ dispatch, preferred, actual, trueCost },
    ...ownPrices(day, unit),
    ...(availableMw && truth.kind === "renewable" && { availableMw, forecastMw: truth.maxMw }),
    store: storeDay(day, unit),
    reason: reasonSentences(unit)[0],
    gains: { hoped: unit.hopedGain, rehearsed: unit.rehearsedGain, realised: unit.realisedGain },
    mitigation: mitigationSentences(unit),
    ledger: day.ledger.filter(({ payer, payee }) => payer === party || payee === party),
    explanation: told ? { sentences: told.sentences, options: told.options } : null,
  };
}

export function networkDay({ day, network, pricing, flows, realTime, actualFlows }: DayResult): NetworkDay {
  if (!network || !flows) throw new InputError({ message: "This run has no network." });
  const lines = [...network.lines, ...network.links].map(({ name, from, to, limitMw }) => ({
    name,
    from,
    to,
    limitMw,
  }));
  const state = (prices: Prices, flowing: Flows): NetworkState => ({
    prices: network.buses.map(({ name }) => pricesAt(prices, { bus: name }).energy),
    flowsMw: lines.map(({ name }) => flowing[name]),
  });
  return {
    day,
    buses: network.buses,
    lines,
    dayAhead: state(pricing.prices, flows),
    realTime: realTime && state(realTime.prices, actualFlows ?? flows),
  };
}
