// The Dantzig-Wolfe master: one LP that mixes each model's known schedules to meet the requirements. A schedule enters
// as its difference from the model's first one, which keeps columns sparse and spares most models a row.
import type { Prices } from "../market/schedule.js";
import { responderFor } from "../response/best-response.js";
import { costAt, segments } from "../response/curve.js";
import { FREE, type UnitModel } from "../response/unit-model.js";
import { Linear } from "../solver/linear.js";
import { Packed, Program } from "../solver/program.js";
import type { Solution, Solver } from "../solver/solver.js";
import { allows, columnOf, columnProfit, sameColumn, type Column } from "./column.js";
import { requirementValue, type Twins } from "./lagrangian.js";
import type { Problem } from "./problem.js";
import { dualToPrice } from "./requirements.js";

const PRIMAL_SIMPLEX = 4;
const DUAL_SIMPLEX = 1;
/** A column that has been of no use for this many solves may be dropped. */
const IDLE_SOLVES = 6;

/** Twins that share a row. Their weights add up to their number, and the reference takes whatever is left. */
export interface Group {
  model: UnitModel;
  members: readonly number[];
  readonly reference: Column;
  entries: Entry[];
  row: number | undefined;
}

interface Entry {
  readonly group: Group;
  readonly column: Column;
  weight: number;
  idle: number;
}

/** Renewables and divisible bids have independent periods and no choice of status, so they enter the LP directly. */
function isDirect(model: UnitModel): boolean {
  return !model.holdsReserve && !model.status.includes(FREE);
}

export interface MasterPlan {
  readonly program: Program;
  readonly groups: Group[];
  readonly direct: readonly Twins[];
}

/** The master before any schedule but the references, which are the best responses to `prices`. Its first columns are the box's. */
export function planMaster(problem: Problem, fleet: readonly Twins[], prices: Prices): MasterPlan {
  const program = new Program();
  const responder = responderFor(problem.periods);
  const required = [...problem.demandMw, ...problem.reserveMw];
  const rows = required.map(() =>
    Linear.of(program.addColumn(0, 0, Infinity)).add(program.addColumn(0, 0, Infinity), -1),
  );
  const direct = fleet.filter(({ model }) => isDirect(model));
  for (const { model, members } of direct) {
    model.curves.forEach((curve, t) => {
      rows[t].constant += members.length * model.low[t];
      program.offset += members.length * costAt(curve, model.low[t]);
      for (const { from, to, slope } of segments(curve, model.low[t], model.high[t])) {
        rows[t].add(program.addColumn(slope, 0, members.length * (to - from)));
      }
    });
  }
  const groups = fleet
    .filter(({ model }) => !isDirect(model))
    .map(({ model, members }): Group => {
      responder.respond(model, prices);
      const reference = columnOf(model, responder.answer);
      program.offset += members.length * reference.cost;
      for (let t = 0; t < problem.periods; t++) {
        rows[t].constant += members.length * reference.outputMw[t];
        if (problem.reserveMw[t] > 0) rows[problem.periods + t].constant += members.length * reference.reserveMw[t];
      }
      return { model, members, reference, entries: [], row: undefined };
    });
  rows.forEach((row, i) => program.addRow(required[i], row, required[i]));
  return { program, groups, direct };
}

export class Master {
  readonly groups: Group[];
  private entries: Entry[] = [];
  private pending: Entry[] = [];
  private readonly firstEntry: number;
  private duals: Float64Array = new Float64Array(0);
  private boundsChanged = true;

