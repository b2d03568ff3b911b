// Other dispatches within the gap, which show how far a figure depends on the one that the search happened to find.
import { randomStream } from "../../base/random.js";
import { isScarce } from "../../market/market.js";
import { clamp } from "../../market/schedule.js";
import { TOLERANCE_MONEY } from "../../market/tolerances.js";
import { costAt } from "../../resources/curve.js";
import { FREE } from "../../resources/model.js";
import { withStatusPrices } from "../../resources/terms.js";
import { dispatchCommitment } from "../dispatch.js";
import { findLikeUnits } from "../hull/like-units.js";
import { countChoices, type Problem } from "../problem.js";
import { commit, type CommitOptions, type Committed } from "./commit.js";
import { SMALL } from "./effort.js";
import { gapBase, isWithin } from "./goal.js";

/** The standard deviation of the changes to fixed costs, at most and at least. The least only breaks ties. */
const WIDEST = 0.1;
const NARROWEST = 1e-6;
/** Each try that misses the gap is followed by one with a third of the change. */
const TRIES = 3;

/** Like units get the same change, so that they stay alike. */
function steered(problem: Problem, variant: number, spread: number): Problem {
  const models = [...problem.models];
  const random = randomStream(variant, "dispatch");
  for (const { model, members } of findLikeUnits(problem)) {
    const share = spread * random.normal();
    if (!model.status.includes(FREE)) continue;
    const startCosts = model.startCosts.map(({ offPeriods, cost, byPeriod }) => ({
      offPeriods,
      cost: cost * (1 + share),
      byPeriod: byPeriod?.map((own) => own * (1 + share)),
    }));
    const rebates = model.curves.map((curve, t) => -share * costAt(curve, model.low[t]));
    for (const member of members) models[member] = { ...withStatusPrices(models[member], rebates), startCosts };
  }
  return { ...problem, models };
}

/** Steers a second search by seeded changes to fixed costs, and judges what it finds by the real offers. */
export function variantOf(problem: Problem, usual: Committed, variant: number, options: CommitOptions): Committed {
  if (countChoices(problem) === 0) return usual;
  const reached =
    (usual.dispatch.objective - usual.bound) / Math.max(gapBase(problem, usual.dispatch), TOLERANCE_MONEY);
  const promised = countChoices(problem) <= SMALL ? 0 : options.gap;
  const gap = Math.min(promised, 2 * Math.max(options.targetGap ?? promised, reached));
  const scarcityPrices = isScarce(usual.dispatch.scarcity) ? options.scarcityPrices : undefined;
  for (let attempt = 0; attempt < TRIES; attempt++) {
    const spread = clamp(1.5 * Math.sqrt(gap), NARROWEST, WIDEST) / 3 ** attempt;
    const other = commit(steered(problem, variant, spread), { ...options, hint: usual.hull.prices, capped: true });
    const dispatch =
      other &&
      dispatchCommitment(
        problem,
        other.dispatch.schedules.map(({ on }) => on),
        scarcityPrices,
      );
    if (dispatch && isWithin(gap, problem, { dispatch, bound: usual.bound })) return { ...usual, dispatch };
  }
  return usual;
}
