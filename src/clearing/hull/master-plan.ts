import type { Demand } from "../../solver/mix/problem.js";
import { Coupling } from "../coupling/coupling.js";
import type { Group } from "./column.js";
import { supplyOffer, type PeriodOffer } from "./period-offers.js";

/** What is left of a row after the references, as its dual rises and the offers that it alone prices supply more. */
export type Need = Pick<Demand, "wanted" | "steps">;

/** The part of the master that no best response changes. */
export interface MasterPlan {
  /** One for each of the coupling's rows. */
  readonly needs: readonly Need[];
  /** Offers that bear on one balance row, and so are steps in its need. */
  readonly steps: readonly PeriodOffer[];
  /** Offers that bear on several rows, and so are groups with a column for each corner of their curve. */
  readonly curves: readonly PeriodOffer[];
}

export function planMaster(coupling: Coupling, groups: readonly Group[], offers: readonly PeriodOffer[]): MasterPlan {
  const { grid, rows, lineRowsIn } = coupling;
  const supply = new Float64Array(rows.length);
  const needs = rows.map(({ product, least, most }) => ({
    wanted: product === "flow" ? most : least,
    steps: product === "flow" ? [{ price: 0, drop: most - least }] : [],
  }));
  const [steps, curves]: PeriodOffer[][] = [[], []];
  for (const offer of offers) {
    const { period, bus, source, pieces } = offer;
    const congested = lineRowsIn[period].length > 0;
    if (source !== undefined && !congested && grid.island[source] === grid.island[bus]) continue;
    supplyOffer(coupling, supply, offer, offer.leastMw);
    if (pieces.length > 0 && (congested || source !== undefined)) curves.push(offer);
    else {
      steps.push(offer);
      for (const { mw, slope } of pieces)
        needs[coupling.firstBalanceRow(bus) + period].steps.push({ price: slope, drop: mw });
    }
  }
  for (const { bus, members, reference } of groups)
    coupling.supplyChange(supply, bus, reference, coupling.idle, members.length);
  needs.forEach((need, row) => {
    need.wanted -= supply[row];
    need.steps.sort((a, b) => a.price - b.price);
  });
  return { needs, steps, curves };
}

/** The need when it may be missed by this much either way, for nothing. */
export function loosened({ wanted, steps }: Need, mw: number): Need {
  return { wanted: wanted + mw, steps: [...steps, { price: 0, drop: 2 * mw }].sort((a, b) => a.price - b.price) };
}
