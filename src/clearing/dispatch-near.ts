// The dispatch LP's time grows with the square of the fleet, yet at prices near its duals most units have only one thing
// to do. They are held there, and released if the LP's own prices show that they would rather do something else.
import type { ScarcityPrices } from "../market/market.js";
import { dot, sameSchedule, sum, type Prices, type Schedule } from "../market/schedule.js";
import type { UnitModel } from "../resources/model.js";
import { responderFor } from "../resources/response/best-response.js";
import { modelCost } from "../resources/unit-model.js";
import { dispatchCommitment, type Commitment, type Dispatch } from "./dispatch.js";
import type { Problem } from "./problem.js";

/** How far the prices may be from the LP's, as a share of their mean. Each failure looks further, and the last holds nothing. */
const MARGINS = [0.001, 0.004, 0.016, 0.064];

function respond(model: UnitModel, prices: Prices): Schedule {
  const responder = responderFor(model.periods);
  responder.respond(model, prices);
  const { on, outputMw, reserveMw } = responder.answer;
  return { on: Array.from(on) as (0 | 1)[], outputMw: Array.from(outputMw), reserveMw: Array.from(reserveMw) };
}

function isBest(model: UnitModel, { on, outputMw, reserveMw }: Schedule, prices: Prices): boolean {
  const revenue = model.periodHours * (dot(prices.energy, outputMw) + dot(prices.reserve, reserveMw));
  return responderFor(model.periods).respond(model, prices) <= revenue - modelCost(model, on, outputMw) + 1e-6;
}

/** The same optimum and prices as `dispatchCommitment`, sooner if `near` is close to those prices. */
export function dispatchNear(
  problem: Problem,
  commitment: Commitment,
  near: Prices,
  scarcityPrices?: ScarcityPrices,
): Dispatch | undefined {
  const models = problem.models.map((model, i) => ({ ...model, status: commitment[i] }));
  const mean = sum(near.energy.map(Math.abs)) / near.energy.length;

  const own = (prices: Prices, i: number): Prices => problem.coupling.pricesAtBus(prices, problem.buses[i]);
  for (const margin of MARGINS) {
    const held = models.map((model, i) => {
      const { energy, reserve } = own(near, i);
      const [below, above] = [-margin, margin].map((share) =>
        respond(model, { energy: energy.map((price) => price + share * mean), reserve }),
      );
      return sameSchedule(below, above) ? below : undefined;
    });
    // Releasing the few that object usually settles it.
    for (let round = 0; round < 3; round++) {
      const dispatch = dispatchCommitment(problem, commitment, scarcityPrices, held);
      if (!dispatch) break;
      const objectors = [...models.keys()].filter(
        (i) => held[i] && !isBest(models[i], held[i], own(dispatch.marginalPrices, i)),
      );
      if (objectors.length === 0) return dispatch;
      for (const i of objectors) held[i] = undefined;
    }
  }
  return dispatchCommitment(problem, commitment, scarcityPrices);
}
