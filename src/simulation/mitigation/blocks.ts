// A thermal unit's running cost as an operator reads an offer: a no-load cost, and a price for each block of output.
import type { ThermalUnit } from "../../market/unit.js";
import { costAt, curveThrough } from "../../resources/curve.js";
import { noLoadCost } from "../../resources/thermal/misreport.js";

export interface Block {
  readonly fromMw: number;
  readonly toMw: number;
  readonly price: number;
  /** What the same output costs the reference, per MWh. */
  readonly reference: number;
}

/** The unit with period t's fuel price and adder written into its curve. */
function inPeriod(unit: ThermalUnit, t: number): ThermalUnit {
  const { fuel, adderPerMwh } = unit;
  const costCurve = unit.costCurve.map(({ mw, costPerHour }, k) => ({
    mw,
    costPerHour: costPerHour + (adderPerMwh?.[t] ?? 0) * mw + (fuel?.risePerHeat[t] ?? 0) * (fuel?.heatPerHour[k] ?? 0),
  }));
  return { ...unit, costCurve, fuel: undefined, adderPerMwh: undefined };
}

/** Per hour, without the no-load cost. Below its minimum, a unit's energy costs what it does on average there. */
function energyCost(unit: ThermalUnit, mw: number): number {
  if (mw <= 0) return 0;
  const within = Math.max(mw, unit.minMw);
  const curve = curveThrough(
    unit.costCurve.map((point) => point.mw),
    unit.costCurve.map((point) => point.costPerHour),
  );
  return ((costAt(curve, within) - noLoadCost(unit)) * mw) / within;
}

/** One block for each point of the offer's curve, in period t. The first starts at 0 MW, and may be empty. */
export function blocksOf(offer: ThermalUnit, reference: ThermalUnit, t: number): Block[] {
  const [own, truth] = [offer, reference].map((unit) => inPeriod(unit, t));
  return offer.costCurve.map(({ mw: toMw }, k) => {
    const fromMw = k === 0 ? 0 : offer.costCurve[k - 1].mw;
    const priceOf = (unit: ThermalUnit): number =>
      toMw > fromMw ? (energyCost(unit, toMw) - energyCost(unit, fromMw)) / (toMw - fromMw) : 0;
    return { fromMw, toMw, price: priceOf(own), reference: priceOf(truth) };
  });
}
