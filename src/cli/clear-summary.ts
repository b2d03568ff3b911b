// One cleared horizon, for people.
import { fixed } from "../base/fixed.js";
import type { Market } from "../market/market.js";
import { sum } from "../market/schedule.js";
import { congestedLines } from "../runs/congestion.js";
import { DEFAULT_GAP, DEFAULT_TARGET_GAP } from "../scenario/settings.js";
import type { ClearCaseOptions, ClearedCase } from "../settlement/clear-case.js";
import { workLimitText } from "./gap-caveat.js";
import { lineTable } from "./line-table.js";
import { gapText, table } from "./print.js";

const optional = (value: number | null): string => (value === null ? "-" : fixed(value));

function overview({ units }: Market, { cost, lowerBound, gap, bidValue, welfare }: ClearedCase): string {
  const bids = [
    ["Value of bids served", fixed(bidValue)],
    ["Welfare", fixed(welfare)],
  ];
  return table([
    ["Cost", fixed(cost)],
    ["Lower bound", fixed(lowerBound)],
    ["Gap", gapText(gap)],
    ...(units.some(({ kind }) => kind === "bid") ? bids : []),
  ]);
}

function ruleTable({ pricing }: ClearedCase): string {
  return table([
    ["Rule", "Lost opportunity", "Local lost opp.", "Make-whole", "Dual value", "Dual gap"],
    ...Object.entries(pricing).map(([name, rule]) => [
      name,
      ...[rule.lostOpportunity, rule.localLostOpportunity, rule.makeWhole, rule.dualValue, rule.dualGap].map(optional),
    ]),
  ]);
}

function networkTables({ network, periodHours }: Market, { pricing, flows }: ClearedCase): string[] {
  if (!network) return [];
  const rules = Object.entries(pricing);
  const rents = table([
    ["Rule", "Congestion rent", "Most rent possible", "Network's lost opp."],
    ...rules.map(([name, { network: own }]) => [
      name,
      ...[own!.rent, own!.maxRent, own!.lostOpportunity].map(optional),
    ]),
  ]);
  const lines = rules.flatMap(([name, rule]) =>
    lineTable(congestedLines({ network, flows, periodHours, pricing: rule }), `Rent at ${name}`),
  );
  return [rents, ...lines];
}

function storeTable({ units, periodHours }: Market, { schedules }: ClearedCase): string[] {
  const rows = units.flatMap((unit) => {
    if (unit.kind !== "store") return [];
    const { outputMw, levelMwh } = schedules[unit.name];
    const moved = (sign: number): number => periodHours * sum(outputMw.map((mw) => Math.max(0, sign * mw)));
    return [[unit.name, ...[moved(-1), moved(1), unit.openingMwh, levelMwh!.at(-1)!].map((mwh) => fixed(mwh, 1))]];
  });
  return rows.length === 0
    ? []
    : [table([["Store", "Charged MWh", "Discharged MWh", "Opening MWh", "Closing MWh"], ...rows])];
}

function caveats({ cost, lowerBound, gap, limited }: ClearedCase, asked: ClearCaseOptions): string[] {
  if (gap === 0) return [];
  const goal = { gap: asked.gap ?? DEFAULT_GAP, targetGap: asked.targetGap ?? DEFAULT_TARGET_GAP };
  const lines = [
    ...(limited ? [`This is not a proven optimum: ${workLimitText(gap, goal)}.`] : []),
    `Better clearing could save up to ${fixed(cost - lowerBound)}, and convex-hull lost opportunity would fall by as much.`,
    "Other rules' figures can move by more. Use --gap to tighten it.",
  ];
  return [lines.join("\n")];
}

function priceTable({ units, demandMw, reserveMw, network }: Market, { pricing, schedules }: ClearedCase): string {
  const statuses = units.filter(({ kind }) => kind === "thermal").map(({ name }) => schedules[name].on);
  const columns = Object.entries(pricing).flatMap(([name, { prices }]): [string, readonly number[]][] => {
    const buses = Object.values(prices.byBus ?? {});
    const extreme = (pick: (a: number, b: number) => number): number[] =>
      demandMw.map((_, t) => buses.reduce((so, own) => pick(so, own[t]), buses[0][t]));
    const all: [string, readonly number[]][] = [[name, prices.energy]];
    if (buses.length > 0) all.push(["lowest", extreme(Math.min)], ["highest", extreme(Math.max)]);
    if (sum(reserveMw) > 0) all.push(["reserve", prices.reserve]);
    return all;
  });
  const rows = demandMw.map((mw, t) => [
    String(t + 1),
    fixed(mw, 1),
    String(sum(statuses.map((on) => on[t]))),
    ...columns.map(([, series]) => fixed(series[t], 4)),
  ]);
  const title = network ? "Prices per MWh: the load-weighted mean, and the lowest and highest bus" : "Prices per MWh";
  return `${title}\n${table([["Period", "Demand MW", "Units on", ...columns.map(([name]) => name)], ...rows], 0)}`;
}

export function clearSummary(market: Market, cleared: ClearedCase, asked: ClearCaseOptions): string {
  return [
    overview(market, cleared),
    ruleTable(cleared),
    ...networkTables(market, cleared),
    ...storeTable(market, cleared),
    ...caveats(cleared, asked),
    priceTable(market, cleared),
  ].join("\n\n");
}
