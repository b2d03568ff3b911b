import type { Market } from "../market/market.js";
import { sum } from "../market/schedule.js";
import type { RenewableUnit, ThermalUnit } from "../market/unit.js";

/** A producer over one day. What changes by period is given as its mean. */
export interface MeritEntry {
  readonly name: string;
  /** Its whole running cost at full output, fuel and no-load included, for each MWh. */
  readonly costPerMwh: number;
  readonly minMw: number;
  readonly capacityMw: number;
  /** The capacity of this and every cheaper unit. */
  readonly cumulativeMw: number;
  /** Of its coldest start. */
  readonly startCost: number;
  readonly minUpHours: number;
  readonly minDownHours: number;
  /** Null for a renewable. */
  readonly initialOn: boolean | null;
}

type Entry = Omit<MeritEntry, "cumulativeMw">;

const mean = (series: readonly number[] = [0]): number => sum(series) / series.length;

function thermalEntry(unit: ThermalUnit): Entry {
  const { name, minMw, maxMw, costCurve, startCosts, fuel, periodHours } = unit;
  const rise = mean(fuel?.risePerHeat);
  const perHour = costCurve.at(-1)!.costPerHour + rise * (fuel?.heatPerHour.at(-1) ?? 0);
  return {
    name,
    costPerMwh: (maxMw > 0 ? perHour / maxMw : 0) + mean(unit.adderPerMwh),
    minMw,
    capacityMw: mean(unit.availableMw?.map((mw) => (mw < minMw ? 0 : Math.min(mw, maxMw))) ?? [maxMw]),
    startCost: startCosts.at(-1)!.cost + rise * (fuel?.startHeat.at(-1) ?? 0),
    minUpHours: unit.minUpPeriods * periodHours,
    minDownHours: unit.minDownPeriods * periodHours,
    initialOn: unit.initial.on,
  };
}

function renewableEntry({ name, costPerMwh, minMw, maxMw }: RenewableUnit): Entry {
  const limits = { minMw: mean(minMw), capacityMw: mean(maxMw) };
  return {
    name,
    costPerMwh: mean(costPerMwh),
    ...limits,
    startCost: 0,
    minUpHours: 0,
    minDownHours: 0,
    initialOn: null,
  };
}

/** The market's thermal units and renewables, cheapest first. */
export function meritOrder({ units }: Market): MeritEntry[] {
  const thermal = units.filter((unit) => unit.kind === "thermal").map(thermalEntry);
  const renewables = units.filter((unit) => unit.kind === "renewable").map(renewableEntry);
  let cumulativeMw = 0;
  return [...renewables, ...thermal]
    .sort((a, b) => a.costPerMwh - b.costPerMwh)
    .map((entry) => ({ ...entry, cumulativeMw: (cumulativeMw += entry.capacityMw) }));
}
