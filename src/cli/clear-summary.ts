import { fixed } from "../base/fixed.js";
import type { Market } from "../market/market.js";
import { sum } from "../market/schedule.js";
import type { ClearedCase } from "../settlement/clear-case.js";
import { gapText, table } from "./print.js";

export function clearSummary(market: Market, cleared: ClearedCase): string {
  const rules = Object.entries(cleared.pricing);
  const schedules = market.units.filter(({ kind }) => kind === "thermal").map(({ name }) => cleared.schedules[name]);
  const hasReserve = sum(market.reserveMw) > 0;
  const overview = [
    ["Cost", fixed(cleared.cost)],
    ["Lower bound", fixed(cleared.lowerBound)],
    ["Gap", gapText(cleared.gap)],
    ...(market.units.some(({ kind }) => kind === "bid")
      ? [
          ["Value of bids served", fixed(cleared.bidValue)],
          ["Welfare", fixed(cleared.welfare)],
        ]
      : []),
  ];
  const optional = (value: number | null): string => (value === null ? "-" : fixed(value));
  const measures = [
    ["Rule", "Lost opportunity", "Local lost opp.", "Make-whole", "Dual value", "Dual gap"],
    ...rules.map(([name, rule]) => [
      name,
      fixed(rule.lostOpportunity),
      fixed(rule.localLostOpportunity),
      fixed(rule.makeWhole),
      optional(rule.dualValue),
      optional(rule.dualGap),
    ]),
  ];
  const periods = [
    ["Period", "Demand MW", "Units on", ...rules.flatMap(([name]) => (hasReserve ? [name, "reserve"] : [name]))],
    ...market.demandMw.map((mw, t) => [
      String(t + 1),
      fixed(mw, 1),
      String(sum(schedules.map(({ on }) => on[t]))),
      ...rules.flatMap(([, { prices }]) =>
        (hasReserve ? [prices.energy[t], prices.reserve[t]] : [prices.energy[t]]).map((price) => fixed(price, 4)),
      ),
    ]),
  ];
  const caveat =
    cleared.gap > 0
      ? [
          `Better clearing could save up to ${fixed(cleared.cost - cleared.lowerBound)}, and convex-hull lost opportunity would fall by as much.\nOther rules' figures can move by more. Use --gap to tighten it.`,
        ]
      : [];
  return [table(overview), table(measures), ...caveat, `Prices per MWh\n${table(periods, 0)}`].join("\n\n");
}

