// Branches as the master holds them. One that wants all of a set on, or none, fixes statuses in the best responses and
// rules columns out. Any other is a row, whose price the best responses are paid.
import { FREE } from "../../resources/unit-model.js";
import type { Demand } from "../../solver/mix/problem.js";
import type { Column } from "./column.js";
import type { Group, MasterPlan } from "./master-plan.js";
import { STARTS, tallyOf, type Branch, type Tally } from "./unit-count.js";

export interface BranchRow extends Tally {
  /** Among the branches' rows. A branch that is added later never changes it. */
  readonly index: number;
  /** The row is this many times the tally, which signs it and makes it about as large as a requirement's. */
  readonly scale: number;
  count: number;
}

/** What the branches ask of one group. */
interface GroupTerms {
  readonly rows: BranchRow[];
  /** The periods whose status they fix. */
  readonly fixed: number[];
}

/** The branches in force. It owns the statuses and the status prices of the groups' packed models. */
export class Restriction {
  rows: BranchRow[] = [];
  /** One for each group. */
  readonly terms: readonly GroupTerms[];

  constructor(private readonly groups: readonly Group[]) {
    this.terms = groups.map(() => ({ rows: [], fixed: [] }));
  }

  /** Of two branches on one tally in one direction, the later holds. False if they fix a status both ways. */
  impose(branches: readonly Branch[]): boolean {
    this.lift();
    for (const { set, period, sign, count } of branches) {
      if (period !== STARTS && count === (sign > 0 ? set.units : 0)) {
        for (const group of set.groups) if (!this.fix(group, period, sign > 0 ? 1 : 0)) return false;
        continue;
      }
      const scale = sign * set.sizeMw;
      const row = this.terms[set.groups[0].index].rows.find(
        (other) => other.set === set && other.period === period && other.scale === scale,
      );
      if (row) row.count = count;
      else {
        this.rows.push({ set, period, index: this.rows.length, scale, count });
        for (const { index } of set.groups) this.terms[index].rows.push(this.rows[this.rows.length - 1]);
      }
    }
    return true;
  }

  allows({ index, packed }: Group, { on }: Column): boolean {
    const { fixed } = this.terms[index];
    for (let k = 0; k < fixed.length; k++) if (on[fixed[k]] !== packed.status[fixed[k]]) return false;
    return true;
  }

  /** Makes the group's best response earn the rows' prices, which are in `duals` from `first` on. */
  pay({ index, packed }: Group, duals: Float64Array, first: number): void {
    const { rows } = this.terms[index];
    if (rows.length === 0) return;
    packed.statusPrice.fill(0);
    packed.startPrice = 0;
    for (const row of rows) {
      if (row.period === STARTS) packed.startPrice += duals[first + row.index] * row.scale;
      else packed.statusPrice[row.period] += duals[first + row.index] * row.scale;
    }
  }

  private fix({ index, packed }: Group, period: number, status: 0 | 1): boolean {
    if (packed.status[period] !== FREE) return packed.status[period] === status;
    packed.status[period] = status;
    this.terms[index].fixed.push(period);
    return true;
  }

  private lift(): void {
    this.rows = [];
    for (const { index, packed } of this.groups) {
      const { rows, fixed } = this.terms[index];
      while (fixed.length > 0) packed.status[fixed.pop()!] = FREE;
      if (rows.length === 0) continue;
      packed.statusPrice.fill(0);
      packed.startPrice = rows.length = 0;
    }
  }
}

/** What the row wants beyond the references. It goes without only at a price that no solution would pay. */
export function branchDemand({ set, period, scale, count }: BranchRow, { excusePrice }: MasterPlan): Demand {
  const base = set.groups.reduce(
    (total, { members, reference }) => total + members.length * tallyOf(reference, period),
    0,
  );
  return { wanted: scale * (count - base), steps: [], lowest: 0, highest: excusePrice / Math.abs(scale) };
}
