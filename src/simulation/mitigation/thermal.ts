import { isDeepStrictEqual } from "node:util";
import { clamp, zeros } from "../../market/schedule.js";
import type { ThermalUnit } from "../../market/unit.js";
import { availableMw, derated } from "../../resources/kinds.js";
import { noLoadCost } from "../../resources/thermal/misreport.js";
import type { Settings } from "../../scenario/settings.js";
import { blocksOf, type Block } from "./blocks.js";
import type { Failure, Screen } from "./screen.js";
import { exceeds, highestEnergyPrice, highestFixedCost } from "./thresholds.js";

const adderAt = (unit: ThermalUnit, t: number): number => unit.adderPerMwh?.[t] ?? 0;

function blocksByPeriod(offer: ThermalUnit, reference: ThermalUnit, horizon: number): Block[][] {
  return zeros(horizon).map((_, t) => blocksOf(offer, reference, t));
}

function aboveCap({ price, reference }: Block, cap: number): number {
  return exceeds(price, Math.max(cap, reference)) ? price - Math.max(cap, reference) : 0;
}

function isAboveCap(periods: readonly Block[][], cap: number): boolean {
  return periods.some((blocks) => blocks.some((block) => aboveCap(block, cap) > 0));
}

/**
 * Each block gives up what is above the cap in every period. One curve cannot be cut by different amounts in different
 * periods, so an offer that needs that becomes the reference's curve, plus the mark-up that all its blocks may keep.
 */
function capped(offer: ThermalUnit, reference: ThermalUnit, cap: number, horizon: number): ThermalUnit {
  const periods = blocksByPeriod(offer, reference, horizon);
  if (!isAboveCap(periods, cap)) return offer;
  let saved = 0;
  const costCurve = offer.costCurve.map(({ mw, costPerHour }, k) => {
    const { fromMw, toMw } = periods[0][k];
    saved += (toMw - fromMw) * Math.min(...periods.map((blocks) => aboveCap(blocks[k], cap)));
    return { mw, costPerHour: costPerHour - saved };
  });
  const cut = { ...offer, costCurve };
  if (!isAboveCap(blocksByPeriod(cut, reference, horizon), cap)) return cut;
  const adderPerMwh = periods.map((blocks, t) => {
    const sized = blocks.filter(({ fromMw, toMw }) => toMw > fromMw);
    const markups = sized.map((block) => block.price - aboveCap(block, cap) - block.reference);
    return adderAt(reference, t) + clamp(0, Math.min(...markups), Math.max(...markups));
  });
  return { ...withReferenceCurve(offer, reference, horizon), adderPerMwh };
}

function withNoLoad(unit: ThermalUnit, costPerHour: number): ThermalUnit {
  const rise = costPerHour - noLoadCost(unit);
  return { ...unit, costCurve: unit.costCurve.map((point) => ({ ...point, costPerHour: point.costPerHour + rise })) };
}

/** The reference's range and energy costs, with the offer's own no-load and start costs and no more than its capacity. */
function withReferenceCurve(offer: ThermalUnit, reference: ThermalUnit, horizon: number): ThermalUnit {
  const { minMw, maxMw, costCurve, adderPerMwh, initial } = reference;
  const startHeat = offer.fuel?.startHeat ?? offer.startCosts.map(() => 0);
  const fuel = reference.fuel && { ...reference.fuel, startHeat };
  const limits = {
    startupLimitMw: Math.max(minMw, offer.startupLimitMw),
    shutdownLimitMw: Math.max(minMw, offer.shutdownLimitMw),
  };
  const curved = { ...offer, ...limits, minMw, maxMw, costCurve, adderPerMwh, fuel, initial };
  const restored = exceeds(Math.abs(noLoadCost(offer) - noLoadCost(reference)), 0)
    ? withNoLoad(curved, noLoadCost(offer))
    : curved;
  const offeredMw = zeros(horizon).map((_, t) => availableMw(offer, t));
  return offer.maxMw < maxMw ? derated(restored, offeredMw) : restored;
}

function energyFailures(
  offer: ThermalUnit,
  reference: ThermalUnit,
  settings: Settings,
  horizon: number,
): Failure<ThermalUnit>[] {
  const fails = blocksByPeriod(offer, reference, horizon).map((blocks) =>
    blocks.some((block) => exceeds(block.price, highestEnergyPrice(block.reference, settings))),
  );
  if (!fails.includes(true)) return [];
  // Where only the adder differs, each period's offer is a parameter of its own.
  const byPeriod = isDeepStrictEqual([offer.costCurve, offer.fuel], [reference.costCurve, reference.fuel]);
  const adderPerMwh = fails.map((fail, t) => adderAt(fail ? reference : offer, t));
  return [["energy", (unit) => (byPeriod ? { ...unit, adderPerMwh } : withReferenceCurve(unit, reference, horizon))]];
}

function startCostAfter({ startCosts }: ThermalUnit, off: number): number {
  return (startCosts.findLast(({ offPeriods }) => offPeriods <= off) ?? startCosts[0]).cost;
}

function withReferenceStarts(offer: ThermalUnit, { startCosts, fuel }: ThermalUnit): ThermalUnit {
  const startHeat = fuel?.startHeat ?? startCosts.map(() => 0);
  return { ...offer, startCosts, ...(offer.fuel && { fuel: { ...offer.fuel, startHeat } }) };
}

function failures(
  offer: ThermalUnit,
  reference: ThermalUnit,
  settings: Settings,
  horizon: number,
): Failure<ThermalUnit>[] {
  const dearer = (own: number, truth: number): boolean => exceeds(own, highestFixedCost(truth, settings));
  const longer = (field: "minUpPeriods" | "minDownPeriods"): boolean =>
    exceeds((offer[field] - reference[field]) * offer.periodHours, settings.conductHours);
  // A ramp wider than the unit's range is no limit.
  const slower = (field: "rampUpMw" | "rampDownMw"): boolean =>
    exceeds(settings.conductRampShare * Math.min(reference[field], reference.maxMw - reference.minMw), offer[field]);
  const restore =
    (field: keyof ThermalUnit) =>
    (unit: ThermalUnit): ThermalUnit => ({ ...unit, [field]: reference[field] });
  const dearerStart = [...offer.startCosts, ...reference.startCosts].some(({ offPeriods }) =>
    dearer(startCostAfter(offer, offPeriods), startCostAfter(reference, offPeriods)),
  );
  const tests: [boolean, ...Failure<ThermalUnit>][] = [
    [dearer(noLoadCost(offer), noLoadCost(reference)), "no-load", (unit) => withNoLoad(unit, noLoadCost(reference))],
    [dearerStart, "start", (unit) => withReferenceStarts(unit, reference)],
    [longer("minUpPeriods"), "minimum up time", restore("minUpPeriods")],
    [longer("minDownPeriods"), "minimum down time", restore("minDownPeriods")],
    [slower("rampUpMw"), "ramp", restore("rampUpMw")],
    [slower("rampDownMw"), "ramp", restore("rampDownMw")],
  ];
  return [
    ...energyFailures(offer, reference, settings, horizon),
    ...tests.filter(([fails]) => fails).map(([, ...failure]) => failure),
  ];
}

export const thermalScreen: Screen<ThermalUnit> = {
  capped,
  failures,
  withCapacity: (offer, reference, horizon) => ({
    ...(offer.maxMw < reference.maxMw ? withReferenceCurve(offer, reference, horizon) : offer),
    availableMw: reference.availableMw,
  }),
};
