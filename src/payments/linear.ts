// The unit's own linear constraints, at the multipliers of (14)-(15). Equation (33) is the one-period case.
import { dot, sum, type Schedule } from "../market/schedule.js";
import { TOLERANCE_MONEY, TOLERANCE_MW } from "../market/tolerances.js";
import { Linear } from "../solver/linear.js";
import { Program } from "../solver/program.js";
import { solve } from "../solver/solver.js";
import { constantProfitFamily } from "./constant-profit.js";
import { publishAmendment, type Family } from "./support/amendment.js";
import { lossTerm, knownTerms, weightedSum, type ScheduleTerms } from "./support/schedule-terms.js";
import { addMixture } from "./support/mixture.js";
import { followingIsBest, respondWithinOffer } from "./support/offered-response.js";
import { ownSlacks } from "./support/own-slacks.js";
import { NO_CANDIDATES, type Payment } from "./payment.js";
import type { Position } from "./position.js";
import { TIGHT } from "./support/unit-program.js";

function slacksAt(position: Position, schedule: Schedule): number[] {
  return ownSlacks(position, knownTerms(position.model, schedule)).map(({ constant }) => Math.max(0, constant));
}

/**
 * How far rounding can take a schedule's loss below zero. The preferred schedule loses nothing and may have any weight,
 * so with no such allowance the LP below can be unbounded.
 */
function lossRounding({ model, revenue: { prices }, maxProfit }: Position): number {
  const turnover = model.curves.map(({ cost }, t) => {
    const mw = Math.max(Math.abs(model.low[t]), Math.abs(model.high[t]));
    return (
      Math.max(...cost.map(Math.abs)) +
      model.periodHours * mw * (Math.abs(prices.energy[t]) + Math.abs(prices.reserve[t]))
    );
  });
  return 1e-14 * (sum(turnover) + Math.abs(maxProfit));
}

/**
 * The dual of (15) asks for schedules, with any weights, that lose least in all and have as much of every slack as the
 * dispatch. Over the unit's convex hull that is one LP, and its duals are the multipliers.
 */
function bestMultipliers(position: Position, gains: readonly number[]): number[] {
  const program = new Program();
  const mix = addMixture(program, position.model, Linear.of(program.addColumn(0, 0, Infinity)));
  program.addCost(lossTerm(position, mix).plus(mix.one, lossRounding(position)));
  const rows = ownSlacks(position, mix).map((slack, k) =>
    gains[k] > 0 ? program.addRow(gains[k], slack, Infinity) : -1,
  );
  const duals = solve(program, TIGHT)?.duals;
  if (!duals) throw new Error(`The solver found no multipliers for ${position.offer.name}'s constraints.`);
  return rows.map((row) => (row < 0 ? 0 : Math.max(0, duals[row])));
}

function linearFamily(position: Position): Family {
  const atDispatch = slacksAt(position, position.dispatch);
  const atPreferred = slacksAt(position, position.preferred);
  // A constraint helps only if it is slack at the dispatch, and by (13) only if it binds at the preferred schedule.
  const gains = atDispatch.map((slack, k) => (slack > TOLERANCE_MW && atPreferred[k] <= TOLERANCE_MW ? slack : 0));
  const multipliers = gains.some((gain) => gain > 0) ? bestMultipliers(position, gains) : gains;
  const left = position.lostOpportunity - dot(multipliers, atDispatch);
  const paid = (x: ScheduleTerms): Linear => weightedSum(ownSlacks(position, x), multipliers);
  return {
    repair: left > TOLERANCE_MONEY ? left : 0,
    at: (schedule) => dot(multipliers, slacksAt(position, schedule)),
    respond: (side) => (followingIsBest(side) ? NO_CANDIDATES : respondWithinOffer(position, side, (_, x) => paid(x))),
  };
}

export const linear: Payment = {
  name: "linear",
  summary: "Amendment: a price on the slack of each of the unit's own linear constraints",
  amendment: true,
  needsLinearRevenue: true,
  // With both modes allowed a store is an LP. Its duals are best multipliers, and they bring every schedule up to that
  // LP's maximum. Capped by (24), that is constant profit.
  publish: (position) => publishAmendment(position, position.model.reservoir ? constantProfitFamily : linearFamily),
};
