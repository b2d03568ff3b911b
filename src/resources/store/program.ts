import { clamp } from "../../market/schedule.js";
import { Linear } from "../../solver/linear.js";
import type { Program } from "../../solver/program.js";
import { costAt, segments, type Curve } from "../curve.js";
import type { Reservoir, UnitModel } from "../model.js";
import type { UnitTerms } from "../program/unit-terms.js";

/** The MW of one mode, as it takes net output from `from` out to `to`. Its cost beyond that at `from` joins `cost`. */
function addMode(program: Program, curve: Curve, from: number, to: number, cost: Linear): Linear {
  const sign = Math.sign(to);
  const pieces = segments(curve, Math.min(from, to), Math.max(from, to));
  const mode = Linear.of(program.addColumn(0, Math.abs(from), Math.abs(to)));
  if (pieces.length === 1) cost.plus(mode, sign * pieces[0].slope).constant -= from * pieces[0].slope;
  if (pieces.length <= 1) return mode;
  const total = new Linear(Math.abs(from));
  for (const piece of pieces) {
    const column = program.addColumn(0, 0, piece.to - piece.from);
    total.add(column);
    cost.add(column, sign * piece.slope);
  }
  program.addRow(0, total.plus(mode, -1), 0);
  return mode;
}

/** Adds a store. Each period's charge and discharge are registered as exclusive, which a plain LP does not enforce. */
export function addStore(
  program: Program,
  model: UnitModel,
  { capacityMwh, openingMwh, endMinimumMwh, storedPerMw, drawnPerMw, inflowMwh }: Reservoir,
  wantsReserve: (t: number) => boolean = () => true,
): Required<UnitTerms> {
  const [output, reserve, charge, discharge, level]: Linear[][] = [[], [], [], [], []];
  const cost = new Linear(model.fixedCost);
  for (let t = 0; t < model.periods; t++) {
    const [low, high, curve] = [model.low[t], model.high[t], model.curves[t]];
    const idle = clamp(0, low, high);
    cost.constant += costAt(curve, idle);
    charge.push(low < 0 ? addMode(program, curve, idle, low, cost) : new Linear());
    discharge.push(high > 0 ? addMode(program, curve, idle, high, cost) : new Linear());
    if (low < 0 && high > 0) program.exclusive.push([charge[t].columns[0], discharge[t].columns[0]]);
    output.push(discharge[t].with(charge[t], -1));

    level.push(Linear.of(program.addColumn(0, t === model.periods - 1 ? endMinimumMwh : 0, capacityMwh)));
    const keptInflow = level[t].with(t === 0 ? new Linear(openingMwh) : level[t - 1], -1);
    program.addRow(0, keptInflow.plus(charge[t], -storedPerMw).plus(discharge[t], drawnPerMw), inflowMwh[t]);

    reserve.push(new Linear());
    if (!model.holdsReserve || !wantsReserve(t)) continue;
    reserve[t].add(program.addColumn(0, 0, model.maxReserveMw[t]));
    program.atMost(output[t].with(reserve[t]), high);
    program.atMost(reserve[t].with(level[t], -1 / drawnPerMw), 0);
  }
  return { on: output.map(() => new Linear(1)), output, reserve, cost, store: { charge, discharge, level } };
}

/** What is left of the choice of mode once it is relaxed: a period may be shared between charging and discharging. */
export function shareModes(program: Program, { low, high }: UnitModel, { store }: Required<UnitTerms>): void {
  store.charge.forEach((charge, t) => {
    if (low[t] < 0 && high[t] > 0) program.atMost(store.discharge[t].with(charge, -high[t] / low[t]), high[t]);
  });
}
