import { clamp, type Schedule } from "../../market/schedule.js";
import type { StoreState, StoreUnit } from "../../market/unit.js";
import type { Curve } from "../curve.js";
import { changeFaults, flagFaults, numberFaults, seriesFaults } from "../field-faults.js";
import { eachPeriod, flexibleModel, type Reservoir, type UnitModel } from "../model.js";
import type { Resource } from "../resource.js";
import { nextLevel, withinReach } from "./level.js";

function reservoirOf(unit: StoreUnit, periods: number): Reservoir {
  return {
    capacityMwh: unit.capacityMwh,
    openingMwh: unit.openingMwh,
    endMinimumMwh: unit.endMinimumMwh,
    storedPerMw: unit.periodHours * unit.chargeEfficiency,
    drawnPerMw: unit.periodHours / unit.dischargeEfficiency,
    inflowMwh: eachPeriod(periods, (t) => (unit.inflowMw?.[t] ?? 0) * unit.periodHours),
  };
}

function capped(unit: StoreUnit, mw: number, t: number): number {
  return Math.min(mw, unit.availableMw?.[t] ?? Infinity);
}

function storeModel(unit: StoreUnit, periods: number): UnitModel {
  const low = eachPeriod(periods, (t) => 0 - capped(unit, unit.maxChargeMw, t));
  const high = eachPeriod(periods, (t) => capped(unit, unit.maxDischargeMw, t));
  const curve: Curve = { mw: [-1, 0], cost: [0, 0], slope: [0, unit.dischargeCostPerMwh * unit.periodHours] };
  return {
    ...flexibleModel(
      unit.periodHours,
      low,
      high,
      eachPeriod(periods, () => curve),
    ),
    holdsReserve: unit.holdsReserve,
    storesEnergy: true,
    reservoir: withinReach(reservoirOf(unit, periods), low),
  };
}

function levelsMwh(unit: StoreUnit, { outputMw }: Schedule): number[] {
  const reservoir = reservoirOf(unit, outputMw.length);
  let level = unit.openingMwh;
  return outputMw.map((mw, t) => (level = nextLevel(reservoir, level, mw, t)));
}

/** The operator meters the level, so what decides it cannot be misreported. */
const METERED = ["capacityMwh", "endMinimumMwh", "chargeEfficiency", "dischargeEfficiency", "inflowMw"] as const;

export const store: Resource<StoreUnit> = {
  produces: true,
  model: storeModel,
  capacityMw: (unit) => unit.maxDischargeMw,
  availableMw: (unit, t) => capped(unit, unit.maxDischargeMw, t),
  derated(unit, capMw) {
    const most = Math.max(unit.maxChargeMw, unit.maxDischargeMw);
    return { ...unit, availableMw: capMw.map((mw, t) => Math.min(mw, capped(unit, most, t))) };
  },
  carry: {
    opening: (unit) => ({ levelMwh: unit.openingMwh }),
    end: (unit, schedule) => ({ levelMwh: levelsMwh(unit, schedule).at(-1)! }),
    resume: (unit, { levelMwh }: StoreState) => ({ ...unit, openingMwh: clamp(levelMwh, 0, unit.capacityMwh) }),
    endingAs: (unit, schedule) => ({ ...unit, endMinimumMwh: levelsMwh(unit, schedule).at(-1)! }),
  },
  levelsMwh,
  misreportable: () => ["energyFactor", "extraPerMwh", "capacityFactor"],
  misreport: (unit, { energyFactor = 1, extraPerMwh = 0, capacityFactor = 1 }) => ({
    dischargeCostPerMwh: Math.max(0, unit.dischargeCostPerMwh * energyFactor + extraPerMwh),
    maxDischargeMw: unit.maxDischargeMw * Math.min(1, capacityFactor),
  }),
  *faults(unit, original, lengths) {
    yield* changeFaults(unit, original, METERED);
    for (const field of ["maxChargeMw", "maxDischargeMw", "dischargeCostPerMwh"] as const) {
      yield* numberFaults(field, unit[field], 0);
    }
    yield* flagFaults("holdsReserve", unit.holdsReserve);
    if (unit.inflowMw) yield* changeFaults(unit, original, ["maxChargeMw"]);
    if (unit.availableMw !== undefined) yield* seriesFaults("availableMw", unit.availableMw, lengths, 0);
  },
};
