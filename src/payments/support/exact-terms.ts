// A program's unknown schedule, with exact costs. A unit's own formulation gets its cost right only where the program
// wants it low; a payment that refunds cost wants it high, and would fill the dear segments first.
import type { UnitColumns } from "../../resources/program/formulation.js";
import type { UnitModel } from "../../resources/unit-model.js";
import { Linear } from "../../solver/linear.js";
import type { Program } from "../../solver/program.js";
import { pointsBetween, type ScheduleTerms } from "./schedule-terms.js";

type OfOutput = (value: (mw: number) => number) => Linear;

/** Binaries make the pieces between the points fill in order. */
function addOrderedPieces(program: Program, on: Linear, output: Linear, points: readonly number[]): OfOutput {
  const rest = output.with(on, -points[0]);
  let open = on;
  const shares = points.slice(1).map((mw, k) => {
    const share = program.addColumn(0, 0, 1);
    rest.add(share, points[k] - mw);
    program.atMost(Linear.of(share).plus(open, -1), 0);
    if (k + 2 < points.length) {
      open = Linear.of(program.addColumn(0, 0, 1, true));
      program.atMost(open.with(Linear.of(share), -1), 0);
    }
    return share;
  });
  program.addRow(0, rest, 0);
  return (value) =>
    shares.reduce(
      (total, share, k) => total.add(share, value(points[k + 1]) - value(points[k])),
      new Linear().plus(on, value(points[0])),
    );
}

/** 1 if the unit starts in period t after at least `offPeriods` off. */
function addLongStart(
  program: Program,
  { initial, minDown }: UnitModel,
  { start, stop }: UnitColumns,
  t: number,
  offPeriods: number,
): Linear {
  if (!initial.on && initial.periods + t < offPeriods) return new Linear();
  const recent = stop.slice(Math.max(0, t - offPeriods + 1), Math.max(0, t - minDown + 1));
  if (recent.length === 0) return Linear.of(start[t]);
  const long = program.addColumn(0, 0, 1);
  const short = Linear.of(start[t]).add(long, -1);
  program.addRow(0, short, Infinity);
  for (const column of recent) {
    program.atMost(Linear.of(long).add(column), 1);
    short.add(column, -1);
  }
  program.atMost(short, 0);
  return Linear.of(long);
}

/** The terms of `columns` over the model's periods. `alsoBends` names further outputs at which `whileOn` may bend. */
export function addExactTerms(
  program: Program,
  model: UnitModel,
  columns: UnitColumns,
  alsoBends: (t: number) => readonly number[] = () => [],
): ScheduleTerms {
  const today = <Term>(terms: readonly Term[]): Term[] => terms.slice(0, model.periods);
  const pieces = model.curves.map((curve, t) =>
    addOrderedPieces(
      program,
      columns.on[t],
      columns.output[t],
      pointsBetween(model.low[t], model.high[t], [...curve.mw, ...alsoBends(t)]),
    ),
  );
  const steps = model.startCosts.map(({ offPeriods }, k) => (k === 0 ? 0 : offPeriods));
  const starts = model.curves.map((_, t) =>
    steps.map((off, k) => (k === 0 ? Linear.of(columns.start[t]) : addLongStart(program, model, columns, t, off))),
  );
  return {
    one: new Linear(1),
    on: today(columns.on),
    output: today(columns.output),
    reserve: today(columns.reserve),
    start: today(columns.start).map((column) => Linear.of(column)),
    stop: today(columns.stop).map((column) => Linear.of(column)),
    whileOn: (t, value) => pieces[t](value),
    atStart: (t, value) =>
      starts[t].reduce(
        (total, long, k) => total.plus(long, value(steps[k]) - (k === 0 ? 0 : value(steps[k - 1]))),
        new Linear(),
      ),
  };
}
