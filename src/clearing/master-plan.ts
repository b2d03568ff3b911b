import type { Prices } from "../market/schedule.js";
import { responderFor } from "../response/best-response.js";
import { costAt, segments } from "../response/curve.js";
import { FREE, type UnitModel } from "../response/unit-model.js";
import { Linear } from "../solver/linear.js";
import { Program } from "../solver/program.js";
import { columnOf, type Column } from "./column.js";
import type { Twins } from "./lagrangian.js";
import type { Problem } from "./problem.js";

/** Twins that share a row of the master. Their columns' weights add up to their number, with the reference's. */
export interface Group extends Twins {
  readonly index: number;
  readonly reference: Column;
}

/** The master before it has any schedule but the references. */
export interface MasterPlan {
  /** Its rows are the energy periods and then the reserve periods, and its first columns are the box's. */
  readonly program: Program;
  readonly groups: readonly Group[];
  readonly direct: readonly Twins[];
  /** The column that meets any demand of a branch, at a price that no solution would pay. */
  readonly excuse: number;
}

/** Renewables and divisible bids have independent periods and no choice of status, so they enter the LP directly. */
function isDirect(model: UnitModel): boolean {
  return !model.holdsReserve && !model.status.includes(FREE);
}

/** Each group's reference is its best response to `prices`. */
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
  let dearest = 1;
  const groups = fleet
    .filter(({ model }) => !isDirect(model))
    .map(({ model, members }, index): Group => {
      responder.respond(model, prices);
      const reference = columnOf(model, responder.answer);
      program.offset += members.length * reference.cost;
      let fullCost = model.startCosts[model.startCosts.length - 1].cost;
      for (let t = 0; t < problem.periods; t++) {
        fullCost += Math.abs(costAt(model.curves[t], model.high[t]));
        rows[t].constant += members.length * reference.outputMw[t];
        if (problem.reserveMw[t] > 0) rows[problem.periods + t].constant += members.length * reference.reserveMw[t];
      }
      dearest = Math.max(dearest, fullCost);
      return { model, members, index, reference };
    });
  rows.forEach((row, i) => program.addRow(required[i], row, required[i]));
  return { program, groups, direct, excuse: program.addColumn(1000 * dearest, 0, Infinity) };
}
