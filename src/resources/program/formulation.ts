// The tight three-binary formulation of one unit: minimum times after Rajan and Takriti, generation limits after
// Gentile, Morales-España and Ramos with Pan and Guan's start-up trajectories, and two-period ramps after Damcı-Kurt.
import type { Schedule } from "../../market/schedule.js";
import { Linear } from "../../solver/linear.js";
import type { Program } from "../../solver/program.js";
import { costAt, segments } from "../curve.js";
import { addStore, shareModes } from "../store/program.js";
import { cleanSchedule, type UnitModel } from "../unit-model.js";
import type { UnitTerms } from "./unit-terms.js";

export type { UnitTerms };

/** The columns of status, start and stop are there for rules that bound them. */
export interface UnitColumns extends UnitTerms {
  readonly status: readonly number[];
  readonly start: readonly number[];
  readonly stop: readonly number[];
}

export interface FormulationOptions {
  /** Lets every binary lie anywhere in [0, 1]. */
  readonly relaxed?: boolean;
  /** The periods in which reserve is of any use. By default, all. */
  readonly wantsReserve?: (t: number) => boolean;
}

type Binaries = Pick<UnitColumns, "status" | "start" | "stop">;

function addBinaries(program: Program, model: UnitModel, integer: boolean): Binaries {
  const status = model.status.map((fixed) => program.addColumn(0, fixed === 1 ? 1 : 0, fixed === 0 ? 0 : 1, integer));
  const canStart = (t: number): boolean => model.status[t] !== 0 && model.startHigh[t] >= model.low[t];
  const canStop = (t: number): boolean => t === 0 || model.stopOutput[t - 1] >= model.low[t - 1];
  const start = status.map((_, t) => program.addColumn(0, 0, canStart(t) ? 1 : 0, integer));
  const stop = status.map((_, t) => program.addColumn(0, 0, canStop(t) ? 1 : 0, integer));
  for (let t = 0; t < model.periods; t++) {
    const before = t === 0 ? new Linear(model.initial.on ? 1 : 0) : Linear.of(status[t - 1]);
    program.addRow(0, before.add(start[t]).add(stop[t], -1).add(status[t], -1), 0);
    const up = Linear.of(status[t], -1);
    for (let s = t; s >= 0 && s > t - model.minUp && !model.outage[s]; s--) up.add(start[s]);
    program.atMost(up, 0);
    const down = Linear.of(status[t]);
    for (let s = t; s >= 0 && s > t - model.minDown; s--) down.add(stop[s]);
    program.atMost(down, 1);
  }
  return { status, start, stop };
}

/** Every start costs the coldest entry, less a rebate if a stop lies within a warmer entry's window. */
function addStartCosts(program: Program, model: UnitModel, { start, stop }: Binaries, cost: Linear): void {
  const { startCosts, initial } = model;
  for (let t = 0; t < model.periods; t++) {
    const costs = startCosts.map(({ cost, byPeriod }) => byPeriod?.[t] ?? cost);
    const cold = costs[costs.length - 1];
    cost.add(start[t], cold);
    const rebates = Linear.of(start[t], -1);
    for (let k = 0; k < startCosts.length - 1; k++) {
      const from = k === 0 ? 0 : startCosts[k].offPeriods;
      const to = startCosts[k + 1].offPeriods;
      const sinceInitial = initial.periods + t;
      const stops = new Linear(!initial.on && sinceInitial >= from && sinceInitial < to ? 1 : 0);
      for (let off = Math.max(from, model.minDown); off < to && off <= t; off++) stops.add(stop[t - off]);
      if (costs[k] === cold || (stops.constant === 0 && stops.columns.length === 0)) continue;
      const rebate = program.addColumn(0, 0, 1);
      cost.add(rebate, costs[k] - cold);
      rebates.add(rebate);
      program.atMost(Linear.of(rebate).plus(stops, -1), 0);
    }
    if (rebates.columns.length > 1) program.atMost(rebates, 0);
  }
}

/** `above` is output plus reserve, less the minimum. */
function addLimits(
  program: Program,
  model: UnitModel,
  { status, start, stop }: Binaries,
  t: number,
  above: Linear,
): void {
  const high = model.high[t];
  const cut = (limit: number): number => high - Math.max(model.low[t], Math.min(high, limit));
  const atStart = cut(model.startHigh[t]);
  const atStop = t + 1 < model.periods ? cut(model.stopHigh[t]) : 0;
  const row = (): Linear => above.with(Linear.of(status[t], model.low[t] - high));
  if (model.minUp === 1 && atStart > 0 && atStop > 0) {
    program.atMost(
      row()
        .add(start[t], atStart)
        .add(stop[t + 1], Math.max(0, atStop - atStart)),
      0,
    );
    program.atMost(
      row()
        .add(stop[t + 1], atStop)
        .add(start[t], Math.max(0, atStart - atStop)),
      0,
    );
    return;
  }
  const limit = row()
    .add(start[t], atStart)
    .add(stop[t + 1], atStop);
  for (
    let i = 1;
    model.rampsBind && i <= t && i <= model.minUp - 2 && !model.outage[t - i + 1] && !model.outage[t - i];
    i++
  ) {
    limit.add(start[t - i], cut(model.startHigh[t - i] + i * model.rampUp));
  }
  program.atMost(limit, 0);
}

