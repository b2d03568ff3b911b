// Equation (27) over output and reserve alone. In terms of the loss P+ - P, a schedule is paid its own loss less the
// least average loss of a mix with the same output and reserve, in which the dispatch counts as losing nothing.
import { clamp, type Schedule } from "../market/schedule.js";
import { TOLERANCE_MW } from "../market/tolerances.js";
import { Linear } from "../solver/linear.js";
import { Program } from "../solver/program.js";
import { withSolver } from "../solver/solver.js";
import { publishAmendment, type Family } from "./support/amendment.js";
import { lossAt } from "./support/general-form.js";
import { lossTerm, type ScheduleTerms } from "./support/schedule-terms.js";
import { addMixture, type Support } from "./support/mixture.js";
import { followingIsBest, respondWithinOffer } from "./support/offered-response.js";
import { NO_CANDIDATES, type Payment } from "./payment.js";
import type { Position } from "./position.js";
import { TIGHT } from "./support/unit-program.js";

/** A schedule that loses less than this has nothing to be paid. */
const NO_LOSS = 1e-6;

/** The mix's average loss, and its outputs followed by its reserves. */
function addMix(position: Position, program: Program, support?: Support): { loss: Linear; quantities: Linear[] } {
  const { model, dispatch } = position;
  const share = program.addColumn(0, 0, 1);
  const others = addMixture(program, model, new Linear(1).add(share, -1), support);
  const dispatched = [...dispatch.outputMw, ...dispatch.reserveMw];
  return {
    loss: lossTerm(position, others),
    quantities: [...others.output, ...others.reserve].map((term, k) => term.with(Linear.of(share, dispatched[k]))),
  };
}

/**
 * Lends `work` the family's value at any schedule that is on, and holds reserve, only where one of `like` does. One LP
 * serves them all, each solve starting from the last.
 */
export function withOutputHull<Result>(
  position: Position,
  like: readonly Schedule[],
  work: (at: (schedule: Schedule) => number) => Result,
): Result {
  const program = new Program();
  const { loss, quantities } = addMix(position, program, {
    mayRun: (t) => position.model.low[t] <= 0 || like.some(({ on }) => on[t] === 1),
    mayHoldReserve: (t) => like.some(({ reserveMw }) => reserveMw[t] > 0),
  });
  program.addCost(loss);
  const rows = quantities.map((term) => program.addRow(0, term, 0));
  return withSolver(program, TIGHT, (solver) =>
    work((schedule) => {
      const own = lossAt(position, schedule);
      const wanted = [...schedule.outputMw, ...schedule.reserveMw];
      // A schedule may lie outside the hull by the checker's tolerance, in each period of a ramp.
      for (const width of [0, TOLERANCE_MW, TOLERANCE_MW * (rows.length + 1)]) {
        solver.setRowBounds(
          rows,
          wanted.map((mw) => mw - width),
          wanted.map((mw) => mw + width),
        );
        const least = solver.solve()?.objective;
        if (least !== undefined) return clamp(own - least, 0, own);
      }
      throw new Error(`No mix of ${position.offer.name}'s schedules gives a schedule that its offer allows.`);
    }),
  );
}

function addOutputHull(position: Position, program: Program, x: ScheduleTerms): Linear {
  const { loss, quantities } = addMix(position, program);
  [...x.output, ...x.reserve].forEach((term, k) => program.addRow(0, term.with(quantities[k], -1), 0));
  if (!position.model.reservoir) return lossTerm(position, x).plus(loss, -1);
  // A mix that charges and discharges at once can lose less than nothing. Equation (24) caps the payment there.
  const counted = Linear.of(program.addColumn(0, 0, Infinity));
  program.atMost(loss.with(counted, -1), 0);
  return lossTerm(position, x).plus(counted, -1);
}

export function outputHullFamily(position: Position): Family {
  return {
    at: (schedule) =>
      lossAt(position, schedule) < NO_LOSS ? 0 : withOutputHull(position, [schedule], (at) => at(schedule)),
    respond: (side) =>
      followingIsBest(side)
        ? NO_CANDIDATES
        : respondWithinOffer(position, side, (program, x) => addOutputHull(position, program, x)),
  };
}

export const outputHull: Payment = {
  name: "output-hull",
  summary: "Amendment: the concave hull of profit, over output alone",
  amendment: true,
  needsLinearRevenue: true,
  publish: (position) => publishAmendment(position, outputHullFamily),
};
