import type { ThermalUnit } from "../market/unit.js";
import type { FuelUse } from "./scenario.js";

/** A price that falls to 0 must not leave a start a rounding error below it. */
const snapToZero = (cost: number): number => (cost < 0 && cost > -1e-6 ? 0 : cost);

/** The unit after the price of its fuel has risen by `rise`. */
export function withFuelRise(unit: ThermalUnit, { heatPerHour, startHeat }: FuelUse, rise: number): ThermalUnit {
  if (rise === 0) return unit;
  return {
    ...unit,
    costCurve: unit.costCurve.map(({ mw, costPerHour }, k) => ({
      mw,
      costPerHour: costPerHour + rise * heatPerHour[k],
    })),
    startCosts: unit.startCosts.map(({ offPeriods, cost }, k) => ({
      offPeriods,
      cost: snapToZero(cost + rise * startHeat[k]),
    })),
  };
}

export function withCostScale(unit: ThermalUnit, scale: number): ThermalUnit {
  if (scale === 1) return unit;
  return {
    ...unit,
    costCurve: unit.costCurve.map(({ mw, costPerHour }) => ({ mw, costPerHour: costPerHour * scale })),
    startCosts: unit.startCosts.map(({ offPeriods, cost }) => ({ offPeriods, cost: cost * scale })),
    ...(unit.adderPerMwh && { adderPerMwh: unit.adderPerMwh.map((adder) => adder * scale) }),
  };
}

/** The lowest and highest price. Costs are linear in the price, so a unit that is sound at both is sound at all. */
export function priceRange(price: readonly number[]): number[] {
  return [...new Set([price.reduce((a, b) => Math.min(a, b)), price.reduce((a, b) => Math.max(a, b))])];
}
