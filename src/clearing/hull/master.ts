// The Dantzig-Wolfe master: the LP that mixes each group's known schedules to meet the coupling, the cuts and the branches.
import { PackedPrices } from "../../resources/response/packed.js";
import { solveMixByHighs } from "../../solver/mix/by-highs.js";
import type { Demand } from "../../solver/mix/problem.js";
import { MixSimplex } from "../../solver/mix/simplex.js";
import { Coupling, type Duals } from "../coupling/coupling.js";
import { busSupply } from "./bus-supply.js";
import { columnOf, columnProfit, isAnswer, type Group, type Mix } from "./column.js";
import { Lagrangian } from "./lagrangian.js";
import { MasterColumns, type Entry } from "./master-columns.js";
import { planMaster, type MasterPlan } from "./master-plan.js";
import type { PeriodOffer } from "./period-offers.js";
import { Restriction, type StatusRow } from "./restriction.js";
import type { Branch } from "./unit-count.js";

/** The LP's columns are made afresh at each node, and after this many solves within one. */
const RELOAD_SOLVES = 10;

/** Where a solve ended, to start another from. */
export interface Checkpoint {
  readonly duals: Duals;
  readonly cuts: readonly StatusRow[];
  /** Of the cuts and then the branches. */
  readonly statusDuals: Float64Array;
  readonly support: readonly Entry[];
}

export interface MasterSolution {
  readonly duals: Duals;
  /** For each of the coupling's rows, the supply beyond it: negative if short, and 0 unless the dual is at a limit. */
  readonly excess: Float64Array;
  /** Whether some cut or branch could not be met. */
  readonly waived: boolean;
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
  readonly groups: readonly Group[];
  plan!: MasterPlan;
  private columns!: MasterColumns;
  private simplex!: MixSimplex;
  private offers: readonly PeriodOffer[];
  private readonly coupling: Coupling;
  private readonly restriction: Restriction;
  private cuts: readonly StatusRow[] = [];
  private statusDuals = new Float64Array(0);
  private curveMw: readonly number[] = [];
  private loadedAt = 0;

  /** Each group's reference is its best response to `duals`. */
  constructor(
    private readonly lagrangian: Lagrangian,
    private duals: Duals,
  ) {
    const { responder } = lagrangian;
    this.coupling = lagrangian.problem.coupling;
    this.offers = lagrangian.offers;
    this.groups = lagrangian.fleet.map(({ model, packed, bus, members }, index): Group => {
      responder.respondPacked(packed, lagrangian.pricesAt(duals, bus), -Infinity);
      const reference = columnOf(packed, responder.answer);
      return { model, packed, bus, members, index, reference, periodProfit: responder.answer.profit.slice() };
    });
    this.restriction = new Restriction(this.groups);
    this.replan([]);
    for (const group of this.groups) this.columns.add(group, group.reference, 0);
  }

  /** Takes in the coupling's new rows, and these offers of scarcity in place of any before. */
  replan(scarcity: readonly PeriodOffer[]): void {
    const { coupling, groups } = this;
    this.offers = [...this.lagrangian.offers, ...scarcity];
    this.plan = planMaster(coupling, groups, this.offers);
    this.columns = new MasterColumns(coupling, groups, this.restriction, this.plan, this.columns?.pool ?? []);
    this.simplex = new MixSimplex(this.columns.lp);
    this.load();
  }

  checkpoint(): Checkpoint {
    const { duals, cuts, statusDuals } = this;
    return { duals, cuts, statusDuals, support: this.columns.entries.filter(({ weight }) => weight > 0) };
  }

  /** Makes these the only branches in force. They extend the checkpoint's. False if some unit cannot keep to them. */
  impose(branches: readonly Branch[], { duals, cuts, statusDuals, support }: Checkpoint): boolean {
    const { restriction, columns } = this;
    if (!restriction.impose((this.cuts = cuts), branches)) return false;
    this.duals = duals;
    this.statusDuals = new Float64Array(restriction.rows.length);
    this.statusDuals.set(statusDuals);
    for (const entry of support) {
      if (!entry.pooled) columns.pool.push(entry);
      entry.pooled = true;
      entry.used = this.solves;
    }
    this.load();
    for (const group of this.groups) {
      if (columns.lp.ofGroup[group.index].length > 0) continue;
      if (this.respond(group, this.priceFor(group, duals), -Infinity) === -Infinity) return false;
      this.addAnswer(group);
    }
    return true;
  }

