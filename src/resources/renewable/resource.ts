import type { RenewableUnit } from "../../market/unit.js";
import { straightCurve } from "../curve.js";
import { seriesFaults } from "../field-faults.js";
import { eachPeriod, flexibleModel } from "../model.js";
import type { Resource } from "../resource.js";

function withMaximum(unit: RenewableUnit, maxMw: number[]): Pick<RenewableUnit, "minMw" | "maxMw"> {
  return { maxMw, minMw: unit.minMw.map((mw, t) => Math.min(mw, maxMw[t])) };
}

export const renewable: Resource<RenewableUnit> = {
  produces: true,
  model: ({ periodHours, minMw, maxMw, costPerMwh }, periods) =>
    flexibleModel(
      periodHours,
      eachPeriod(periods, (t) => minMw[t]),
      eachPeriod(periods, (t) => maxMw[t]),
      eachPeriod(periods, (t) => straightCurve((costPerMwh?.[t] ?? 0) * periodHours)),
    ),
  capacityMw: (unit) => unit.maxMw.reduce((most, mw) => Math.max(most, mw), 0),
  availableMw: (unit, t) => unit.maxMw[t],
  derated(unit, capMw) {
    const capped = (series: readonly number[]): number[] => series.map((mw, t) => Math.min(mw, capMw[t]));
    return {
      ...unit,
      ...withMaximum(unit, capped(unit.maxMw)),
      ...(unit.actualMw && { actualMw: capped(unit.actualMw) }),
    };
  },
  misreportable: (unit) => (unit.costPerMwh ? ["capacityFactor", "energyFactor", "extraPerMwh"] : ["capacityFactor"]),
  misreport: (unit, { capacityFactor = 1, energyFactor = 1, extraPerMwh = 0 }) => ({
    ...withMaximum(
      unit,
      unit.maxMw.map((mw) => mw * capacityFactor),
    ),
    // A mark-up raises a negative cost too.
    ...(unit.costPerMwh && {
      costPerMwh: unit.costPerMwh.map((cost) => cost + (energyFactor - 1) * Math.abs(cost) + extraPerMwh),
    }),
  }),
  *faults(unit, _, { most }) {
    const whole = { least: most, most };
    yield* seriesFaults("minMw", unit.minMw, whole, 0);
    yield* seriesFaults("maxMw", unit.maxMw, whole, 0);
    if (unit.costPerMwh !== undefined) yield* seriesFaults("costPerMwh", unit.costPerMwh, whole, -Infinity);
    if (unit.actualMw !== undefined) yield* seriesFaults("actualMw", unit.actualMw, whole, 0);
    const t = unit.minMw.findIndex((mw, period) => mw > unit.maxMw[period]);
    if (t >= 0) yield `minMw ${unit.minMw[t]} is above maxMw ${unit.maxMw[t]} in period ${t + 1}`;
  },
};
