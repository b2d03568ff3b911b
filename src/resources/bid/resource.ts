import type { DemandBid } from "../../market/unit.js";
import { straightCurve } from "../curve.js";
import { flagFaults, seriesFaults } from "../field-faults.js";
import { eachPeriod, flexibleModel, FREE, type UnitModel } from "../model.js";
import type { Resource } from "../resource.js";

/** A block bid is a unit that can start only in the first period and must then stay on. */
function bidModel({ periodHours, quantityMw, valuePerMwh, divisible }: DemandBid, periods: number): UnitModel {
  const low = eachPeriod(periods, (t) => 0 - quantityMw[t]);
  const curves = eachPeriod(periods, (t) => straightCurve(valuePerMwh[t] * periodHours));
  const model = { ...flexibleModel(periodHours, low, divisible ? low.map(() => 0) : low, curves), produces: false };
  return divisible ? model : { ...model, status: low.map(() => FREE), initial: { ...model.initial, on: false } };
}

export const bid: Resource<DemandBid> = {
  produces: false,
  model: bidModel,
  capacityMw: (unit) => unit.quantityMw.reduce((most, mw) => Math.max(most, mw), 0),
  availableMw: (unit, t) => unit.quantityMw[t],
  derated: (unit, capMw) => ({ ...unit, quantityMw: unit.quantityMw.map((mw, t) => Math.min(mw, capMw[t])) }),
  misreportable: () => ["energyFactor", "extraPerMwh", "capacityFactor"],
  misreport: (unit, { energyFactor = 1, extraPerMwh = 0, capacityFactor = 1 }) => ({
    valuePerMwh: unit.valuePerMwh.map((value) => value * energyFactor + extraPerMwh),
    quantityMw: unit.quantityMw.map((mw) => mw * capacityFactor),
  }),
  *faults(unit, _, { most }) {
    const whole = { least: most, most };
    yield* seriesFaults("quantityMw", unit.quantityMw, whole, 0);
    yield* seriesFaults("valuePerMwh", unit.valuePerMwh, whole, -Infinity);
    yield* flagFaults("divisible", unit.divisible);
  },
};
