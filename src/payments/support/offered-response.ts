// An amendment is paid only where the offer allows, and is never negative. So the best response is the better of the
// best unpaid schedule, which is always valued, and the best paid one that both the offer and the truth allow.
import { firstPeriods, type Schedule } from "../../market/schedule.js";
import { TOLERANCE_MONEY } from "../../market/tolerances.js";
import { costAt } from "../../resources/curve.js";
import { addUnit, priceRevenue, readSchedule, type UnitColumns } from "../../resources/program/formulation.js";
import { withoutCost, withStatus } from "../../resources/terms.js";
import { startCost, unitModel, type UnitModel } from "../../resources/unit-model.js";
import type { Linear } from "../../solver/linear.js";
import { Program } from "../../solver/program.js";
import { solve, withSolver } from "../../solver/solver.js";
import { addExactTerms } from "./exact-terms.js";
import type { ScheduleTerms } from "./schedule-terms.js";
import { NO_CANDIDATES, type Candidates } from "../payment.js";
import type { Position } from "../position.js";
import type { TrueSide } from "./true-side.js";
import { drawQuantity, drawStatus, TIGHT } from "./unit-program.js";

/** A response that needs more branches than this is reported as a search. A count, unlike a time limit, repeats. */
const MOST_NODES = 500;

const RESPONDING = { ...TIGHT, mip_max_nodes: MOST_NODES, mip_abs_gap: TOLERANCE_MONEY / 10, presolve: "off" };

/** Whether the true unit has the feasible set that it offered. */
export function offersTrueLimits({ model }: Position, side: TrueSide): boolean {
  const limits = (of: UnitModel): string => JSON.stringify({ ...of, curves: 0, startCosts: 0, fixedCost: 0 });
  return side.truthful || limits(model) === limits(unitModel(side.truth, side.periods));
}

/** Whether condition (2) already says that nothing beats the dispatch. Charges only lower the alternatives. */
export function followingIsBest(side: TrueSide): boolean {
  return side.truthful && !side.looksAhead;
}

function startKinds({ initial, startCosts }: UnitModel): string {
  return JSON.stringify([initial, startCosts.map(({ offPeriods }) => offPeriods)]);
}

function holdWithinOffer(program: Program, model: UnitModel, columns: UnitColumns): void {
  const offered = addUnit(program, withoutCost(model));
  for (const field of ["on", "output", "reserve"] as const)
    offered[field].forEach((term, t) => program.addRow(0, term.with(columns[field][t], -1), 0));
}

function drawToDispatch(program: Program, x: ScheduleTerms, { on, outputMw, reserveMw }: Schedule): void {
  on.forEach((status, t) => {
    drawStatus(program, x.on[t], status);
    drawQuantity(program, x.output[t], outputMw[t]);
    drawQuantity(program, x.reserve[t], reserveMw[t]);
  });
}

/**
 * The best schedule for a payment that `addPayment` writes into the program, up to a constant, as an expression that is
 * exact where the program wants it high. `on` fixes the commitment. Ties go to the dispatch.
 */
export function respondWithinOffer(
  position: Position,
  side: TrueSide,
  addPayment: (program: Program, x: ScheduleTerms) => Linear,
  on?: readonly number[],
): Candidates {
  const truth = on ? withStatus(side.model, on) : side.model;
  if (!truth) return NO_CANDIDATES;
  const program = new Program();
  // Today's true cost goes on the same ordered pieces as the offered one. On pieces of its own, the relaxation would
  // pair the offer's chord with the true curve, and the search would double with every period.
  const free = withoutCost(truth);
  const sharesStarts = !side.looksAhead && startKinds(truth) === startKinds(position.model);
  const columns = side.addTo(program, {
    ...truth,
    curves: truth.curves.map((curve, t) => (t < side.periods ? free.curves[t] : curve)),
    startCosts: sharesStarts ? free.startCosts : truth.startCosts,
  });
  if (!offersTrueLimits(position, side)) holdWithinOffer(program, position.model, columns);
  const x = addExactTerms(program, position.model, columns, (t) => truth.curves[t].mw);
  program.addCost(columns.cost.with(priceRevenue(columns, side.prices, truth.periodHours), -1));
  x.on.forEach((_, t) => program.addCost(x.whileOn(t, (mw) => costAt(truth.curves[t], mw))));
  if (sharesStarts) x.on.forEach((_, t) => program.addCost(x.atStart(t, (off) => startCost(truth, off, t))));
  program.addCost(addPayment(program, x), -1);
  drawToDispatch(program, x, position.dispatch);
  const solution = withSolver(program, RESPONDING, (solver) => {
    // The solver refuses a suggestion outside a column's bounds.
    if (withStatus(truth, position.dispatch.on))
      solver.suggest(columns.status.slice(0, side.periods), position.dispatch.on);
    return solver.solve();
  });
  if (solution) {
    const schedule = firstPeriods(readSchedule(truth, columns, solution.values), side.periods);
    return { schedules: [schedule], exact: solution.optimal };
  }
  // Either the offer and the truth share no such schedule, or the limit came before the first one.
  program.cost.fill(0);
  return { schedules: [], exact: !solve(program, TIGHT) };
}
