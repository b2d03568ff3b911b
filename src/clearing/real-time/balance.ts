import type { Market, Scarcity, ScarcityPrices } from "../../market/market.js";
import { fleetTotal, sum, zeros, type Schedule } from "../../market/schedule.js";
import { TOLERANCE_MW } from "../../market/tolerances.js";
import type { Unit } from "../../market/unit.js";
import { withinBoth } from "../../resources/terms.js";
import { FREE, headroomMw, unitModel } from "../../resources/unit-model.js";
import { commit, gapBase } from "../search/commit.js";
import { dispatchCommitment } from "../dispatch.js";
import { pooledProblem, type Problem } from "../problem.js";

export interface BalancingInput {
  /** The offers, with the day's demand. */
  readonly market: Market;
  readonly truths: readonly Unit[];
  /** What each unit chose: its dispatch, unless it deviated. */
  readonly chosen: readonly Schedule[];
  readonly deviated: readonly boolean[];
  readonly starts: "any" | "quick" | "none";
  readonly gap: number;
  readonly scarcityPrices: ScarcityPrices;
}

export interface Balanced {
  readonly schedules: Schedule[];
  readonly scarcity: Scarcity;
  /** The proven gap, as a share of the followers' cost, if they had to be committed again; otherwise 0. */
  readonly gap: number;
}

function isQuick(unit: Unit): boolean {
  return unit.kind === "thermal" && Math.max(unit.minUpPeriods, unit.minDownPeriods) * unit.periodHours <= 1;
}

/** A renewable's offer cut down to what it can truly do. Thermal units are narrowed as models. */
function narrowed(offer: Unit, truth: Unit): Unit {
  if (offer.kind !== "renewable" || truth.kind !== "renewable" || offer === truth) return offer;
  return {
    ...offer,
    minMw: offer.minMw.map((mw, t) => Math.max(mw, truth.minMw[t])),
    maxMw: offer.maxMw.map((mw, t) => Math.min(mw, truth.maxMw[t])),
  };
}

/**
 * Covers the deviators by moving the followers, at least offered cost and within both their offered and true limits.
 * Reserve may be used up. Followers are started only for a shortfall, and none is stopped.
 */
export function balance({ market, truths, chosen, deviated, starts, gap, scarcityPrices }: BalancingInput): Balanced {
  const periods = market.demandMw.length;
  const followers = [...market.units.keys()].filter((i) => !deviated[i]);
  const fixedMw = fleetTotal(
    chosen.filter((_, i) => deviated[i]),
    "outputMw",
    periods,
  );
  const pooled = pooledProblem({
    periodHours: market.periodHours,
    demandMw: market.demandMw.map((mw, t) => mw - fixedMw[t]),
    reserveMw: zeros(periods),
    units: followers.map((i) => narrowed(market.units[i], truths[i])),
  });
  const unitOf = pooled.unitIndex.map((k) => followers[k]);
  const models = pooled.models.map((model, k) =>
    k < unitOf.length && truths[unitOf[k]] !== market.units[unitOf[k]]
      ? withinBoth(model, unitModel(truths[unitOf[k]], periods))
      : model,
  );
  const problem: Problem = { ...pooled, models };
  const commitment = pooled.pool(followers.map((i) => chosen[i]));
  let dispatch = dispatchCommitment(problem, commitment, scarcityPrices);
  if (!dispatch) throw new Error("Balancing found no schedule for the followers.");

  let openGap = 0;
  if (starts !== "none" && sum(dispatch.scarcity.unservedMw) > TOLERANCE_MW) {
    const startable = models.map((model, k) => {
      const unit = truths[unitOf[k]];
      const mayStart = unit?.kind === "thermal" && (starts === "any" || isQuick(unit));
      return {
        ...model,
        status: commitment[k].map((on, t) => (on === 0 && mayStart && model.status[t] === FREE ? FREE : on)),
      };
    });
    const again = commit({ ...problem, models: startable }, { gap, scarcityPrices })!;
    if (again.dispatch.objective < dispatch.objective) dispatch = again.dispatch;
    openGap = Math.max(0, dispatch.objective - again.bound) / Math.max(gapBase(problem, dispatch), 1);
  }
  unitOf.forEach((i, k) => {
    const { on, outputMw, reserveMw } = dispatch.schedules[k];
    chosen[i].reserveMw.forEach((mw, t) => (reserveMw[t] = Math.min(mw, headroomMw(models[k], on, outputMw, t))));
  });
  const schedules = [...chosen];
  pooled.unpool(dispatch.schedules).forEach((schedule, k) => (schedules[followers[k]] = schedule));
  return { schedules, scarcity: dispatch.scarcity, gap: openGap };
}
