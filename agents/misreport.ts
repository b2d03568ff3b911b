// The ways in which a description of a unit can be changed, as data. Strategies and the stress search share them.
import { z } from "zod";
import { zeros } from "../src/market/schedule.js";
import type { DemandBid, RenewableUnit, ThermalUnit, Unit } from "../src/market/unit.js";

const factor = z.number().min(0).max(1000).optional();
const money = z.number().min(-1e9).max(1e9).optional();
const periods = z.int().min(-1e6).max(1e6).optional();

/** A factor applies before its sum. No-load and start costs stop at 0, and minimum times at one period. */
export const misreportSchema = z.strictObject({
  energyFactor: factor,
  extraPerMwh: money,
  noLoadFactor: factor,
  extraNoLoadPerHour: money,
  startFactor: factor,
  extraStartCost: money,
  extraMinUpPeriods: periods,
  extraMinDownPeriods: periods,
  rampFactor: factor,
  mustRun: z.boolean().optional(),
  capacityFactor: factor,
});

export type Misreport = z.output<typeof misreportSchema>;

/** Where the curve's first segment, carried back, meets 0 MW. A block of one size has only energy cost. */
export function noLoadCost({ costCurve: [first, second] }: ThermalUnit): number {
  if (!second) return 0;
  return Math.max(
    0,
    first.costPerHour - (first.mw * (second.costPerHour - first.costPerHour)) / (second.mw - first.mw),
  );
}

function thermalChanges(unit: ThermalUnit, change: Misreport, horizon: number): Partial<ThermalUnit> {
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

function renewableChanges(unit: RenewableUnit, { capacityFactor = 1 }: Misreport): Partial<RenewableUnit> {
  const maxMw = unit.maxMw.map((mw) => mw * capacityFactor);
  return { maxMw, minMw: unit.minMw.map((mw, t) => Math.min(mw, maxMw[t])) };
}

function bidChanges(unit: DemandBid, change: Misreport): Partial<DemandBid> {
  const { energyFactor = 1, extraPerMwh = 0, capacityFactor = 1 } = change;
  return {
    valuePerMwh: unit.valuePerMwh.map((value) => value * energyFactor + extraPerMwh),
    quantityMw: unit.quantityMw.map((mw) => mw * capacityFactor),
  };
}

/** The unit as `change` describes it. It is the same object where nothing in `change` applies. */
export function misreported(unit: Unit, change: Misreport, horizon: number): Unit {
  const changes =
    unit.kind === "thermal"
      ? thermalChanges(unit, change, horizon)
      : unit.kind === "renewable"
        ? renewableChanges(unit, change)
        // @ts-expect-error stores are not handled here yet
        : bidChanges(unit, change);
  const same = Object.entries(changes).every(
    ([field, value]) => JSON.stringify(value) === JSON.stringify(unit[field as keyof Unit]),
  );
  return same ? unit : ({ ...unit, ...changes } as Unit);
}
