import { costAt, segments } from "../../resources/curve.js";
import { commitmentLimits } from "../../resources/program/limits.js";
import { unitModel, type UnitModel } from "../../resources/unit-model.js";
import { Linear } from "../../solver/linear.js";
import type { Program } from "../../solver/program.js";
import type { ScheduleTerms } from "./schedule-terms.js";
import { followingIsBest, offersTrueLimits, respondWithinOffer } from "./offered-response.js";
import { NO_CANDIDATES, type Candidates } from "../payment.js";
import type { Position } from "../position.js";
import { ProofSide } from "./proof-side.js";
import type { TrueSide } from "./true-side.js";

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
function mixingCannotGain(position: Position, side: TrueSide): boolean {
  if (followingIsBest(side)) return true;
  if (side.looksAhead || side.charged || side instanceof ProofSide) return false;
  return offersTrueLimits(position, side) && markupIsConvex(position.model, unitModel(side.truth, side.periods));
}

/**
 * Writes x as a share of the dispatch plus the rest of some other offered schedule. It is paid its offered cost less
 * that mix's, in which the dispatch counts U less.
 */
function addHull({ model, dispatch, lostOpportunity }: Position, program: Program, x: ScheduleTerms): Linear {
  const share = program.addColumn(0, 0, 1);
  const rest = new Linear(1).add(share, -1);
  const paid = Linear.of(share, lostOpportunity);
  const otherOutput = dispatch.outputMw.map((mw, t) => x.output[t].with(Linear.of(share, -mw)));
  const otherReserve = dispatch.reserveMw.map((mw, t) => x.reserve[t].with(Linear.of(share, -mw)));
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
    paid.plus(x.whileOn(t, (mw) => costAt(curve, mw)));
    paid.add(otherCost, -1).add(share, -costAt(curve, dispatch.outputMw[t]));
  });
  return paid;
}

/** The best schedule with the dispatched commitment, which is the only one that the hull pays. */
export function respondToHull(position: Position, side: TrueSide): Candidates {
  if (mixingCannotGain(position, side)) return NO_CANDIDATES;
  return respondWithinOffer(position, side, (program, x) => addHull(position, program, x), position.dispatch.on);
}
