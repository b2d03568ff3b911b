import { addSettled } from "../../clearing/add-model.js";
import { segments } from "../../resources/curve.js";
import { FREE, type UnitModel } from "../../resources/model.js";
import { addUnit, priceRevenue } from "../../resources/program/formulation.js";
import { bestResponse, responderFor } from "../../resources/response/best-response.js";
import { withStatus } from "../../resources/terms.js";
import { Program } from "../../solver/program.js";
import { solve } from "../../solver/solver.js";
import { isWorthHolding, type Part, type Screen } from "./part.js";

/**
 * The model without what makes its relaxation loose: ramps, colder starts, the limit on reserve, and any limit before a
 * stop that the formulation holds only in part. What is left is linear in the statuses, starts and stops, whose minimum
 * times have whole corners. So no fractional schedule of the model earns more than this one's best response.
 */
export function tightOuterModel(model: UnitModel): UnitModel {
  const { low, high, curves, outage } = model;
  const minUp = outage.includes(true) ? 1 : model.minUp;
  const stopHigh = minUp > 1 ? model.stopHigh : high;
  const limitsPieces = (t: number): boolean => minUp > 1 && segments(curves[t], low[t], high[t]).length > 1;
  return {
    ...model,
    minUp,
    stopHigh,
    stopOutput: stopHigh.map((mw, t) => (limitsPieces(t) ? model.stopOutput[t] : mw)),
    rampUp: Infinity,
    rampsBind: false,
    maxReserveMw: high.map(() => Infinity),
    startCosts: [model.startCosts[0]],
  };
}

/** The unit in the three-binary formulation, with every binary that its model leaves free in [0, 1]. */
export function relaxedPart(model: UnitModel, reserveMw: readonly number[]): Part {
  const wantsReserve = (t: number): boolean => reserveMw[t] > 0;
  const committed = !model.status.includes(FREE) && !model.storesEnergy;
  const add: Part["add"] = (program, status = []) =>
    committed
      ? addSettled(program, model, model.status, wantsReserve)
      : addUnit(program, withStatus(model, status)!, { relaxed: true, wantsReserve });
  const beat: Screen["beat"] = (prices, profit) => {
    if (committed || responderFor(model.periods).respond(tightOuterModel(model), prices) <= profit) return undefined;
    const program = new Program();
    const terms = add(program);
    program.addCost(terms.cost.with(priceRevenue(terms, prices, model.periodHours), -1));
    const { objective, values } = solve(program, { presolve: "off" })!;
    return -objective > profit ? terms.on.map((on) => on.at(values)) : undefined;
  };
  if (!isWorthHolding(model)) return { model, add };
  return { model, add, screen: { respond: (prices) => bestResponse(model, prices)!, beat } };
}
