import { groupBy } from "../../base/group-by.js";
import { clamp, sum } from "../../market/schedule.js";
import { Coupling } from "../coupling/coupling.js";
import type { Group, Mix } from "./column.js";
import type { MasterPlan } from "./master-plan.js";
import type { PeriodOffer } from "./period-offers.js";

/** Meets what each island still lacks from the offers' steps: cheapest first, pro rata among equals, and then by load. */
function fillIsland(
  coupling: Coupling,
  supply: Float64Array,
  t: number,
  island: number,
  offers: readonly PeriodOffer[],
): void {
  const buses = [...supply.keys()].filter((bus) => coupling.grid.island[bus] === island);
  let lacking = sum(buses.map((bus) => coupling.loadMw[bus][t] - supply[bus]));
  const pieces = offers.flatMap(({ bus, pieces: own }) => own.map(({ mw, slope }) => ({ bus, mw, slope })));
  for (const [, tier] of [...groupBy(pieces, ({ slope }) => slope)].sort(([a], [b]) => a - b)) {
    const offered = sum(tier.map(({ mw }) => mw));
    const share = clamp(lacking / offered, 0, 1);
    for (const { bus, mw } of tier) supply[bus] += share * mw;
    lacking -= share * offered;
  }
  const drawn = coupling.drawnMw(t);
  const load = sum(buses.map((bus) => drawn[bus]));
  for (const bus of buses) supply[bus] += lacking * (load > 0 ? drawn[bus] / load : 1 / buses.length);
}

/** What a solution of the master supplies, by period and then bus. `curveMw` is the output of each of the plan's curves. */
export function busSupply(
  coupling: Coupling,
  plan: MasterPlan,
  groups: readonly Group[],
  mixes: readonly Mix[],
  curveMw: readonly number[],
): Float64Array[] {
  const { grid, periods } = coupling;
  const supply = Array.from({ length: periods }, () => new Float64Array(grid.buses.length));
  for (const { bus, index } of groups) {
    for (const { column, weight } of mixes[index])
      for (let t = 0; t < periods; t++) supply[t][bus] += weight * column.outputMw[t];
  }
  plan.curves.forEach(({ period, bus, source }, k) => {
    supply[period][bus] += curveMw[k];
    if (source !== undefined) supply[period][source] -= curveMw[k];
  });
  for (const { period, bus, leastMw } of plan.steps) supply[period][bus] += leastMw;
  const byRow = groupBy(plan.steps, ({ bus, period }) => coupling.firstBalanceRow(bus) + period);
  for (let row = 0; row < coupling.firstReserveRow; row++) {
    fillIsland(coupling, supply[row % periods], row % periods, Math.floor(row / periods), byRow.get(row) ?? []);
  }
  return supply;
}
