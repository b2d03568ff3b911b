// Equation (32): each commitment is paid what its best dispatch earns less than P+.
import type { Prices, Schedule } from "../market/schedule.js";
import { responderFor } from "../response/best-response.js";
import { withStatus } from "../response/terms.js";
import { startCost, type UnitModel } from "../response/unit-model.js";
import { Linear } from "../solver/linear.js";
import type { Program } from "../solver/program.js";
import { publishAmendment } from "./amendment.js";
import { commitmentRepair } from "./commitment.js";
import { paidModel, type Lifted } from "./lifted.js";
import { followingIsBest, respondWithinOffer } from "./offered-response.js";
import { NO_CANDIDATES, type Payment } from "./payment.js";
import type { Position } from "./position.js";
import { addRunNetwork, onRuns, type OnRun } from "./run-network.js";

function allCommitmentsAt(position: Position, schedule: Schedule): number {
  const { revenue, maxProfit } = position;
  const model = withStatus(paidModel(position), schedule.on);
  const best = model ? responderFor(model.periods).respond(model, revenue.prices) + (revenue.lumpSum ?? 0) : -Infinity;
  // A schedule that is feasible only within tolerance can have a commitment that the model refuses.
  return Math.max(0, maxProfit - Math.max(best, position.profitAt(schedule)));
}

/** The most that one run can earn, before the cost of its start. */
function runProfit(model: UnitModel, prices: Prices, { first, on }: OnRun): number {
  const initial = first === 0 ? model.initial : { on: false, periods: 1, outputMw: 0 };
  const alone = { ...model, status: on, initial, minUp: 1, startCosts: [{ offPeriods: 1, cost: 0 }] };
  return responderFor(model.periods).respond(alone, prices);
}

/** Minus the best profit of x's commitment, which is the sum over its runs. Whole statuses leave the flow one path. */
function addAllCommitments(position: Position, program: Program, x: Lifted): Linear {
  const model = paidModel(position);
  const runs = onRuns(model)
    .map((run) => ({ ...run, profit: runProfit(model, position.revenue.prices, run) }))
    .filter(({ profit }) => profit > -Infinity);
  const network = addRunNetwork(program, model, runs, new Linear(1));
  const paid = runs.reduce((sum, { profit }, k) => sum.add(network.flows[k], -profit), new Linear());
  network.on.forEach((on, t) => {
    program.addRow(0, on.with(x.on[t], -1), 0);
    program.addRow(0, network.stop[t].with(x.stop[t], -1), 0);
    paid.plus(network.atStart(t, (off) => startCost(model, off)));
  });
  return paid;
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
      respond: (side) =>
        followingIsBest(side)
          ? NO_CANDIDATES
          : respondWithinOffer(position, side, (program, x) => addAllCommitments(position, program, x)),
    })),
};
