import type { Prices } from "../../market/schedule.js";
import { responderFor } from "../../resources/response/best-response.js";
import { costAt, segments } from "../../resources/curve.js";
import { FREE, type UnitModel } from "../../resources/unit-model.js";
import type { Demand } from "../../solver/mix/problem.js";
import { columnOf, type Column } from "./column.js";
import type { Twins } from "./lagrangian.js";
import type { Problem } from "../problem.js";

/** Twins whose columns' weights add up to their number. Each column enters the master as its difference from the reference. */
export interface Group extends Twins {
  readonly index: number;
  readonly reference: Column;
}

/** What is left of a requirement after the references, as the price of a period's MW rises and direct models supply more. */
export type Need = Pick<Demand, "wanted" | "steps">;

/** The master before it has any schedule but the references. */
export interface MasterPlan {
  /** The energy periods and then the reserve periods. */
  readonly needs: readonly Need[];
  readonly groups: readonly Group[];
  readonly direct: readonly Twins[];
  /** A price for one unit in a branch's tally that no solution would pay. */
  readonly excusePrice: number;
}

/** Renewables and divisible bids have independent periods and no choice of status, so they need no columns. */
function isDirect(model: UnitModel): boolean {
  return !model.holdsReserve && !model.status.includes(FREE);
}

function fullCost({ curves, high, startCosts }: UnitModel): number {
  return curves.reduce((total, curve, t) => total + Math.abs(costAt(curve, high[t])), startCosts.at(-1)!.cost);
}

/** Each group's reference is its best response to `prices`. */
export function planMaster(problem: Problem, fleet: readonly Twins[], prices: Prices): MasterPlan {
  const responder = responderFor(problem.periods);
  const needs = [...problem.demandMw, ...problem.reserveMw].map((wanted) => ({
    wanted,
    steps: [] as { price: number; drop: number }[],
  }));
  const direct = fleet.filter(({ model }) => isDirect(model));
  for (const { model, members } of direct) {
    model.curves.forEach((curve, t) => {
      needs[t].wanted -= members.length * model.low[t];
      for (const { from, to, slope } of segments(curve, model.low[t], model.high[t]))
        needs[t].steps.push({ price: slope, drop: members.length * (to - from) });
    });
  }
  for (const { steps } of needs) steps.sort((a, b) => a.price - b.price);
  const groups = fleet
    .filter(({ model }) => !isDirect(model))
    .map(({ model, packed, members }, index): Group => {
      responder.respond(model, prices);
      const reference = columnOf(packed, responder.answer);
      for (let row = 0; row < needs.length; row++) needs[row].wanted -= members.length * reference.mw[row];
      return { model, packed, members, index, reference };
    });
  const excusePrice = 1000 * groups.reduce((dearest, { model }) => Math.max(dearest, fullCost(model)), 1);
  return { needs, groups, direct, excusePrice };
}

/** The need when it may be missed by this much either way, for nothing. */
export function loosened({ wanted, steps }: Need, mw: number): Need {
  return { wanted: wanted + mw, steps: [...steps, { price: 0, drop: 2 * mw }].sort((a, b) => a.price - b.price) };
}
