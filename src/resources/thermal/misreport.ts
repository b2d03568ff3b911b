import { zeros } from "../../market/schedule.js";
import type { FuelRise, ThermalUnit } from "../../market/unit.js";
import type { Misreport } from "../resource.js";

/** Where the curve's first segment, carried back, meets 0 MW. A block of one size has only energy cost. */
export function noLoadCost({ costCurve: [first, second] }: Pick<ThermalUnit, "costCurve">): number {
  if (!second) return 0;
  return Math.max(
    0,
    first.costPerHour - (first.mw * (second.costPerHour - first.costPerHour)) / (second.mw - first.mw),
  );
}

/** A factor on a cost is a factor on its fuel too. */
function scaledFuel({ costCurve }: ThermalUnit, fuel: FuelRise, change: Misreport): FuelRise {
  const { energyFactor = 1, noLoadFactor = 1, startFactor = 1 } = change;
  const noLoad = noLoadCost({ costCurve: costCurve.map(({ mw }, k) => ({ mw, costPerHour: fuel.heatPerHour[k] })) });
  return {
    ...fuel,
    heatPerHour: fuel.heatPerHour.map(
      (heat) => heat + (energyFactor - 1) * (heat - noLoad) + (noLoadFactor - 1) * noLoad,
    ),
    startHeat: fuel.startHeat.map((heat) => heat * startFactor),
  };
}

export function thermalChanges(unit: ThermalUnit, change: Misreport, horizon: number): Partial<ThermalUnit> {
  const { energyFactor = 1, extraPerMwh = 0, noLoadFactor = 1, extraNoLoadPerHour = 0 } = change;
  const { startFactor = 1, extraStartCost = 0, rampFactor = 1, capacityFactor = 1 } = change;
  const noLoad = noLoadCost(unit);
  const moreNoLoad = Math.max(0, noLoad * noLoadFactor + extraNoLoadPerHour) - noLoad;
  const span = unit.maxMw - unit.minMw;
  // A ramp wider than the unit's range is no limit, so slowing starts from the range and quickening ends there.
  const ramp = (mw: number): number =>
    rampFactor < 1 && span > 0 ? Math.min(mw, span) * rampFactor : Math.max(mw, Math.min(mw * rampFactor, span));
  return {
    costCurve: unit.costCurve.map(({ mw, costPerHour }) => ({
      mw,
      costPerHour: costPerHour + (energyFactor - 1) * (costPerHour - noLoad) + extraPerMwh * mw + moreNoLoad,
    })),
    startCosts: unit.startCosts.map(({ offPeriods, cost }) => ({
      offPeriods,
      cost: Math.max(0, cost * startFactor + extraStartCost),
    })),
    ...(unit.fuel && { fuel: scaledFuel(unit, unit.fuel, change) }),
    minUpPeriods: Math.max(1, unit.minUpPeriods + (change.extraMinUpPeriods ?? 0)),
    minDownPeriods: Math.max(1, unit.minDownPeriods + (change.extraMinDownPeriods ?? 0)),
    rampUpMw: ramp(unit.rampUpMw),
    rampDownMw: ramp(unit.rampDownMw),
    mustRun: change.mustRun ?? unit.mustRun,
    ...(capacityFactor < 1 && {
      availableMw: (unit.availableMw ?? zeros(horizon).fill(unit.maxMw)).map(
        (mw) => Math.min(mw, unit.maxMw) * capacityFactor,
      ),
    }),
  };
}
