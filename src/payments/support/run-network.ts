// Every commitment of a unit is one path through on-runs and the gaps between them: T^2 arcs stand for 2^T commitments.
import { topOutputMw, type UnitModel } from "../../resources/unit-model.js";
import { Linear } from "../../solver/linear.js";
import type { Program } from "../../solver/program.js";

/** A stretch of periods on, with the unit off on either side of it within the day. */
export interface OnRun {
  readonly first: number;
  readonly last: number;
  /** The commitment that has this run alone. */
  readonly on: readonly (0 | 1)[];
}

export interface RunNetwork {
  /** The column of each run's flow. */
  readonly flows: readonly number[];
  readonly on: readonly Linear[];
  readonly stop: readonly Linear[];
  atStart(t: number, value: (offPeriods: number) => number): Linear;
}

/** The runs that minimum times, outages and the limits at a start or stop allow. Ramps may rule out more. */
export function onRuns(model: UnitModel): OnRun[] {
  const { periods, status, outage } = model;
  const runs: OnRun[] = [];
  for (let first = 0; first < periods; first++) {
    const shortest = first === 0 && model.initial.on ? 1 : model.minUp;
    for (let last = first; last < periods && status[last] !== 0; last++) {
      if (status[first - 1] === 1 || status[last + 1] === 1) continue;
      if (last - first + 1 < shortest && last + 1 < periods && !outage[last + 1]) continue;
      const on = status.map((_, t) => (t >= first && t <= last ? 1 : 0));
      if ([first, last].every((t) => topOutputMw(model, on, t) >= model.low[t])) runs.push({ first, last, on });
    }
  }
  return runs;
}

/** Sends a flow of `total` from the opening state to the end of the day, through the given runs. */
export function addRunNetwork(program: Program, model: UnitModel, runs: readonly OnRun[], total: Linear): RunNetwork {
  const { periods, status, initial } = model;
  const perPeriod = (): Linear[] => status.map(() => new Linear());
  // What enters each node less what leaves it. The gap that begins in period 0 leaves the source.
  const [gapNodes, runNodes, on, stop] = [perPeriod(), perPeriod(), perPeriod(), perPeriod()];
  gapNodes[0].plus(total);
  const flows = runs.map(({ first, last }) => {
    const flow = program.addColumn(0, 0, Infinity);
    (first === 0 && initial.on ? gapNodes : runNodes)[first].add(flow, -1);
    gapNodes[last + 1]?.add(flow);
    for (let t = first; t <= last; t++) on[t].add(flow);
    return flow;
  });
  const startable = runNodes.map(({ columns }) => columns.length > 0);
  const starts = status.map((): { flow: number; offPeriods: number }[] => []);
  gapNodes.forEach((node, from) => {
    if (from > 0 && node.columns.length === 0) return;
    const opening = from === 0 && !initial.on;
    for (let to = from; to <= periods && (to === from || status[to - 1] !== 1); to++) {
      if (to < periods && (!startable[to] || (!opening && to - from < model.minDown))) continue;
      const flow = program.addColumn(0, 0, Infinity);
      node.add(flow, -1);
      runNodes[to]?.add(flow);
      starts[to]?.push({ flow, offPeriods: to - from + (opening ? initial.periods : 0) });
      if (!opening) stop[from].add(flow);
    }
  });
  for (const node of [...gapNodes, ...runNodes]) program.addRow(0, node, 0);
  return {
    flows,
    on,
    stop,
    atStart: (t, value) =>
      starts[t].reduce((sum, { flow, offPeriods }) => sum.add(flow, value(offPeriods)), new Linear()),
  };
}
