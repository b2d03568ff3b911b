import type { Schedule } from "../market/schedule.js";
import { addUnit, readSchedule } from "../resources/program/formulation.js";
import { addExactTerms } from "../payments/support/exact-terms.js";
import type { ScheduleTerms } from "../payments/support/schedule-terms.js";
import type { Position } from "../payments/position.js";
import { TIGHT } from "../payments/support/unit-program.js";
import type { Linear } from "../solver/linear.js";
import { Program } from "../solver/program.js";
import { solve } from "../solver/solver.js";

/** The offered schedule with the highest `value`, by a MILP solved to optimality. */
export function maximiseOverOffer({ model, offer }: Position, value: (x: ScheduleTerms) => Linear): Schedule {
  const program = new Program();
  const columns = addUnit(program, model);
  program.addCost(value(addExactTerms(program, model, columns)), -1);
  const solution = solve(program, TIGHT);
  if (!solution) throw new Error(`${offer.name} has no feasible schedule.`);
  return readSchedule(model, columns, solution.values);
}
