import { withInjections, type Market, type Scarcity, type ScarcityPrices } from "../../market/market.js";
import { sum, zeros, type Schedule } from "../../market/schedule.js";
import { TOLERANCE_MW } from "../../market/tolerances.js";
import type { Unit } from "../../market/unit.js";
import { FREE, type UnitModel } from "../../resources/model.js";
import { withinBoth } from "../../resources/terms.js";
import { headroomMw, unitModel } from "../../resources/unit-model.js";
import type { Dispatched } from "../dispatched.js";
import { redispatch } from "../redispatch.js";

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

/**
 * Covers the deviators by moving the followers, at least offered cost and within both their offered and true limits.
 * Reserve may be used up. Followers are started only for a shortfall, and none is stopped.
 */
export function balance({ market, truths, chosen, deviated, starts, gap, scarcityPrices }: BalancingInput): Balanced {
  const periods = market.demandMw.length;
  const followers = [...market.units.keys()].filter((i) => !deviated[i]);
  const fixed = market.units.flatMap(({ bus }, i) => (deviated[i] ? [{ bus, mw: chosen[i].outputMw }] : []));
  const rest = {
    ...withInjections(market, fixed),
    reserveMw: zeros(periods),
    units: followers.map((i) => market.units[i]),
  };
  const narrow = (model: UnitModel, i: number): UnitModel =>
    truths[i] === market.units[i] ? model : withinBoth(model, unitModel(truths[i], periods));
  const clear = (mayStart: (unit: Unit) => boolean): Dispatched | undefined =>
    redispatch(rest, {
      gap,
      scarcityPrices,
      limit(model, k) {
        const own = narrow(model, followers[k]);
        return {
          ...own,
          status: chosen[followers[k]].on.map((on, t) =>
            on === 0 && mayStart(truths[followers[k]]) && own.status[t] === FREE ? FREE : on,
          ),
        };
      },
    });
  let found = clear(() => false)!;
  if (starts !== "none" && sum(found.scarcity.unservedMw) > TOLERANCE_MW)
    found = clear((unit) => unit.kind === "thermal" && (starts === "any" || isQuick(unit)))!;
  const schedules = [...chosen];
  followers.forEach((i, k) => {
    const { on, outputMw } = found.schedules[k];
    const model = narrow(unitModel(market.units[i], periods), i);
    schedules[i] = {
      on,
      outputMw,
      reserveMw: chosen[i].reserveMw.map((mw, t) => Math.min(mw, headroomMw(model, on, outputMw, t))),
    };
  });
  return { schedules, scarcity: found.scarcity, gap: found.gap };
}
