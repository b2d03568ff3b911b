// The master's columns: a pool of the schedules found so far, and those of them that the LP now holds.
import { MixColumns } from "../../solver/mix/problem.js";
import { Coupling } from "../coupling/coupling.js";
import type { Column, Group } from "./column.js";
import type { MasterPlan } from "./master-plan.js";
import { supplyOffer } from "./period-offers.js";
import { Restriction } from "./restriction.js";

/** A column leaves the pool after this many solves without weight. */
const IDLE_SOLVES = 25;

export interface Entry {
  readonly group: Group;
  readonly column: Column;
  weight: number;
  /** The last solve that gave it weight, or the one that it was made after. */
  used: number;
  pooled: boolean;
}

export class MasterColumns {
  /** The corners of the plan's curves come first in the LP, and then `entries`. */
  readonly lp: MixColumns;
  entries: Entry[] = [];
  private readonly corners: { readonly curve: number; readonly mw: number; readonly cost: number }[] = [];
  /** Scratch, by row. */
  private difference = new Float64Array(0);

  constructor(
    private readonly coupling: Coupling,
    private readonly groups: readonly Group[],
    private readonly restriction: Restriction,
    private readonly plan: MasterPlan,
    public pool: Entry[],
  ) {
    this.lp = new MixColumns([...groups.map(({ members }) => members.length), ...plan.curves.map(() => 1)]);
    plan.curves.forEach(({ pieces }, curve) => {
      let [mw, cost] = [0, 0];
      this.corners.push({ curve, mw, cost });
      for (const piece of pieces)
        this.corners.push({ curve, mw: (mw += piece.mw), cost: (cost += piece.mw * piece.slope) });
    });
  }

  /** The group's entries, by their columns in the LP. */
  entryAt(column: number): Entry {
    return this.entries[column - this.corners.length];
  }

  /** Makes the LP's columns afresh, from those of the pool that are allowed and have not lain idle. */
  load(solves: number): void {
    const { coupling, plan, lp, restriction } = this;
    const rows = plan.needs.length + restriction.rows.length;
    this.pool = this.pool.filter((entry) => (entry.pooled = solves - entry.used < IDLE_SOLVES));
    this.entries = [];
    lp.reset(rows);
    if (this.difference.length !== rows) this.difference = new Float64Array(rows);
    for (const { curve, mw, cost } of this.corners) {
      supplyOffer(coupling, this.difference.fill(0), plan.curves[curve], mw);
      lp.add(this.groups.length + curve, cost, this.difference);
    }
    for (const entry of this.pool) if (restriction.allows(entry.group, entry.column)) this.enter(entry);
  }

  add(group: Group, column: Column, solves: number): void {
    const entry = { group, column, weight: 0, used: solves, pooled: true };
    this.pool.push(entry);
    this.enter(entry);
  }

  /** Takes a solution's weights, and returns the output of each of the plan's curves. */
  weigh(weights: Float64Array, solves: number): number[] {
    const { entries, corners } = this;
    for (let j = 0; j < entries.length; j++) {
      const weight = weights[corners.length + j];
      entries[j].weight = weight > 1e-11 ? weight : 0;
      if (weight > 1e-11) entries[j].used = solves;
    }
    const curveMw = this.plan.curves.map(({ leastMw }) => leastMw);
    corners.forEach(({ curve, mw }, j) => (curveMw[curve] += weights[j] * mw));
    return curveMw;
  }

  private enter(entry: Entry): void {
    const { group, column } = entry;
    const { reference, bus } = group;
    const { rows, events, weights } = this.restriction.terms[group.index];
    const first = this.plan.needs.length;
    const difference = this.difference.fill(0);
    this.coupling.supplyChange(difference, bus, column, reference);
    for (let k = 0; k < rows.length; k++)
      difference[first + rows[k]] += weights[k] * (column.events[events[k]] - reference.events[events[k]]);
    this.lp.add(group.index, column.cost - reference.cost, difference);
    this.entries.push(entry);
  }
}
