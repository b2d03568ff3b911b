// The Dantzig-Wolfe master: the LP that mixes each group's known schedules to meet the requirements and the branches.
import { responderFor, type Responder } from "../../resources/response/best-response.js";
import { PackedPrices } from "../../resources/response/packed.js";
import { solveMixByHighs } from "../../solver/mix/by-highs.js";
import { MixColumns, type Demand, type MixSolution } from "../../solver/mix/problem.js";
import { MixSimplex } from "../../solver/mix/simplex.js";
import type { Prices } from "../../market/schedule.js";
import { columnOf, isAnswer, type Column } from "./column.js";
import { requirementValue } from "./lagrangian.js";
import type { Group, MasterPlan } from "./master-plan.js";
import type { Problem } from "../problem.js";
import { dualToPrice } from "../coupling/requirements.js";
import { branchDemand, Restriction } from "./restriction.js";
import { tallyOf, type Branch, type Mix } from "./unit-count.js";

/** A column leaves the LP after this many solves without weight. */
const IDLE_SOLVES = 25;
/** The LP's columns are made afresh at each node, and after this many solves within one. */
const RELOAD_SOLVES = 10;

interface Entry {
  readonly group: Group;
  readonly column: Column;
  weight: number;
  /** The last solve that gave it weight, or the one that it was made after. */
  used: number;
  /** Whether it is in the pool. */
  pooled: boolean;
}

/** Where a solve ended, to start another from. */
export interface Checkpoint {
  /** The requirements' rows and then the branches'. */
  readonly duals: Float64Array;
  readonly support: readonly Entry[];
}

export interface MasterSolution {
  readonly prices: Prices;
  /** For each requirement, the supply beyond it: negative if short, and 0 unless the price is at a limit. */
  readonly excess: Float64Array;
  /** Whether the branches' demands could not all be met. */
  readonly excused: boolean;
}

export interface Generated {
  /** The Lagrangian value. */
  readonly value: number;
  /** What the mixes earn less than the best responses: how far the master's objective lies above the dual's. */
  readonly regret: number;
  readonly added: number;
}

export class Master {
  /** Solves so far: the measure of work. */
  solves: number = 0;
  private pool: Entry[] = [];
  /** The pool's entries that the branches allow, in the LP's order. */
  private entries: Entry[] = [];
  private readonly columns: MixColumns;
  private readonly simplex: MixSimplex;
  private readonly restriction: Restriction;
  private branchDemands: Demand[] = [];
  private duals: Float64Array;
  private loadedAt = 0;
  /** Scratch, by row. */
  private difference = new Float64Array(0);
  private readonly responder: Responder;
  private readonly paid: PackedPrices;

  constructor(
    private readonly problem: Problem,
    readonly plan: MasterPlan,
    start: Prices,
  ) {
    this.columns = new MixColumns(plan.groups.map(({ members }) => members.length));
    this.simplex = new MixSimplex(this.columns);
    this.restriction = new Restriction(plan.groups);
    this.duals = Float64Array.from([...start.energy, ...start.reserve], (price) => price * problem.periodHours);
    this.responder = responderFor(problem.periods);
    this.paid = new PackedPrices(problem.periods);
    this.load();
    for (const group of plan.groups) this.add(group, group.reference);
  }

  checkpoint(): Checkpoint {
    return { duals: this.duals, support: this.entries.filter(({ weight }) => weight > 0) };
  }

  /** Makes these the only branches in force. They extend the checkpoint's. False if some unit cannot keep to them. */
  impose(branches: readonly Branch[], { duals, support }: Checkpoint): boolean {
    const { restriction } = this;
    if (!restriction.impose(branches)) return false;
    this.branchDemands = restriction.rows.map((row) => branchDemand(row, this.plan));
    this.duals = new Float64Array(this.plan.needs.length + restriction.rows.length);
    this.duals.set(duals);
    for (const entry of support) {
      if (!entry.pooled) this.pool.push(entry);
      entry.pooled = true;
      entry.used = this.solves;
    }
    this.load();
    this.paid.fill(this.prices(), this.problem.periodHours);
    for (const group of this.plan.groups) {
      if (this.columns.ofGroup[group.index].length > 0) continue;
      if (this.respond(group, -Infinity) === -Infinity) return false;
      this.addAnswer(group);
    }
    return true;
  }

