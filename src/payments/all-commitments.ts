// Equation (32): each commitment is paid what its best dispatch earns less than P+.
import type { Schedule } from "../market/schedule.js";
import { responderFor } from "../resources/response/best-response.js";
import { withStatus } from "../resources/terms.js";
import { startCost } from "../resources/unit-model.js";
import { Linear } from "../solver/linear.js";
import { Program } from "../solver/program.js";
import { solve } from "../solver/solver.js";
import { publishAmendment } from "./support/amendment.js";
import { commitmentRepair } from "./commitment.js";
import { profitTerm, paidModel, type ScheduleTerms } from "./support/schedule-terms.js";
import { addMixture, type Mixture } from "./support/mixture.js";
import { followingIsBest, offersTrueLimits, respondWithinOffer } from "./support/offered-response.js";
import { NO_CANDIDATES, type Candidates, type Payment } from "./payment.js";
import type { Position } from "./position.js";
import { addRunNetwork, onRuns } from "./support/run-network.js";
import type { TrueSide } from "./support/true-side.js";
import { drawStatus, TIGHT } from "./support/unit-program.js";

function allCommitmentsAt(position: Position, schedule: Schedule): number {
  const { revenue, maxProfit } = position;
  const model = withStatus(paidModel(position), schedule.on);
  const best = model ? responderFor(model.periods).respond(model, revenue.prices) + (revenue.lumpSum ?? 0) : -Infinity;
  // A schedule that is feasible only within tolerance can have a commitment that the model refuses.
  return Math.max(0, maxProfit - Math.max(best, position.profitAt(schedule)));
}

/**
 * Minus the best offered profit of the commitment that a flow stands for, which is a sum over its runs and starts. Runs
 * may go on past the day. Those that the offer's ramps rule out are shut.
 */
function payByRun(position: Position, program: Program, { runs, atStart }: Pick<Mixture, "runs" | "atStart">): Linear {
  const model = paidModel(position);
  const paid = new Linear();
  for (const { first, on, flow } of runs.filter(({ first }) => first < model.periods)) {
    const initial = first === 0 ? model.initial : { on: false, periods: 1, outputMw: 0 };
    const status = on.slice(0, model.periods);
    const alone = { ...model, status, initial, minUp: 1, startCosts: [{ offPeriods: 1, cost: 0 }] };
    const profit = responderFor(model.periods).respond(alone, position.revenue.prices);
    if (profit === -Infinity) program.upper[flow] = 0;
    else paid.add(flow, -profit);
  }
  model.status.forEach((_, t) => paid.plus(atStart(t, (off) => startCost(model, off))));
  return paid;
}

/** For true limits: a longest path over runs, each worth its true best profit less its offered one, as one LP. */
function byLongestPath(position: Position, side: TrueSide): Candidates | undefined {
  const program = new Program();
  const mix = addMixture(program, side.model, new Linear(1));
  program.addCost(profitTerm(mix, side.model, side.prices).plus(payByRun(position, program, mix)), -1);
  position.dispatch.on.forEach((status, t) => drawStatus(program, mix.on[t], status));
  const values = solve(program, TIGHT)?.values;
  const on = values && mix.on.slice(0, side.periods).map((status) => status.at(values));
  if (!on?.every((status) => Math.abs(status - Math.round(status)) < 1e-6)) return undefined;
  return { schedules: [side.bestWithCommitment(on.map((status) => Number(status > 0.5)))], exact: true };
}

/** For any limits. Whole statuses leave the flow one path. */
function addAllCommitments(position: Position, program: Program, x: ScheduleTerms): Linear {
  const runs = onRuns(position.model);
  const { flows, on, stop, atStart } = addRunNetwork(program, position.model, runs, new Linear(1));
  on.forEach((status, t) => {
    program.addRow(0, status.with(x.on[t], -1), 0);
    program.addRow(0, stop[t].with(x.stop[t], -1), 0);
  });
  return payByRun(position, program, { runs: runs.map((run, k) => ({ ...run, flow: flows[k] })), atStart });
}

function respond(position: Position, side: TrueSide): Candidates {
  if (followingIsBest(side)) return NO_CANDIDATES;
  return (
    (offersTrueLimits(position, side) ? byLongestPath(position, side) : undefined) ??
    respondWithinOffer(position, side, (program, x) => addAllCommitments(position, program, x))
  );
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
