// Equation (32): each commitment is paid what its best dispatch earns less than P+.
import { sum, zeros, type Schedule } from "../market/schedule.js";
import { responderFor } from "../resources/response/best-response.js";
import { withStatus } from "../resources/terms.js";
import { FREE, startCost } from "../resources/unit-model.js";
import { Linear } from "../solver/linear.js";
import type { Program } from "../solver/program.js";
import { publishAmendment } from "./support/amendment.js";
import { commitmentRepair } from "./commitment.js";
import { paidModel, type ScheduleTerms } from "./support/schedule-terms.js";
import { longestPath, runProfit } from "./support/longest-path.js";
import { followingIsBest, offersTrueLimits, respondWithinOffer } from "./support/offered-response.js";
import { NO_CANDIDATES, type Candidates, type Payment } from "./payment.js";
import type { Position } from "./position.js";
import { addRunNetwork, onRuns } from "./support/run-network.js";
import type { TrueSide } from "./support/true-side.js";
import { NUDGE } from "./support/unit-program.js";

function allCommitmentsAt(position: Position, schedule: Schedule): number {
  const { revenue, maxProfit } = position;
  const model = withStatus(paidModel(position), schedule.on);
  const best = model ? responderFor(model.periods).respond(model, revenue.prices) + (revenue.lumpSum ?? 0) : -Infinity;
  // A schedule that is feasible only within tolerance can have a commitment that the model refuses.
  return Math.max(0, maxProfit - Math.max(best, position.profitAt(schedule)));
}

/**
 * For true limits: the longest path over today's runs, each worth its true best profit less its offered one. The day's
 * last run is also worth what the unit could earn afterwards.
 */
function byLongestPath(position: Position, side: TrueSide): Candidates {
  const [offered, truth] = [paidModel(position), side.model];
  const { dispatch, revenue } = position;
  const later = truth.status.slice(side.periods);
  const runs = onRuns(offered).map((run) => {
    const kept = sum(run.on.map((on, t) => on * (dispatch.on[t] ? NUDGE : -NUDGE)));
    const unpaid = runProfit(offered, revenue.prices, run);
    const worth = (after: readonly number[]): number =>
      unpaid === -Infinity ? -Infinity : runProfit(truth, side.prices, run, after) - unpaid + kept;
    const asLast = worth(later);
    return { ...run, asLast, asEarlier: side.looksAhead ? worth(later.map(() => 0)) : asLast };
  });
  const on = longestPath(offered, runs, (off, t) => startCost(offered, off, t) - startCost(truth, off, t));
  return {
    schedules: [on, zeros(side.periods)].map((status) => status && side.bestWithCommitment(status)),
    exact: true,
  };
}

/** For any limits: minus the best offered profit of x's commitment. Whole statuses leave the flow one path. */
function addAllCommitments(position: Position, program: Program, x: ScheduleTerms): Linear {
  const model = paidModel(position);
  const runs = onRuns(model);
  const { flows, on, stop, atStart } = addRunNetwork(program, model, runs, new Linear(1));
  const paid = new Linear();
  runs.forEach((run, k) => {
    const profit = runProfit(model, position.revenue.prices, run);
    if (profit === -Infinity) program.upper[flows[k]] = 0;
    else paid.add(flows[k], -profit);
  });
  on.forEach((status, t) => {
    program.addRow(0, status.with(x.on[t], -1), 0);
    program.addRow(0, stop[t].with(x.stop[t], -1), 0);
    paid.plus(atStart(t, (off) => startCost(model, off, t)));
  });
  return paid;
}

function respond(position: Position, side: TrueSide): Candidates {
  // An offer with only one commitment is paid at the dispatch alone.
  if (followingIsBest(side) || !position.model.status.includes(FREE)) return NO_CANDIDATES;
  return offersTrueLimits(position, side)
    ? byLongestPath(position, side)
    : respondWithinOffer(position, side, (program, x) => addAllCommitments(position, program, x));
}

export const allCommitments: Payment = {
  name: "all-commitments",
  summary: "Amendment: for every commitment, what its best dispatch earns less than the maximum",
  amendment: true,
  needsLinearRevenue: true,
  publish: (position) =>
    publishAmendment(position, () => ({
      repair: commitmentRepair(position),
      at: (schedule) => allCommitmentsAt(position, schedule),
      respond: (side) => respond(position, side),
    })),
};