  constructor(
    private readonly problem: Problem,
    private readonly plan: MasterPlan,
    private readonly solver: Solver,
  ) {
    this.groups = plan.groups;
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

  solve(boxCosts: number[]): Solution & { prices: Prices } {
    const { periods, periodHours, reserveMw } = this.problem;
    this.dropIdle();
    this.flush();
    this.solver.setCosts([...boxCosts.keys()], boxCosts);
    this.solver.setOptions({
      simplex_strategy: this.boundsChanged ? DUAL_SIMPLEX : PRIMAL_SIMPLEX,
    });
    this.boundsChanged = false;
    const solution = this.solver.solve();
    if (!solution) throw new Error("The master problem of convex hull pricing has no solution.");
    this.duals = solution.duals;
    this.entries.forEach((entry, i) => {
      entry.weight = solution.values[this.firstEntry + i];
      entry.idle = solution.reducedCosts[this.firstEntry + i] > 1e-6 ? entry.idle + 1 : 0;
    });
    const price = (row: number): number => dualToPrice(solution.duals[row], periodHours);
    const reserve = reserveMw.map((mw, t) => (mw > 0 ? Math.max(0, price(periods + t)) : 0));
    return { ...solution, prices: { energy: reserve.map((_, t) => price(t)), reserve } };
  }

  /** The Lagrangian value at the last solve's prices. Best responses that beat the master's mix become columns. */
  generate(prices: Prices): { value: number; added: number } {
    const responder = responderFor(this.problem.periods);
    const before = this.pending.length;
    let value = requirementValue(this.problem, prices);
    for (const { model, members } of this.plan.direct) value -= members.length * responder.respond(model, prices);
    for (const group of this.groups) {
      const known =
        columnProfit(group.reference, prices, this.problem.periodHours) - (this.duals[group.row ?? -1] ?? 0);
      const profit = responder.respond(group.model, prices, known - 1e-6);
      value -= group.members.length * profit;
      if (profit > known + 1e-8 + 1e-13 * Math.abs(known)) this.addAnswer(group);
    }
    return { value, added: this.pending.length - before };
  }

  /** Adds the groups' best responses to the prices, whatever they are worth. */
  seed(prices: Prices, groups: readonly Group[] = this.groups): void {
    for (const group of groups) {
      responderFor(this.problem.periods).respond(group.model, prices);
      this.addAnswer(group);
    }
  }

  /** The schedules that the last solve mixed for the group, with their weights. */
  mix({ entries, members, reference }: Group): { column: Column; weight: number }[] {
    const rest = entries.reduce((left, { weight }) => left - weight, members.length);
    return [...entries, { column: reference, weight: rest }].filter(({ weight }) => weight > 1e-7);
  }

  /** Narrows `count` of the group's members to `model`, which must have a schedule. */
  restrict(group: Group, count: number, model: UnitModel, prices: Prices): void {
    let narrowed = group;
    if (count < group.members.length) {
      narrowed = {
        model,
        members: group.members.slice(0, count),
        reference: group.reference,
        entries: [],
        row: undefined,
      };
      group.members = group.members.slice(count);
      this.groups.push(narrowed);
      for (const { column } of group.entries) if (allows(model, column)) this.add(narrowed, column);
      this.boundRow(group);
    }
    narrowed.model = model;
    const barred = this.entries.flatMap((entry, i) =>
      entry.group === narrowed && !allows(model, entry.column) ? [this.firstEntry + i] : [],
    );
    if (barred.length > 0)
      this.solver.setBounds(
        barred,
        barred.map(() => 0),
        barred.map(() => 0),
      );
    narrowed.entries = narrowed.entries.filter(({ column }) => allows(model, column));
    this.pending = this.pending.filter((entry) => allows(entry.group.model, entry.column));
    this.seed(prices, [narrowed]);
    this.boundRow(narrowed);
    this.boundsChanged = true;
  }

  private rowBounds({ model, members, reference }: Group): [number, number] {
    return [allows(model, reference) ? -Infinity : members.length, members.length];
  }

  private boundRow(group: Group): void {
    const [lower, upper] = this.rowBounds(group);
    if (group.row !== undefined) this.solver.setRowBounds([group.row], [lower], [upper]);
  }

  private addAnswer(group: Group): void {
    const { answer } = responderFor(this.problem.periods);
    if (sameColumn(group.reference, answer) || group.entries.some(({ column }) => sameColumn(column, answer))) return;
    this.add(group, columnOf(group.model, answer));
  }

  private add(group: Group, column: Column): void {
    const entry = { group, column, weight: 0, idle: 0 };
    group.entries.push(entry);
    this.pending.push(entry);
  }

  private dropIdle(): void {
    const idle = (entry: Entry): boolean => entry.idle >= IDLE_SOLVES;
    const dropped = this.entries.flatMap((entry, i) => (idle(entry) ? [this.firstEntry + i] : []));
    if (dropped.length < Math.max(100, this.entries.length / 3)) return;
    this.solver.deleteColumns(dropped);
    this.entries = this.entries.filter((entry) => !idle(entry));
    for (const group of this.groups) group.entries = group.entries.filter((entry) => !idle(entry));
  }

  private flush(): void {
    if (this.pending.length === 0) return;
    const { periods, reserveMw } = this.problem;
    const rowless = [...new Set(this.pending.map(({ group }) => group))].filter(({ row }) => row === undefined);
    if (rowless.length > 0) {
      const first = this.solver.addRows(
        rowless.map((group) => this.rowBounds(group)).map(([lower, upper]) => [lower, new Linear(), upper]),
      );
      rowless.forEach((group, i) => (group.row = first + i));
    }
    const packed = new Packed();
    for (const { column, group } of this.pending) {
      for (let t = 0; t < periods; t++) packed.put(t, column.outputMw[t] - group.reference.outputMw[t]);
      for (let t = 0; t < periods; t++)
        if (reserveMw[t] > 0) packed.put(periods + t, column.reserveMw[t] - group.reference.reserveMw[t]);
      packed.put(group.row!, 1);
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
