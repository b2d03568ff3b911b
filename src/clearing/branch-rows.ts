import { Linear } from "../solver/linear.js";
import type { Packed } from "../solver/program.js";
import type { Solver } from "../solver/solver.js";
import type { Column } from "./column.js";
import type { Group, MasterPlan } from "./master-plan.js";
import { tallyOf, type Branch } from "./tally.js";

/** A row that no branch has used for this many solves may be dropped. */
const IDLE_SOLVES = 25;

/** The row of one tally in one direction. It stays in the LP, unbounded, while no branch uses it. */
export interface BranchRow {
  index: number;
  branch: Branch;
  active: boolean;
  idle: number;
  /** What the last solve paid for each unit that the row tallies. */
  price: number;
  /** The tally when every group is at its reference. */
  readonly base: number;
}

function coefficient({ sign, period }: Branch, { reference }: Group, column: Column): number {
  return sign * (tallyOf(column, period) - tallyOf(reference, period));
}

/** The master's rows for branches. As rows, branches leave every column valid at every node. */
export class BranchRows {
  private readonly rows = new Map<string, BranchRow>();
  private byGroup: BranchRow[][];

  constructor(
    private readonly plan: MasterPlan,
    private readonly solver: Solver,
  ) {
    this.byGroup = plan.groups.map(() => []);
  }

  of(group: Group): readonly BranchRow[] {
    return this.byGroup[group.index];
  }

  /** Makes these the only branches in force. Of two on one row, the later holds. `entries` are the LP's last columns. */
  impose(branches: readonly Branch[], entries: readonly { group: Group; column: Column }[]): void {
    for (const row of this.rows.values()) row.active = false;
    for (const branch of branches) {
      const key = `${branch.set.id} ${branch.period} ${branch.sign}`;
      if (!this.rows.has(key)) this.rows.set(key, this.add(branch, entries));
      const row = this.rows.get(key)!;
      row.branch = branch;
      row.active = true;
      row.idle = 0;
    }
    const rows = [...this.rows.values()];
    const lower = rows.map(({ active, branch, base }) => (active ? branch.sign * (branch.count - base) : -Infinity));
    if (rows.length > 0)
      this.solver.setRowBounds(
        rows.map(({ index }) => index),
        lower,
        rows.map(() => Infinity),
      );
  }

  /** Takes a solve's duals, and returns what the branches add to the Lagrangian value at them. */
  read(duals: Float64Array): number {
    let value = 0;
    for (const row of this.rows.values()) {
      row.price = row.active ? row.branch.sign * Math.max(0, duals[row.index]) : 0;
      value += row.price * row.branch.count;
      if (!row.active) row.idle++;
    }
    return value;
  }

  /** Adds a new column's entries in these rows. */
  pack(packed: Packed, group: Group, column: Column): void {
    for (const { index, branch } of this.of(group)) packed.put(index, coefficient(branch, group, column));
  }

  /** Drops idle rows once there are enough of them, and moves the indices of `others` down to match. */
  dropIdle(others: readonly ({ index: number } | undefined)[]): void {
    const idle = [...this.rows].filter(([, row]) => row.idle >= IDLE_SOLVES);
    if (idle.length < 10) return;
    const dropped = idle.map(([, { index }]) => index);
    this.solver.deleteRows(dropped);
    for (const [key] of idle) this.rows.delete(key);
    this.byGroup = this.byGroup.map((rows) => rows.filter((row) => row.idle < IDLE_SOLVES));
    for (const row of [...this.rows.values(), ...others]) {
      if (row) row.index -= dropped.filter((index) => index < row.index).length;
    }
  }

  private add(branch: Branch, entries: readonly { group: Group; column: Column }[]): BranchRow {
    const { groups } = branch.set;
    const members = new Set(groups);
    const first = this.solver.columnCount - entries.length;
    const tally = Linear.of(this.plan.excuse);
    entries.forEach(({ group, column }, i) => {
      if (members.has(group)) tally.add(first + i, coefficient(branch, group, column));
    });
    const base = groups.reduce(
      (total, group) => total + group.members.length * tallyOf(group.reference, branch.period),
      0,
    );
    const row = {
      index: this.solver.addRows([[-Infinity, tally, Infinity]]),
      branch,
      active: false,
      idle: 0,
      price: 0,
      base,
    };
    for (const { index } of groups) this.byGroup[index].push(row);
    return row;
  }
}
