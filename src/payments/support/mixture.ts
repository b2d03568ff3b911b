// The convex hull of a unit's schedules as one LP: a flow through on-runs, each carrying its own dispatch scaled by
// its flow. Where no ramp binds, all runs with the same limits in a period share that period's columns.
import type { Reservoir } from "../../resources/model.js";
import { levelChange } from "../../resources/store/level.js";
import { topMw, topOutputMw, type UnitModel } from "../../resources/unit-model.js";
import { Linear } from "../../solver/linear.js";
import type { Program } from "../../solver/program.js";
import { pointsBetween, type ScheduleTerms } from "./schedule-terms.js";
import { addRunNetwork, onRuns } from "./run-network.js";

/** One period of some runs: their flow, spread over the points of the cost curve. */
interface Block {
  readonly flow: Linear;
  /** The most output plus reserve, the most output, and the most reserve. */
  readonly top: number;
  readonly topOutput: number;
  readonly topReserve: number;
  readonly points: readonly { readonly mw: number; readonly weight: number }[];
  readonly output: Linear;
  readonly reserve: Linear;
}

/** What is known of the mix, to keep the LP small. */
export interface Support {
  mayRun(t: number): boolean;
  mayHoldReserve(t: number): boolean;
}

const ANY: Support = { mayRun: () => true, mayHoldReserve: () => true };

function addRamps(
  program: Program,
  model: UnitModel,
  t: number,
  { flow, output, reserve }: Block,
  before: Linear,
): void {
  const range = Math.max(model.high[t], model.high[t - 1] ?? model.initial.outputMw) - model.low[t];
  if (model.rampUp < range) program.atMost(output.with(reserve).plus(before, -1).plus(flow, -model.rampUp), 0);
  if (model.rampDown[t] < range) program.atMost(before.with(output, -1).plus(flow, -model.rampDown[t]), 0);
}

/** A mix of outputs may hold both charging and discharging, so for a store this is more than the convex hull. */
function addLevels(program: Program, reservoir: Reservoir, { one, reserve, whileOn }: ScheduleTerms): void {
  let before = new Linear().plus(one, reservoir.openingMwh);
  reservoir.inflowMwh.forEach((inflow, t) => {
    const level = Linear.of(program.addColumn(0, 0, Infinity));
    const keptInflow = level.with(before, -1).plus(
      whileOn(t, (mw) => levelChange(reservoir, mw)),
      -1,
    );
    program.addRow(0, keptInflow, inflow > 0 ? Infinity : 0);
    if (inflow > 0) program.atMost(keptInflow.with(one, -inflow), 0);
    program.atMost(level.with(one, -reservoir.capacityMwh), 0);
    program.addRow(0, level.with(reserve[t], -reservoir.drawnPerMw), Infinity);
    before = level;
  });
  program.addRow(0, before.with(one, -reservoir.endMinimumMwh), Infinity);
}

/**
 * Adds a mix of the model's schedules whose weights sum to `total`. As in the unit's MILP, an output may be made of any
 * points of the cost curve, so `whileOn` is exact for a convex function that the program wants low, such as cost.
 */
export function addMixture(program: Program, model: UnitModel, total: Linear, support: Support = ANY): ScheduleTerms {
  const runs = onRuns(model).filter(({ on }) => on.every((status, t) => !status || support.mayRun(t)));
  const network = addRunNetwork(program, model, runs, total);
  const periods = model.status.map(() => new Map<number | string, Block>());
  const newBlock = (t: number, top: number, topOutput: number): Block => {
    const points = pointsBetween(model.low[t], model.high[t], model.curves[t].mw).map((mw) => ({
      mw,
      weight: program.addColumn(0, 0, Infinity),
    }));
    const output = points.reduce((sum, { mw, weight }) => sum.add(weight, mw), new Linear());
    const reserve = new Linear();
    if (model.holdsReserve && support.mayHoldReserve(t)) reserve.add(program.addColumn(0, 0, Infinity));
    return { flow: new Linear(), top, topOutput, topReserve: model.maxReserveMw[t], points, output, reserve };
  };
  runs.forEach(({ first, last, on }, k) => {
    let before = first === 0 && model.initial.on ? Linear.of(network.flows[k], model.initial.outputMw) : undefined;
    for (let t = first; t <= last; t++) {
      const [top, topOutput] = [topMw(model, on, t), topOutputMw(model, on, t)];
      const key = model.rampsBind ? k : `${top} ${topOutput}`;
      const block = periods[t].get(key) ?? newBlock(t, top, topOutput);
      periods[t].set(key, block);
      block.flow.add(network.flows[k]);
      if (model.rampsBind && before) addRamps(program, model, t, block, before);
      before = block.output;
    }
  });
  const blocks = periods.map((period) => [...period.values()]);
  const weighted = ({ points }: Block, value: (mw: number) => number): Linear =>
    points.reduce((sum, { mw, weight }) => sum.add(weight, value(mw)), new Linear());
  for (const block of blocks.flat()) {
    program.addRow(0, weighted(block, () => 1).plus(block.flow, -1), 0);
    if (block.topOutput < block.points.at(-1)!.mw)
      program.atMost(
        weighted(block, (mw) => mw - block.topOutput),
        0,
      );
    if (block.reserve.columns.length === 0) continue;
    program.atMost(weighted(block, (mw) => mw - block.top).plus(block.reserve), 0);
    if (block.topReserve < Infinity) program.atMost(block.reserve.with(block.flow, -block.topReserve), 0);
  }
  const over = (t: number, part: (block: Block) => Linear): Linear =>
    blocks[t].reduce((sum, block) => sum.plus(part(block)), new Linear());
  const whileOn: ScheduleTerms["whileOn"] = (t, value) => over(t, (block) => weighted(block, value));
  const mix: ScheduleTerms = {
    one: total,
    on: blocks.map((_, t) => whileOn(t, () => 1)),
    output: blocks.map((_, t) => over(t, ({ output }) => output)),
    reserve: blocks.map((_, t) => over(t, ({ reserve }) => reserve)),
    start: blocks.map((_, t) => network.atStart(t, () => 1)),
    stop: network.stop,
    whileOn,
    atStart: network.atStart,
  };
  if (model.reservoir) addLevels(program, model.reservoir, mix);
  return mix;
}
