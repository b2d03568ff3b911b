// Regulation covers the net of units' control errors, with no new clearing.
import type { Injection, Market } from "../../market/market.js";
import { busDemandMw } from "../../market/network.js";
import { clamp, sum, zeros } from "../../market/schedule.js";
import { islandsOf } from "../coupling/grid.js";

/**
 * What regulation injects against `misses`: in each period and island their net, up to `share` of its demand. It is
 * spread over the island's buses as their load is.
 */
export function regulate({ demandMw, network }: Market, misses: readonly Injection[], share: number): Injection[] {
  const buses = network ? network.buses.map(({ name }) => name) : [undefined];
  const islands = network ? islandsOf(network) : [0];
  const loads = (network ? busDemandMw(network, demandMw) : [demandMw]).map((load) =>
    load.map((mw) => Math.max(0, mw)),
  );
  const islandOf = new Map(buses.map((bus, k) => [bus, islands[k]]));
  const byIsland = (injections: readonly Injection[]): number[][] => {
    const totals = [...new Set(islands)].map(() => zeros(demandMw.length));
    for (const { bus, mw } of injections) mw.forEach((own, t) => (totals[islandOf.get(bus) ?? 0][t] += own));
    return totals;
  };
  const missed = byIsland(misses);
  const demand = byIsland(buses.map((bus, k) => ({ bus, mw: loads[k] })));
  return buses
    .map((bus, k) => ({
      bus,
      mw: loads[k].map(
        (load, t) => load && load * clamp(0 - missed[islands[k]][t] / demand[islands[k]][t], -share, share),
      ),
    }))
    .filter(({ mw }) => sum(mw.map(Math.abs)) > 0);
}

/** The market with each line's limit raised by the share that control error may overload it by. */
export function withRegulationMargin(market: Market, share: number): Market {
  const { network } = market;
  if (!network) return market;
  const lines = network.lines.map((line) =>
    line.limitMw === undefined ? line : { ...line, limitMw: line.limitMw * (1 + share) },
  );
  return { ...market, network: { ...network, lines } };
}
