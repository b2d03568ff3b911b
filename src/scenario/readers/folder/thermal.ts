// A unit's entry, with its defaults filled in, as the thermal unit that the market schedules.
import type { ThermalUnit } from "../../../market/unit.js";
import { periodsIn } from "../../calendar.js";
import type { FuelUse } from "../../scenario.js";
import { guessTechnology } from "../../technology.js";
import type { UnitField } from "../../unit-checks.js";
import type { UnitEntry } from "./unit-schema.js";

/** The entry's key for each of the unit's fields that has another name. */
export const ENTRY_KEYS: Partial<Record<UnitField, keyof UnitEntry>> = {
  maxMw: "capacityMw",
  "initial.outputMw": "initialMw",
  "initial.periods": "initialHours",
};

const A_WEEK_HOURS = 168;

/** The whole periods to count for `hours` in one state, so that what is left of its minimum time is never cut short. */
function periodsServed(hours: number, minimumHours: number, periodHours: number): number {
  const minimum = Math.max(1, periodsIn(minimumHours, periodHours));
  const left = periodsIn(minimumHours - hours, periodHours);
  return left > 0 ? minimum - left : Math.max(minimum, Math.floor(hours / periodHours + 1e-6));
}

/** The unit with its fuel free of charge, and the heat that it burns. */
export function thermalUnit(entry: UnitEntry, periodHours: number): { unit: ThermalUnit; use: FuelUse } {
  const { name, capacityMw: maxMw, mustRun = false, minMw = entry.costCurve?.[0].mw ?? 0 } = entry;
  const { noLoadCostPerHour = 0, startCost = 0, heatRate = 0, noLoadHeatPerHour = 0, startHeat = 0 } = entry;
  const costPerMwh = typeof entry.costPerMwh === "number" ? entry.costPerMwh : 0;
  const maxReserveMw = entry.holdsReserve === false ? 0 : entry.maxReserveMw;
  const periods = (hours = 0): number => Math.max(1, periodsIn(hours, periodHours));
  const ramp = (perHour = entry.rampMwPerHour): number => (perHour === undefined ? maxMw : perHour * periodHours);
  const points: NonNullable<UnitEntry["costCurve"]> =
    entry.costCurve ?? [...new Set([minMw, maxMw])].map((mw) => ({ mw }));
  const starts = entry.startCosts ?? [{ offHours: 0 }];
  const on =
    entry.initialOn ?? (entry.initialMw === undefined ? mustRun : entry.initialMw > 0 || (mustRun && minMw === 0));
  const longAgo = Math.max(A_WEEK_HOURS, entry.minUpHours ?? 0, entry.minDownHours ?? 0, starts.at(-1)!.offHours);
  const unit: ThermalUnit = {
    kind: "thermal",
    name,
    owner: entry.owner ?? name,
    technology: entry.technology ?? entry.fuel ?? guessTechnology(name, "thermal"),
    periodHours,
    minMw,
    maxMw,
    rampUpMw: ramp(entry.rampUpMwPerHour),
    rampDownMw: ramp(entry.rampDownMwPerHour),
    startupLimitMw: entry.startupLimitMw ?? maxMw,
    shutdownLimitMw: entry.shutdownLimitMw ?? maxMw,
    minUpPeriods: periods(entry.minUpHours),
    minDownPeriods: periods(entry.minDownHours),
    mustRun,
    costCurve: points.map(({ mw, costPerHour = 0 }) => ({
      mw,
      costPerHour: costPerHour + noLoadCostPerHour + costPerMwh * mw,
    })),
    startCosts: starts.map(({ offHours, cost = 0 }) => ({ offPeriods: periods(offHours), cost: cost + startCost })),
    initial: {
      on,
      periods: periodsServed(
        entry.initialHours ?? longAgo,
        (on ? entry.minUpHours : entry.minDownHours) ?? 0,
        periodHours,
      ),
      outputMw: entry.initialMw ?? (on ? minMw : 0),
    },
    ...(entry.bus !== undefined && { bus: entry.bus }),
    ...(maxReserveMw !== undefined && { maxReserveMw }),
  };
  const use: FuelUse = {
    unit: name,
    heatPerHour: points.map(({ mw, heatPerHour = 0 }) => heatPerHour + noLoadHeatPerHour + heatRate * mw),
    startHeat: starts.map(({ heat = 0 }) => heat + startHeat),
  };
  return { unit, use };
}
