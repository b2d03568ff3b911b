// The Dantzig-Wolfe master: one LP that mixes each group's known schedules to meet the requirements. A schedule enters
// as its difference from the group's reference, which keeps columns sparse and spares most groups a row.
import type { Prices } from "../market/schedule.js";
import { responderFor } from "../response/best-response.js";
import { Linear } from "../solver/linear.js";
import { Packed } from "../solver/program.js";
import type { Solver } from "../solver/solver.js";
import { BranchRows } from "./branch-rows.js";
import { columnOf, columnProfit, isAnswer, type Column } from "./column.js";
import { requirementValue } from "./lagrangian.js";
import type { Group, MasterPlan } from "./master-plan.js";
import type { Problem } from "./problem.js";
import { dualToPrice } from "./requirements.js";
import { STARTS, tallyOf, type Branch, type Mix } from "./tally.js";

const PRIMAL_SIMPLEX = 4;
const DUAL_SIMPLEX = 1;
/** Columns that have been of no use for this many solves are dropped, once there are this many of them. */
const IDLE_SOLVES = 25;
const IDLE_COLUMNS = 300;

interface Entry {
  readonly group: Group;
  readonly column: Column;
  weight: number;
  idle: number;
}

export interface MasterSolution {
  readonly objective: number;
  readonly prices: Prices;
  /** Starts with the box's slack columns. */
  readonly values: Float64Array;
  /** Whether the branches' demands could not all be met. */
  readonly excused: boolean;
}

export class Master {
  private entries: Entry[] = [];
  private pending: Entry[] = [];
  private readonly columnsOf: Entry[][];
  private readonly rowOf: ({ index: number } | undefined)[];
  private readonly branchRows: BranchRows;
  private branchValue = 0;
  private readonly statusPrices: Float64Array;
  private readonly firstEntry: number;
  private duals: Float64Array = new Float64Array(0);
  private boundsChanged = true;

  constructor(
    private readonly problem: Problem,
    readonly plan: MasterPlan,
    private readonly solver: Solver,
  ) {
    this.columnsOf = plan.groups.map(() => []);
    this.branchRows = new BranchRows(plan, solver);
    this.rowOf = plan.groups.map(() => undefined);
    this.statusPrices = new Float64Array(problem.periods);
    this.firstEntry = solver.columnCount;
  }

  /** Lets each requirement be missed by this much either way, for nothing. */
  loosen(mw: number): void {
    const { rowLower } = this.plan.program;
    this.solver.setRowBounds(
      [...rowLower.keys()],
      rowLower.map((bound) => bound - mw),
      rowLower.map((bound) => bound + mw),
    );
    this.boundsChanged = true;
  }

  /** Makes these the only branches in force. */
  impose(branches: readonly Branch[]): void {
    this.branchRows.dropIdle(this.rowOf);
    this.branchRows.impose(branches, this.entries);
    this.boundsChanged = true;
  }

  solve(boxCosts: number[]): MasterSolution {
    const { periods, periodHours, reserveMw } = this.problem;
    this.dropIdleColumns();
    // New columns would cost the dual simplex its feasible start, so they wait for the next solve.
    if (!this.boundsChanged || this.entries.length === 0) this.flush();
    this.solver.setCosts([...boxCosts.keys()], boxCosts);
    this.solver.setOptions({ simplex_strategy: this.boundsChanged ? DUAL_SIMPLEX : PRIMAL_SIMPLEX });
    this.boundsChanged = false;
    const solution = this.solver.solve();
    if (!solution) throw new Error("The master problem of convex hull pricing has no solution.");
    const { objective, values, duals, reducedCosts } = solution;
    this.duals = duals;
    this.entries.forEach((entry, i) => {
      entry.weight = values[this.firstEntry + i];
      entry.idle = reducedCosts[this.firstEntry + i] > 1e-6 ? entry.idle + 1 : 0;
    });
    this.branchValue = this.branchRows.read(duals);
    const price = (row: number): number => dualToPrice(duals[row], periodHours);
    const reserve = reserveMw.map((mw, t) => (mw > 0 ? Math.max(0, price(periods + t)) : 0));
    return {
      objective,
      values,
      excused: values[this.plan.excuse] > 1e-6,
      prices: { energy: reserve.map((_, t) => price(t)), reserve },
    };
  }

