import { Linear } from "../../solver/linear.js";
import type { Program } from "../../solver/program.js";
import { costAt, segments } from "../curve.js";
import { addStore } from "../store/program.js";
import type { UnitTerms } from "./unit-terms.js";
import { modelCost, topMw, topOutputMw, type UnitModel } from "../unit-model.js";

/**
 * How a period's reserve is modelled. "headroom" stands for the most that the unit could hold, which needs no column
 * unless a ramp can bind; it suits programs that only want reserve to be high.
 */
export type ReserveForm = "none" | "headroom" | "column";

/** Adds a unit whose commitment is settled, and feasible, with no binaries and only the rows that can bind. */
export function addCommittedUnit(
  program: Program,
  model: UnitModel,
  on: readonly number[],
  reserveForm: (t: number) => ReserveForm = () => "column",
): UnitTerms {
  if (model.reservoir) return addStore(program, model, model.reservoir, (t) => reserveForm(t) !== "none");
  const output: Linear[] = [];
  const reserve: Linear[] = [];
  const cost = new Linear(modelCost(model, on, model.low));
  let running = model.initial.on;
  let before = new Linear(model.initial.outputMw);
  let [least, most] = [model.initial.outputMw, model.initial.outputMw];
  for (let t = 0; t < model.periods; t++) {
    output.push(new Linear());
    reserve.push(new Linear());
    if (on[t]) {
      const ramped = running && model.rampsBind;
      const top = topMw(model, on, t);
      const low = Math.max(model.low[t], ramped ? least - model.rampDown[t] : -Infinity);
      const high = Math.min(topOutputMw(model, on, t), ramped ? most + model.rampUp : Infinity);
      output[t].constant = low;
      cost.constant += costAt(model.curves[t], low) - costAt(model.curves[t], model.low[t]);
      if (low > high + 1e-7) program.atMost(new Linear(low), high);
      for (const { from, to, slope } of segments(model.curves[t], low, high)) {
        const piece = program.addColumn(0, 0, to - from);
        output[t].add(piece);
        cost.add(piece, slope);
      }
      const form = model.holdsReserve ? reserveForm(t) : "none";
      const reachBinds = ramped && least + model.rampUp < (form === "none" ? high : top);
      if (form === "headroom" && !reachBinds && top - low <= model.maxReserveMw[t]) {
        reserve[t] = new Linear(top).plus(output[t], -1);
      } else if (form !== "none") {
        reserve[t].add(program.addColumn(0, 0, model.maxReserveMw[t]));
        if (!reachBinds || most + model.rampUp > top) program.atMost(output[t].with(reserve[t]), top);
      }
      if (reachBinds) program.atMost(output[t].with(reserve[t]).plus(before, -1), model.rampUp);
      if (ramped && most - model.rampDown[t] > low) program.atMost(before.with(output[t], -1), model.rampDown[t]);
      [before, least, most] = [output[t], low, high];
    }
    running = on[t] === 1;
  }
  return { on: on.map((status) => new Linear(status)), output, reserve, cost };
}
