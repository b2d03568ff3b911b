import { costAt, segments } from "../response/curve.js";
import { commitmentLimits } from "../response/limits.js";
import { addOrderedRunningCost } from "../response/ordered-cost.js";
import { unitModel, type UnitModel } from "../response/unit-model.js";
import { Linear } from "../solver/linear.js";
import { NO_CANDIDATES, type Candidates } from "./payment.js";
import type { Position } from "./position.js";
import type { TrueSide } from "./true-side.js";

/** Whether two models have the same feasible set. */
export function sameLimits(a: UnitModel, b: UnitModel): boolean {
  const limits = (model: UnitModel): string => JSON.stringify({ ...model, curves: 0, startCosts: 0, fixedCost: 0 });
  return limits(a) === limits(b);
}

/** Whether the offered cost less the true one is convex in each period's output. */
function markupIsConvex(offered: UnitModel, truth: UnitModel): boolean {
  return offered.curves.every((curve, t) => {
    const slopes = segments(curve, offered.low[t], offered.high[t]).flatMap(({ from, to, slope }) =>
      segments(truth.curves[t], from, to).map((piece) => slope - piece.slope),
    );
    return slopes.every((slope, k) => k === 0 || slope >= slopes[k - 1] - 1e-9);
  });
}

/** Whether no mix of the dispatch and another schedule can pay more than the better of the two. */
function mixingCannotGain({ model }: Position, side: TrueSide): boolean {
  if (side.looksAhead) return false;
  if (side.truthful) return true;
  const truth = unitModel(side.truth, side.periods);
  return !side.charged && sameLimits(model, truth) && markupIsConvex(model, truth);
}

/**
 * The best schedule with the dispatched commitment. It is written as a share of the dispatch plus the rest of some
 * other offered schedule y, and is paid its offered cost less that mix's, in which the dispatch counts U less.
 */
export function respondToHull(position: Position, side: TrueSide): Candidates {
  const { model, dispatch, lostOpportunity } = position;
  const payoff = mixingCannotGain(position, side) ? undefined : side.program(dispatch.on);
  if (!payoff) return NO_CANDIDATES;
  const { program, terms } = payoff;
  const share = program.addColumn(0, 0, 1);
  const rest = new Linear(1).add(share, -1);
  const paid = addOrderedRunningCost(program, model, terms).add(share, lostOpportunity);
  const otherOutput = dispatch.outputMw.map((mw, t) => terms.output[t].with(Linear.of(share, -mw)));
  const otherReserve = dispatch.reserveMw.map((mw, t) => terms.reserve[t].with(Linear.of(share, -mw)));
  for (const limit of commitmentLimits(model, dispatch.on)) {
    const t = limit.period;
    const used = new Linear().plus(otherOutput[t], limit.output).plus(otherReserve[t], limit.reserve);
    if (limit.previous !== 0) used.plus(otherOutput[t - 1], limit.previous);
    program.atMost(used.plus(rest, -limit.bound), 0);
  }
  model.curves.forEach((curve, t) => {
    if (!dispatch.on[t]) return;
    const otherCost = program.addColumn(0, -Infinity, Infinity);
    curve.slope.forEach((slope, k) => {
      program.atMost(
        Linear.of(otherCost, -1)
          .plus(otherOutput[t], slope)
          .plus(rest, curve.cost[k] - slope * curve.mw[k]),
        0,
      );
    });
    paid.add(otherCost, -1).add(share, -costAt(curve, dispatch.outputMw[t]));
  });
  program.addCost(paid, -1);
  return { schedules: [side.solve(payoff)], exact: true };
}
