import { busPrices } from "../../clearing/coupling/bus-prices.js";
import { Coupling } from "../../clearing/coupling/coupling.js";
import type { Market } from "../../market/market.js";
import type { Prices } from "../../market/schedule.js";
import { marginal } from "../../pricing/marginal.js";
import { applyRule } from "../../pricing/rule.js";
import type { DayInputs } from "../day-inputs.js";
import type { RealTimeRecord } from "../events.js";
import { settledInput, type PricedDay } from "../stages/price.js";
import type { Outturn } from "./outturn.js";

/** The same bus prices with their mean weighted by `market`'s load, where the clearing had deviators netted from it. */
function weightedBy(market: Market, prices: Prices): Prices {
  const { byBus, congestion } = prices;
  if (!byBus) return prices;
  const coupling = new Coupling(market, prices);
  const { buses, island, islands } = coupling.grid;
  const energy = prices.energy.map((_, t) => coupling.mean((bus) => byBus[buses[bus].name][t], t));
  if (!congestion) return { ...prices, energy };
  const { lines } = congestion;
  const byLines = busPrices(market, energy, { lines });
  const rest = Array.from({ length: islands }, (_, k) => {
    const { name } = buses[island.indexOf(k)];
    return byBus[name].map((price, t) => price - byLines[name][t]);
  });
  const parts = { lines, ...(islands > 1 && { islands: rest }) };
  const rebuilt = busPrices(market, energy, parts);
  const explained = buses.every(({ name }) =>
    byBus[name].every((price, t) => Math.abs(price - rebuilt[name][t]) < 1e-7),
  );
  return { ...prices, energy, congestion: parts, byBus: explained ? rebuilt : byBus };
}

/** A rule that pays more than prices has nothing to say of a deviator, so real time uses marginal prices under it. */
export function priceRealTime(today: PricedDay, outturn: Outturn, { design, settings }: DayInputs): RealTimeRecord {
  const { input, pricing } = today;
  const { recleared, actuals, schedules } = outturn;
  const demandMw = actuals.demandMw?.slice(0, settings.periods) ?? input.market.demandMw;
  const rule = pricing.revenues ? marginal : design.rule;
  if (recleared) {
    const followers = settledInput(recleared.market, recleared.dispatched, settings);
    const { prices, warnings = [] } = applyRule(rule, followers, design.ruleOptions);
    return {
      cleared: true,
      rule: rule.name,
      prices: weightedBy({ ...input.market, demandMw }, prices),
      demandMw,
      warnings,
    };
  }
  const stands = rule === design.rule || schedules.every((schedule, i) => schedule === input.schedules[i]);
  const prices = stands ? pricing.prices : input.marginalPrices();
  return { cleared: false, rule: (stands ? design.rule : rule).name, prices, demandMw, warnings: [] };
}
