import { bandWidth, hasBand, withinBand } from "../market/deviation.js";
import { Linear } from "../solver/linear.js";
import type { Program } from "../solver/program.js";
import { publishAmendment } from "./support/amendment.js";
import { generalForm } from "./support/general-form.js";
import { lossTerm, type ScheduleTerms } from "./support/schedule-terms.js";
import { followingIsBest, respondWithinOffer } from "./support/offered-response.js";
import { NO_CANDIDATES, type Payment } from "./payment.js";
import type { Position } from "./position.js";

function addCappedBand(position: Position, program: Program, x: ScheduleTerms): Linear {
  const { dispatch, rules, revenue, lostOpportunity } = position;
  const hold = (term: Linear, mw: number): number =>
    program.addRow(mw - bandWidth(rules, mw), term, mw + bandWidth(rules, mw));
  dispatch.outputMw.forEach((mw, t) => hold(x.output[t], mw));
  dispatch.reserveMw.forEach((mw, t) => hold(x.reserve[t], mw));
  const paid = Linear.of(program.addColumn(0, -Infinity, lostOpportunity));
  program.atMost(paid.with(lossTerm(position, x), -1), -(revenue.withinBand ?? 0));
  return paid;
}

/** Equation (24), with U inside the tolerance band as gamma. */
export const cappedBand: Payment = {
  name: "capped-band",
  summary: "Amendment: the lost opportunity within the band, capped so that the band's edge gains nothing",
  amendment: true,
  publish: (position) =>
    publishAmendment(position, ({ rules, dispatch, lostOpportunity }) => ({
      ...generalForm(position, (schedule) => (withinBand(rules, dispatch, schedule) ? lostOpportunity : 0)),
      respond: (side) =>
        followingIsBest(side) || !hasBand(rules)
          ? NO_CANDIDATES
          : respondWithinOffer(position, side, (program, x) => addCappedBand(position, program, x), dispatch.on),
    })),
};
