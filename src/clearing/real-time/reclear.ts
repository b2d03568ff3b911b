// Clears the followers again from their day-ahead commitment, for balancing or for a real-time market.
import type { Market, ScarcityPrices } from "../../market/market.js";
import { sum, type Schedule } from "../../market/schedule.js";
import { TOLERANCE_MW } from "../../market/tolerances.js";
import type { Unit } from "../../market/unit.js";
import { FREE, type UnitModel } from "../../resources/model.js";
import { withinBoth } from "../../resources/terms.js";
import { unitModel } from "../../resources/unit-model.js";
import type { ClearingHint } from "../clear.js";
import type { Dispatched } from "../dispatched.js";
import { redispatch } from "../redispatch.js";
import type { StepListener } from "../search/goal.js";

/** Plain JSON that no pricing rule or payment enters, so that designs can share the result. */
export interface Reclearing {
  /** The followers' offers over the whole horizon, with everyone else netted from the requirements. */
  readonly market: Market;
  /** For each follower: what it really is, where that is not its offer; and its day-ahead schedule. */
  readonly truths: readonly (Unit | null)[];
  readonly plan: readonly Schedule[];
  /** Real time commits quick units afresh. Balancing stops no unit, and starts one only for a shortfall. */
  readonly realTime: boolean;
  readonly starts: "any" | "quick" | "none";
  readonly quickStartHours: number;
  readonly gap: number;
  readonly scarcityPrices: ScarcityPrices;
  readonly hint: ClearingHint;
}

/** Which changes to a unit's day-ahead statuses are allowed. */
interface Freedom {
  readonly starts: boolean;
  readonly stops: boolean;
}

/** The model, within what the unit can truly do. */
export function withinTruth(model: UnitModel, truth: Unit | null): UnitModel {
  if (!truth) return model;
  const real = unitModel(truth, model.periods);
  const { outputMw } = real.initial;
  if (outputMw === model.initial.outputMw) return withinBoth(model, real);
  // The offer clipped the carried output, so the true ramps from the real one become limits on the first period.
  const low = real.low.with(0, Math.max(real.low[0], outputMw - real.rampDown[0]));
  const high = real.high.with(0, Math.min(real.high[0], outputMw + real.rampUp));
  return withinBoth(model, { ...real, low, high, initial: model.initial });
}

function heldTo(model: UnitModel, planned: Schedule["on"], { starts, stops }: Freedom): UnitModel {
  const status = planned.map((on, t) => (model.status[t] === FREE && (on ? stops : starts) ? FREE : on));
  if (starts || !stops) return { ...model, status };
  // A unit that stops early may not start again before the plan starts it.
  const wasOn = (t: number): boolean => (t === 0 ? model.initial.on : planned[t - 1] === 1);
  return { ...model, status, startHigh: model.startHigh.map((mw, t) => (wasOn(t) ? -Infinity : mw)) };
}

function fallsShort({ scarcity }: Dispatched): boolean {
  return sum(scarcity.unservedMw) + sum(scarcity.overloadMw ?? []) > TOLERANCE_MW;
}

/** The least offered cost within both offered and true limits. Scarcity is used only where nothing else will do. */
export function reclear(reclearing: Reclearing, onStep?: StepListener): Dispatched {
  const { market, truths, plan, realTime, starts, quickStartHours, gap, scarcityPrices, hint } = reclearing;
  const clear = (start: readonly Schedule[], mayStart: Reclearing["starts"]): Dispatched => {
    const limit = (offered: UnitModel, i: number): UnitModel => {
      const model = withinTruth(offered, truths[i]);
      const quick = Math.max(model.minUp, model.minDown) * model.periodHours <= quickStartHours + 1e-9;
      return heldTo(model, plan[i].on, {
        starts: model.produces && (mayStart === "any" || (mayStart === "quick" && quick)),
        stops: model.produces && realTime && quick,
      });
    };
    const dispatched = redispatch(market, { gap, scarcityPrices, hint, limit, start }, onStep);
    if (!dispatched) throw new Error("Clearing again found no schedule for the followers.");
    return dispatched;
  };
  const atFirst = realTime && starts !== "none" ? "quick" : "none";
  const first = clear(plan, atFirst);
  return starts !== atFirst && fallsShort(first) ? clear(first.schedules, starts) : first;
}
