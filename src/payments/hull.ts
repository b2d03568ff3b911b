// Equation (27) over status and output. A status is a corner of the cube, so only schedules with the dispatched
// commitment can be mixed from the dispatch. Each is a mix of it and one point further along the same ray.
import { sameCommitment, type Schedule } from "../market/schedule.js";
import { commitmentLimits, slackAt } from "../resources/program/limits.js";
import { modelCost } from "../resources/unit-model.js";
import { outputHullFamily } from "./output-hull.js";
import { publishAmendment, type Family } from "./support/amendment.js";
import { respondToHull } from "./support/hull-response.js";
import type { Payment } from "./payment.js";
import type { Position } from "./position.js";

/** A limit that the ray nears more slowly than this is rounding noise, which would wipe out the payment. */
const SLOWEST_MW = 1e-7;

function hullAt({ model, dispatch, lostOpportunity }: Position, schedule: Schedule): number {
  if (!sameCommitment(schedule, dispatch)) return 0;
  let reach = Infinity;
  for (const limit of commitmentLimits(model, dispatch.on)) {
    const slack = slackAt(limit, dispatch);
    const rate = slack - slackAt(limit, schedule);
    if (rate > SLOWEST_MW) reach = Math.min(reach, slack / rate);
  }
  if (reach <= 1 || reach === Infinity) return 0;
  const direction = schedule.outputMw.map((mw, t) => mw - dispatch.outputMw[t]);
  const costAlong = (step: number): number =>
    modelCost(
      model,
      dispatch.on,
      dispatch.outputMw.map((mw, t) => mw + step * direction[t]),
    );
  const kinks = direction.flatMap((change, t) => model.curves[t].mw.map((mw) => (mw - dispatch.outputMw[t]) / change));
  const [atDispatch, here] = [costAlong(0), costAlong(1)];
  const paidVia = (step: number): number =>
    lostOpportunity * (1 - 1 / step) + here - atDispatch - (costAlong(step) - atDispatch) / step;
  return Math.max(0, ...[reach, ...kinks.filter((step) => step > 1 && step < reach)].map(paidVia));
}

function hullFamily(position: Position): Family {
  return { at: (schedule) => hullAt(position, schedule), respond: (side) => respondToHull(position, side) };
}

export const hull: Payment = {
  name: "hull",
  summary: "Amendment: the concave hull of profit, over status and output",
  amendment: true,
  needsLinearRevenue: true,
  // A store has one commitment, so its two hulls are the same.
  publish: (position) => publishAmendment(position, position.model.reservoir ? outputHullFamily : hullFamily),
};