  solve(needs: readonly Demand[]): MasterSolution {
    if (this.solves - this.loadedAt >= RELOAD_SOLVES) this.load();
    const { restriction, columns, coupling } = this;
    const demands = needs.concat(restriction.demands);
    const near = new Float64Array(demands.length);
    near.set(this.duals);
    near.set(this.statusDuals, needs.length);
    const { prices, excess, weights } = this.simplex.solve(demands, near) ?? solveMixByHighs(columns.lp, demands);
    for (let row = 0; row < prices.length; row++) {
      if (prices[row] < 0 && (row >= needs.length || coupling.rows[row].product === "reserve")) prices[row] = 0;
    }
    this.duals = prices.slice(0, needs.length);
    this.statusDuals = prices.slice(needs.length);
    this.curveMw = columns.weigh(weights, ++this.solves);
    const waived = restriction.rows.some(({ sizeMw }, row) => excess[needs.length + row] < -1e-6 * sizeMw);
    return { duals: this.duals, excess: excess.subarray(0, needs.length), waived };
  }

  /** Answers the last solve's duals. Best responses that beat the master's mix become columns. */
  generate(): Generated {
    const { columns, duals, lagrangian } = this;
    const before = columns.entries.length;
    let value = this.coupling.value(duals) - lagrangian.offerProfit(duals, this.offers);
    let regret = 0;
    this.restriction.rows.forEach(({ least }, row) => (value += this.statusDuals[row] * least));
    for (const group of this.groups) {
      const size = group.members.length;
      const paid = this.priceFor(group, duals);
      let earned = 0;
      for (const j of columns.lp.ofGroup[group.index]) {
        const { weight, column } = columns.entryAt(j);
        if (weight > 0) earned += weight * columnProfit(column, group.packed, paid);
      }
      const known = earned / size;
      const profit = this.respond(group, paid, known - 1e-6);
      group.periodProfit.set(lagrangian.responder.answer.profit);
      value -= size * profit;
      regret += size * profit - earned;
      if (profit > known + 1e-8 + 1e-13 * Math.abs(known)) this.addAnswer(group);
    }
    return { value, regret, added: columns.entries.length - before };
  }

  /** Adds every group's best response to the duals, whatever it is worth. */
  seed(duals: Duals): void {
    for (const group of this.groups) {
      this.respond(group, this.priceFor(group, duals), -Infinity);
      this.addAnswer(group);
    }
  }

  /** For each group, the schedules that the last solve mixed, with their weights. */
  mixes(): Mix[] {
    const mixes = this.groups.map((): Mix[number][] => []);
    for (const { group, column, weight } of this.columns.entries)
      if (weight > 1e-9) mixes[group.index].push({ column, weight });
    return mixes;
  }

  /** Gives the coupling rows for the lines that the last solve overloads. */
  addBrokenLines(): void {
    const { coupling } = this;
    if (coupling.grid.lines.length === 0) return;
    busSupply(coupling, this.plan, this.groups, this.mixes(), this.curveMw).forEach((supply, t) =>
      coupling.addBroken(t, supply),
    );
  }

  /** Sets what the group is paid for its statuses, and returns its prices. */
  private priceFor(group: Group, duals: Duals): PackedPrices {
    this.restriction.pay(group, this.statusDuals);
    return this.lagrangian.pricesAt(duals, group.bus);
  }

  private respond({ packed }: Group, paid: PackedPrices, floor: number): number {
    return this.lagrangian.responder.respondPacked(packed, paid, floor);
  }

  private addAnswer(group: Group): void {
    const { columns } = this;
    const { answer } = this.lagrangian.responder;
    for (const j of columns.lp.ofGroup[group.index]) if (isAnswer(columns.entryAt(j).column, answer)) return;
    columns.add(group, columnOf(group.packed, answer), this.solves);
  }

  private load(): void {
    this.loadedAt = this.solves;
    this.columns.load(this.solves);
  }
}
