// A dispatch costs the Lagrangian value plus every unit's lost opportunity. So a status that would lose a unit more
// than some budget cannot be part of any dispatch that costs less than the value plus that budget.
import type { Prices } from "../../market/schedule.js";
import { FREE, type UnitModel } from "../../resources/model.js";
import { responderFor } from "../../resources/response/best-response.js";
import { findLikeUnits } from "../hull/like-units.js";
import type { Problem } from "../problem.js";

/** One model's best response, and the least that it loses by taking the other status in each period. */
export interface Flips {
  readonly prices: Prices;
  readonly maxProfit: number;
  readonly on: readonly number[];
  readonly loss: readonly number[];
}

export function valueFlips(problem: Problem, all: Prices): Flips[] {
  const flips = new Array<Flips>(problem.models.length);
  for (const { model, bus, members } of findLikeUnits(problem)) {
    const prices = problem.coupling.pricesAtBus(all, bus);
    const responder = responderFor(model.periods);
    const maxProfit = responder.respond(model, prices);
    const on = Array.from(responder.answer.on);
    const loss = on.map((status, t) =>
      model.status[t] === FREE
        ? maxProfit - responder.respond({ ...model, status: model.status.with(t, 1 - status) }, prices)
        : Infinity,
    );
    for (const member of members) flips[member] = { prices, maxProfit, on, loss };
  }
  return flips;
}

/** The model with each status fixed whose flip loses more than the budget, unless `kept` has it flipped. */
export function withinBudget(
  model: UnitModel,
  { on, loss }: Flips,
  budget: number,
  kept?: readonly number[],
): UnitModel {
  return {
    ...model,
    status: on.map((status, t) => (loss[t] > budget && (kept?.[t] ?? status) === status ? status : model.status[t])),
  };
}