  /** The Lagrangian value at the last solve's duals. Best responses that beat the master's mix become columns. */
  generate(prices: Prices): { value: number; added: number } {
    const responder = responderFor(this.problem.periods);
    const { statusPrices } = this;
    let value = requirementValue(this.problem, prices) + this.branchValue;
    for (const { model, members } of this.plan.direct) value -= members.length * responder.respond(model, prices);
    for (const group of this.plan.groups) {
      let { model } = group;
      let known =
        columnProfit(group.reference, prices, model.periodHours) -
        (this.duals[this.rowOf[group.index]?.index ?? -1] ?? 0);
      statusPrices.fill(0);
      for (const { price, branch } of this.branchRows.of(group)) {
        if (price === 0) continue;
        known += price * tallyOf(group.reference, branch.period);
        if (branch.period !== STARTS) statusPrices[branch.period] += price;
        else
          model = { ...model, startCosts: model.startCosts.map((start) => ({ ...start, cost: start.cost - price })) };
      }
      const profit = responder.respond(model, prices, known - 1e-6, statusPrices);
      value -= group.members.length * profit;
      if (profit > known + 1e-8 + 1e-13 * Math.abs(known)) this.addAnswer(group);
    }
    return { value, added: this.pending.length };
  }

  /** Adds every group's best response to the prices, whatever it is worth. */
  seed(prices: Prices): void {
    for (const group of this.plan.groups) {
      responderFor(this.problem.periods).respond(group.model, prices);
      this.addAnswer(group);
    }
  }

  /** For each group, the schedules that the last solve mixed, with their weights. */
  mixes(): Mix[] {
    return this.plan.groups.map(({ index, members, reference }) => {
      const used = this.columnsOf[index]
        .filter(({ weight }) => weight > 1e-9)
        .map(({ column, weight }) => ({ column, weight }));
      const rest = used.reduce((left, { weight }) => left - weight, members.length);
      return rest > 1e-9 ? [...used, { column: reference, weight: rest }] : used;
    });
  }

  private addAnswer(group: Group): void {
    const { answer } = responderFor(this.problem.periods);
    const own = this.columnsOf[group.index];
    if (isAnswer(group.reference, answer) || own.some(({ column }) => isAnswer(column, answer))) return;
    const entry = { group, column: columnOf(group.model, answer), weight: 0, idle: 0 };
    own.push(entry);
    this.pending.push(entry);
  }

  private dropIdleColumns(): void {
    const useful = (entry: Entry): boolean => entry.idle < IDLE_SOLVES;
    const dropped: number[] = [];
    this.entries.forEach((entry, i) => useful(entry) || dropped.push(this.firstEntry + i));
    if (dropped.length < Math.max(IDLE_COLUMNS, this.entries.length / 3)) return;
    this.solver.deleteColumns(dropped);
    this.entries = this.entries.filter(useful);
    this.columnsOf.forEach((own, group) => (this.columnsOf[group] = own.filter(useful)));
  }

  private flush(): void {
    if (this.pending.length === 0) return;
    const { periods, reserveMw } = this.problem;
    const rowless = [...new Set(this.pending.map(({ group }) => group))].filter(({ index }) => !this.rowOf[index]);
    if (rowless.length > 0) {
      const first = this.solver.addRows(rowless.map(({ members }) => [-Infinity, new Linear(), members.length]));
      rowless.forEach((group, i) => (this.rowOf[group.index] = { index: first + i }));
    }
    const packed = new Packed();
    for (const { column, group } of this.pending) {
      const { reference } = group;
      for (let t = 0; t < periods; t++) packed.put(t, column.outputMw[t] - reference.outputMw[t]);
      for (let t = 0; t < periods; t++)
        if (reserveMw[t] > 0) packed.put(periods + t, column.reserveMw[t] - reference.reserveMw[t]);
      packed.put(this.rowOf[group.index]!.index, 1);
      this.branchRows.pack(packed, group, column);
      packed.close();
    }
    this.solver.addColumns(
      this.pending.map(({ column, group }) => column.cost - group.reference.cost),
      packed,
    );
    this.entries = this.entries.concat(this.pending);
    this.pending = [];
  }
}
