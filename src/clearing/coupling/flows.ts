import type { Flows, Injection, Market, Scarcity } from "../../market/market.js";
import { busDemandMw } from "../../market/network.js";
import type { Schedule } from "../../market/schedule.js";
import type { Requirements } from "./coupling.js";
import { gridOf } from "./grid.js";

/** Each line's flow, where the market's load is met by these injections. A link counts as two of them. */
export function lineFlows({ network, demandMw }: Requirements, injections: readonly Injection[]): Flows {
  if (!network) return {};
  const grid = gridOf(network);
  const net = busDemandMw(network, demandMw).map((load) => load.map((mw) => -mw));
  for (const { bus, mw } of injections) net[grid.busOf(bus)].forEach((own, t, all) => (all[t] = own + mw[t]));
  const flows = demandMw.map((_, t) => grid.flows(net.map((own) => own[t])));
  return Object.fromEntries(
    network.lines.map(({ name }, line) => [name, flows.map((all) => Math.round(all[line] * 1e9) / 1e9 + 0)]),
  );
}

/** The flows of a dispatch on every line and link. Only the links' entries of `links` are read. */
export function dispatchFlows(
  market: Market,
  schedules: readonly Schedule[],
  { byBus = {} }: Scarcity,
  links: Flows,
): Flows {
  const chosen = market.network?.links ?? [];
  const injections = [
    ...market.units.map(({ bus }, i) => ({ bus, mw: schedules[i].outputMw })),
    ...Object.entries(byBus).map(([bus, mw]) => ({ bus, mw })),
    ...chosen.flatMap(({ name, from, to }) => [
      { bus: from, mw: links[name].map((mw) => -mw) },
      { bus: to, mw: links[name] },
    ]),
  ];
  return { ...lineFlows(market, injections), ...Object.fromEntries(chosen.map(({ name }) => [name, links[name]])) };
}
