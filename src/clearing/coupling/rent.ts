// What load pays at the prices, and what the network earns by buying at one bus and selling at another.
import type { Flows } from "../../market/market.js";
import { busDemandMw, type Link, type Network } from "../../market/network.js";
import { dot, pricesAt, sum, type Congestion, type Prices } from "../../market/schedule.js";
import { TOLERANCE_MONEY } from "../../market/tolerances.js";
import { Linear } from "../../solver/linear.js";
import { Program } from "../../solver/program.js";
import { solve } from "../../solver/solver.js";
import { busPrices } from "./bus-prices.js";
import type { Requirements } from "./coupling.js";
import { gridOf } from "./grid.js";

export interface NetworkRent {
  readonly rent: number;
  /** The most that any feasible flows could earn. It is Infinity where prices differ across a path with no limit. */
  readonly maxRent: number;
  /** The shortfall of financial transmission rights. Nobody is paid it. */
  readonly lostOpportunity: number;
}

/** A smaller difference between two prices is rounding. */
const SAME_PRICE = 1e-7;

/** What the fixed load pays for energy, each bus at its own price. */
export function loadPayment({ network, demandMw, periodHours }: Requirements, prices: Prices): number {
  if (!network || !prices.byBus) return periodHours * dot(prices.energy, demandMw);
  const loads = busDemandMw(network, demandMw);
  return (
    periodHours * sum(network.buses.map(({ name }, bus) => dot(pricesAt(prices, { bus: name }).energy, loads[bus])))
  );
}

function spread(prices: Prices, { from, to }: Link): number[] {
  const sent = pricesAt(prices, { bus: from }).energy;
  return pricesAt(prices, { bus: to }).energy.map((price, t) => price - sent[t]);
}

/** For any prices at all: a linear program in bus angles for each period. */
function mostByAngles(network: Network, prices: Prices): number {
  const grid = gridOf(network);
  const spreads = network.lines.map((line) => spread(prices, line));
  const each = prices.energy.map((_, t) => {
    if (spreads.every((own) => Math.abs(own[t]) <= SAME_PRICE)) return 0;
    const program = new Program();
    const anchored = new Set<number>();
    for (const island of grid.island) {
      const range = anchored.has(island) ? Infinity : 0;
      program.addColumn(0, -range, range);
      anchored.add(island);
    }
    // A line with no limit gets a huge one. If that binds, the rent has no bound.
    const unlimited: number[] = [];
    const huge = 1e3 * (1 + sum(network.lines.map(({ limitMw = 0 }) => limitMw)));
    network.lines.forEach(({ reactance, shiftMw = 0, limitMw }, line) => {
      const flow = new Linear(shiftMw).add(grid.from[line], 1 / reactance).add(grid.to[line], -1 / reactance);
      program.addCost(flow, -spreads[line][t]);
      const row = program.addRow(-(limitMw ?? huge), flow, limitMw ?? huge);
      if (limitMw === undefined) unlimited.push(row);
    });
    const solution = solve(program);
    if (!solution) throw new Error("No flows keep within the limits of the lines.");
    return unlimited.some((row) => Math.abs(solution.duals[row]) > 10 * SAME_PRICE) ? Infinity : -solution.objective;
  });
  return sum(each);
}

/** Shadow prices come from a solution in which their lines are full, so those flows earn the most. */
function mostByShadowPrices(network: Network, { lines }: Congestion): number {
  const loops = gridOf(network).loopFlows();
  return sum(
    network.lines.map(({ name, limitMw = Infinity }, line) =>
      Object.hasOwn(lines, name)
        ? sum(lines[name].map((shadow) => shadow && Math.abs(shadow) * limitMw + shadow * loops[line]))
        : 0,
    ),
  );
}

function explains(market: Requirements, { energy, congestion, byBus }: Prices): boolean {
  return Object.entries(busPrices(market, energy, congestion)).every(([bus, own]) =>
    own.every((price, t) => Math.abs(price - byBus![bus]?.[t]) <= SAME_PRICE),
  );
}

function maxRent(market: Requirements, prices: Prices): number {
  const { network, periodHours } = market;
  if (!network || !prices.byBus) return 0;
  const links = network.links.flatMap((link) =>
    spread(prices, link).map((gap) => (Math.abs(gap) <= SAME_PRICE ? 0 : Math.abs(gap) * (link.limitMw ?? Infinity))),
  );
  const lines =
    prices.congestion && explains(market, prices)
      ? mostByShadowPrices(network, prices.congestion)
      : mostByAngles(network, prices);
  return periodHours * (sum(links) + lines);
}

export function networkRent(market: Requirements, prices: Prices, flows: Flows): NetworkRent {
  const { lines = [], links = [] } = market.network ?? {};
  const rent =
    market.periodHours * sum([...lines, ...links].map((line) => dot(spread(prices, line), flows[line.name])));
  const most = maxRent(market, prices);
  return { rent, maxRent: most, lostOpportunity: most - rent > TOLERANCE_MONEY ? most - rent : 0 };
}

/** The Lagrangian value before the units' best profits are taken off: load and reserve at the prices, less the most rent. */
export function requirementValue(market: Requirements, prices: Prices): number {
  return (
    loadPayment(market, prices) + market.periodHours * dot(prices.reserve, market.reserveMw) - maxRent(market, prices)
  );
}
