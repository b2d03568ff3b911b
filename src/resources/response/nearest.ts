import { zeros, type Prices, type Schedule } from "../../market/schedule.js";
import { bestResponse } from "./best-response.js";
import { withCharges, withoutCost, withStatusPrices } from "../terms.js";
import { headroomMw, type UnitModel } from "../unit-model.js";

/** Money per MW, and per status, that breaks ties and is too small to do anything else. */
const NUDGE = 1e-7;

function drawnTo(model: UnitModel, target: Schedule, perMw: number, perStatus: number): UnitModel {
  const hinges = target.outputMw.map((mw) => ({ low: mw, high: mw, under: perMw, over: perMw }));
  return withStatusPrices(
    withCharges(model, hinges),
    target.on.map((on) => (on ? perStatus : -perStatus)),
  );
}

function respondNear(model: UnitModel, prices: Prices, target: Schedule): Schedule | undefined {
  const schedule = bestResponse(model, prices)?.schedule;
  if (!schedule) return undefined;
  target.reserveMw.forEach((mw, t) => {
    if (prices.reserve[t] === 0)
      schedule.reserveMw[t] = Math.max(0, Math.min(mw, headroomMw(model, schedule.on, schedule.outputMw, t)));
  });
  return schedule;
}

/** A best response that keeps the target's status, output and reserve wherever changing them gains nothing. */
export function bestResponseNear(model: UnitModel, prices: Prices, target: Schedule): Schedule | undefined {
  return respondNear(drawnTo(model, target, NUDGE, NUDGE), prices, target);
}

/** The feasible schedule whose output differs least from the target's, in MW summed over periods. */
export function nearestSchedule(model: UnitModel, target: Schedule): Schedule {
  const none = zeros(model.periods);
  const schedule = respondNear(drawnTo(withoutCost(model), target, 1, 1e-4), { energy: none, reserve: none }, target);
  if (!schedule) throw new Error("The unit has no feasible schedule.");
  return schedule;
}
