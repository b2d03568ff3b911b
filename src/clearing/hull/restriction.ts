// Cuts and branches as the master holds them. A branch that wants all of a set on, or none, fixes statuses in the best
// responses and rules columns out. Everything else is a row, whose dual the best responses are paid.
import { FREE } from "../../resources/model.js";
import { PackedModel } from "../../resources/response/packed.js";
import type { Demand } from "../../solver/mix/problem.js";
import { mostCost } from "../problem.js";
import type { Column, Group } from "./column.js";
import { STARTS, type Branch } from "./unit-count.js";

/** A demand that the weighted events of the units' columns add up to at least `least`. It is scaled like a row in MW. */
export interface StatusRow {
  readonly terms: readonly { readonly group: Group; readonly event: number; readonly weight: number }[];
  readonly least: number;
  /** About what one unit adds to it. */
  readonly sizeMw: number;
}

/** What the rows and branches ask of one group. */
export interface GroupTerms {
  readonly rows: number[];
  readonly events: number[];
  readonly weights: number[];
  /** The periods whose status is fixed. */
  readonly fixed: number[];
}

function unpaid(packed: PackedModel): PackedModel {
  packed.statusPrice.fill(0);
  packed.startCharge.fill(0);
  packed.startPrice = 0;
  return packed;
}

/** It owns the statuses of the groups' packed models, and what they are paid for statuses and starts. */
export class Restriction {
  /** The cuts and then the branches. A branch that is added later never moves another. */
  rows: StatusRow[] = [];
  demands: Demand[] = [];
  /** One for each group. */
  readonly terms: readonly GroupTerms[];
  private cuts: readonly StatusRow[] = [];
  /** A price for going without one unit that no solution would pay. */
  private readonly waiverPrice: number;

  constructor(private readonly groups: readonly Group[]) {
    this.terms = groups.map(() => ({ rows: [], events: [], weights: [], fixed: [] }));
    this.waiverPrice = 1000 * groups.reduce((dearest, { model }) => Math.max(dearest, mostCost(model)), 1);
  }

  /** Of two branches on one count in one direction, the later holds. False if they fix a status both ways. */
  impose(cuts: readonly StatusRow[], branches: readonly Branch[]): boolean {
    this.keepRows(cuts === this.cuts ? cuts.length : 0);
    if (cuts !== this.cuts) for (const cut of (this.cuts = cuts)) this.addRow(cut);
    const latest = new Map<number, Branch>();
    for (const branch of branches) {
      const { set, period, sign, count } = branch;
      if (period === STARTS || count !== (sign > 0 ? set.units : 0))
        latest.set(sign * (set.id * 2 ** 16 + period + 2), branch);
      else if (!set.groups.every((group) => this.fix(group, period, sign > 0 ? 1 : 0))) return false;
    }
    for (const { set, period, sign, count } of latest.values()) {
      const weight = sign * set.sizeMw;
      const terms = set.groups.map((group) => ({
        group,
        event: period === STARTS ? 2 * group.model.periods : period,
        weight,
      }));
      this.addRow({ terms, least: weight * count, sizeMw: set.sizeMw });
    }
    return true;
  }

  allows({ index, packed }: Group, { on }: Column): boolean {
    const { fixed } = this.terms[index];
    for (let k = 0; k < fixed.length; k++) if (on[fixed[k]] !== packed.status[fixed[k]]) return false;
    return true;
  }

  /** Makes the group's best response earn the rows' duals. */
  pay({ index, packed }: Group, duals: Float64Array): void {
    const { rows, events, weights } = this.terms[index];
    if (rows.length === 0) return;
    const { periods, statusPrice, startCharge } = unpaid(packed);
    for (let k = 0; k < rows.length; k++) {
      const money = duals[rows[k]] * weights[k];
      if (money === 0) continue;
      if (events[k] < periods) statusPrice[events[k]] += money;
      else if (events[k] < 2 * periods) startCharge[events[k] - periods] -= money;
      else packed.startPrice += money;
    }
  }

  private addRow(row: StatusRow): void {
    let wanted = row.least;
    for (const { group, event, weight } of row.terms) {
      const { rows, events, weights } = this.terms[group.index];
      rows.push(this.rows.length);
      events.push(event);
      weights.push(weight);
      wanted -= weight * group.members.length * group.reference.events[event];
    }
    this.rows.push(row);
    this.demands.push({ wanted, steps: [], lowest: 0, highest: this.waiverPrice / row.sizeMw });
  }

  private fix({ index, packed }: Group, period: number, status: 0 | 1): boolean {
    if (packed.status[period] !== FREE) return packed.status[period] === status;
    packed.status[period] = status;
    this.terms[index].fixed.push(period);
    return true;
  }

  /** Frees every status, and drops all rows but the first few. */
  private keepRows(count: number): void {
    this.rows.length = this.demands.length = count;
    for (const { index, packed } of this.groups) {
      const { rows, events, weights, fixed } = this.terms[index];
      while (fixed.length > 0) packed.status[fixed.pop()!] = FREE;
      let kept = rows.length;
      while (kept > 0 && rows[kept - 1] >= count) kept--;
      if (kept === rows.length) continue;
      rows.length = events.length = weights.length = kept;
      unpaid(packed);
    }
  }
}