  solve(requirements: readonly Demand[]): MasterSolution {
    if (this.solves - this.loadedAt >= RELOAD_SOLVES) this.load();
    const demands = requirements.concat(this.branchDemands);
    const { prices, excess, weights }: MixSolution =
      this.simplex.solve(demands, this.duals) ?? solveMixByHighs(this.columns, demands);
    this.solves++;
    this.duals = prices;
    const { entries } = this;
    for (let j = 0; j < entries.length; j++) {
      entries[j].weight = weights[j] > 1e-11 ? weights[j] : 0;
      if (weights[j] > 1e-11) entries[j].used = this.solves;
    }
    const excused = this.restriction.rows.some(
      ({ index, scale }) => excess[requirements.length + index] < -1e-6 * Math.abs(scale),
    );
    return { prices: this.prices(), excess, excused };
  }

  /** Answers the last solve's prices. Best responses that beat the master's mix become columns. */
  generate(prices: Prices): Generated {
    const { plan, entries, duals } = this;
    const paid = this.paid.fill(prices, this.problem.periodHours);
    const before = entries.length;
    let value = requirementValue(this.problem, prices);
    let regret = 0;
    for (const { index, scale, count } of this.restriction.rows)
      value += duals[plan.needs.length + index] * scale * count;
    for (const { packed, members } of plan.direct)
      value -= members.length * this.responder.respondPacked(packed, paid, -Infinity);
    for (const group of plan.groups) {
      const size = group.members.length;
      let earned = 0;
      for (const j of this.columns.ofGroup[group.index]) {
        if (entries[j].weight > 0) earned += entries[j].weight * this.profit(entries[j]);
      }
      const known = earned / size;
      const profit = this.respond(group, known - 1e-6);
      value -= size * profit;
      regret += size * profit - earned;
      if (profit > known + 1e-8 + 1e-13 * Math.abs(known)) this.addAnswer(group);
    }
    return { value, regret, added: entries.length - before };
  }

  /** Adds every group's best response to the prices, whatever it is worth. */
  seed(prices: Prices): void {
    this.paid.fill(prices, this.problem.periodHours);
    for (const group of this.plan.groups) {
      this.respond(group, -Infinity);
      this.addAnswer(group);
    }
  }

  /** For each group, the schedules that the last solve mixed, with their weights. */
  mixes(): Mix[] {
    const mixes = this.plan.groups.map((): Mix[number][] => []);
    for (const { group, column, weight } of this.entries)
      if (weight > 1e-9) mixes[group.index].push({ column, weight });
    return mixes;
  }

  private prices(): Prices {
    const { periods, periodHours } = this.problem;
    const prices: Prices = { energy: [], reserve: [] };
    for (let t = 0; t < periods; t++) {
      prices.energy.push(dualToPrice(this.duals[t], periodHours));
      prices.reserve.push(Math.max(0, dualToPrice(this.duals[periods + t], periodHours)));
    }
    return prices;
  }

  private profit({ group, column }: Entry): number {
    const { duals } = this;
    const { mw } = column;
    let profit = -column.cost;
    for (let row = 0; row < mw.length; row++) profit += duals[row] * mw[row];
    for (const { index, scale, period } of this.restriction.terms[group.index].rows)
      profit += duals[mw.length + index] * scale * tallyOf(column, period);
    return profit;
  }

  /** The group's best profit under the branches, which pay for what they tally. */
  private respond(group: Group, floor: number): number {
    this.restriction.pay(group, this.duals, this.plan.needs.length);
    return this.responder.respondPacked(group.packed, this.paid, floor);
  }

  private addAnswer(group: Group): void {
    const { answer } = this.responder;
    for (const j of this.columns.ofGroup[group.index]) if (isAnswer(this.entries[j].column, answer)) return;
    this.add(group, columnOf(group.packed, answer));
  }

  private add(group: Group, column: Column): void {
    const entry = { group, column, weight: 0, used: this.solves, pooled: true };
    this.pool.push(entry);
    this.enter(entry);
  }

  /** Makes the LP's columns afresh, from those of the pool that are allowed and have not lain idle. */
  private load(): void {
    this.loadedAt = this.solves;
    this.pool = this.pool.filter((entry) => (entry.pooled = this.solves - entry.used < IDLE_SOLVES));
    this.entries = [];
    this.columns.reset(this.duals.length);
    if (this.difference.length !== this.duals.length) this.difference = new Float64Array(this.duals.length);
    for (const entry of this.pool) if (this.restriction.allows(entry.group, entry.column)) this.enter(entry);
  }

  private enter(entry: Entry): void {
    const { group, column } = entry;
    const { reference } = group;
    const { difference } = this;
    const own = column.mw;
    const base = reference.mw;
    for (let row = 0; row < own.length; row++) difference[row] = own[row] - base[row];
    difference.fill(0, own.length);
    for (const { index, scale, period } of this.restriction.terms[group.index].rows)
      difference[own.length + index] = scale * (tallyOf(column, period) - tallyOf(reference, period));
    this.columns.add(group.index, column.cost - reference.cost, difference);
    this.entries.push(entry);
  }
}