function addRamps(program: Program, model: UnitModel, binaries: Binaries, above: Linear[], reserve: Linear[]): void {
  const { status, start, stop } = binaries;
  const { low, high, initial, rampUp, rampDown } = model;
  for (let t = initial.on ? 0 : 1; t < model.periods; t++) {
    const before = t === 0 ? new Linear(initial.outputMw - low[0]) : above[t - 1];
    if (rampUp < high[t] - low[t]) {
      const rise = above[t].with(reserve[t]).plus(before, -1).add(status[t], -rampUp);
      program.atMost(rise.add(start[t], rampUp - Math.max(0, model.startHigh[t] - low[t])), 0);
    }
    const fall = before.with(above[t], -1);
    if (t === 0) {
      if (before.constant > rampDown[0]) program.atMost(fall.add(stop[0], -before.constant), rampDown[0]);
    } else if (rampDown[t] < high[t - 1] - low[t - 1] || model.stopOutput[t - 1] < model.stopHigh[t - 1]) {
      const stopping = Math.max(0, model.stopOutput[t - 1] - low[t - 1]);
      program.atMost(fall.add(status[t - 1], -rampDown[t]).add(stop[t], rampDown[t] - stopping), 0);
    }
  }
}

/** Adds the unit's feasible set. Its cost is exact wherever the program wants it low. */
export function addUnit(program: Program, model: UnitModel, options: FormulationOptions = {}): UnitColumns {
  if (model.reservoir) {
    const terms = addStore(program, model, model.reservoir, options.wantsReserve);
    if (options.relaxed) shareModes(program, model, terms);
    const fixedAt = (value: number): number[] => model.status.map(() => program.addColumn(0, value, value));
    return { ...terms, status: fixedAt(1), start: fixedAt(0), stop: fixedAt(0) };
  }
  const binaries = addBinaries(program, model, !options.relaxed);
  const { status, start, stop } = binaries;
  const cost = new Linear(model.fixedCost);
  addStartCosts(program, model, binaries, cost);
  const above: Linear[] = [];
  const reserve: Linear[] = [];
  for (let t = 0; t < model.periods; t++) {
    above.push(new Linear());
    reserve.push(new Linear());
    if (model.status[t] === 0) continue;
    cost.add(status[t], costAt(model.curves[t], model.low[t]));
    const pieces = segments(model.curves[t], model.low[t], model.high[t]);
    for (const { from, to, slope } of pieces) {
      const piece = program.addColumn(0, 0, to - from);
      above[t].add(piece);
      cost.add(piece, slope);
      if (pieces.length === 1) continue;
      const cut = (limit: number): number => to - Math.max(from, Math.min(to, limit));
      const limit = Linear.of(piece)
        .add(status[t], from - to)
        .add(start[t], cut(model.startHigh[t]));
      if (model.minUp > 1 && t + 1 < model.periods) limit.add(stop[t + 1], cut(model.stopOutput[t]));
      program.atMost(limit, 0);
    }
    if (pieces.length === 0) continue;
    if (model.holdsReserve && (options.wantsReserve?.(t) ?? true)) {
      reserve[t].add(program.addColumn(0, 0, Infinity));
      if (model.maxReserveMw[t] < Infinity)
        program.atMost(reserve[t].with(Linear.of(status[t], -model.maxReserveMw[t])), 0);
    }
    addLimits(program, model, binaries, t, above[t].with(reserve[t]));
  }
  if (model.rampsBind) addRamps(program, model, binaries, above, reserve);
  const output = above.map((mw, t) => mw.with(Linear.of(status[t], model.low[t])));
  return { ...binaries, on: status.map((column) => Linear.of(column)), output, reserve, cost };
}

export function readCommitment(terms: UnitTerms, values: ArrayLike<number>): (0 | 1)[] {
  return terms.on.map((on) => (on.at(values) > 0.5 ? 1 : 0));
}

export function readSchedule(model: UnitModel, terms: UnitTerms, values: ArrayLike<number>): Schedule {
  return cleanSchedule(
    model,
    readCommitment(terms, values),
    (t) => terms.output[t].at(values),
    (t) => terms.reserve[t].at(values),
  );
}

/** What the unit earns from prices, as an expression. */
export function priceRevenue(
  terms: UnitTerms,
  prices: { energy: readonly number[]; reserve: readonly number[] },
  hours: number,
): Linear {
  const revenue = new Linear();
  terms.output.forEach((output, t) =>
    revenue.plus(output, prices.energy[t] * hours).plus(terms.reserve[t], prices.reserve[t] * hours),
  );
  return revenue;
}
