import type { Schedule } from "../schedule.js";
import { TOLERANCE_MW } from "../tolerances.js";
import type { StoreUnit } from "../unit.js";
import { above, checkRange, type KindCheck, type Report } from "./kind-check.js";

function limits(unit: StoreUnit, { on, outputMw, reserveMw }: Schedule, report: Report): void {
  const { periodHours: hours, capacityMwh, chargeEfficiency, dischargeEfficiency } = unit;
  // Every period's output may be out by the tolerance, and the level adds those errors up.
  const slackMwh = (on.length * TOLERANCE_MW * hours) / dischargeEfficiency;
  let level = unit.openingMwh;
  let fullest = level;
  for (let t = 0; t < on.length; t++) {
    const available = unit.availableMw?.[t] ?? Infinity;
    const [mostIn, mostOut] = [Math.min(unit.maxChargeMw, available), Math.min(unit.maxDischargeMw, available)];
    const [mw, reserve, inflow] = [outputMw[t], reserveMw[t], hours * (unit.inflowMw?.[t] ?? 0)];
    if (on[t] !== 1) report(t, "must have status 1");
    checkRange(mw, 0 - mostIn, mostOut, t, report);
    level -= hours * (mw > 0 ? mw / dischargeEfficiency : mw * chargeEfficiency);
    if (level > capacityMwh + slackMwh) report(t, `level ${level} MWh is above the capacity ${capacityMwh}`);
    level = Math.min(capacityMwh, level + inflow);
    if (level < -slackMwh) report(t, `level ${level} MWh is below 0`);
    level = Math.max(0, level);
    fullest = Math.min(capacityMwh, fullest + inflow + hours * mostIn * chargeEfficiency);
    if (!above(reserve, 0)) continue;
    if (!unit.holdsReserve) report(t, "cannot hold reserve");
    if (above(mw + reserve, mostOut)) report(t, `output plus reserve ${mw + reserve} is above the limit ${mostOut}`);
    if ((reserve * hours) / dischargeEfficiency > level + 2 * slackMwh) {
      report(t, `reserve ${reserve} is more than its level ${level} MWh could deliver`);
    }
  }
  const least = Math.min(unit.endMinimumMwh, fullest);
  if (level < least - slackMwh) report(on.length - 1, `ends at ${level} MWh, below the end minimum ${least}`);
}

export const storeCheck: KindCheck<StoreUnit> = {
  limits,
  runningCost: (unit, mw) => unit.dischargeCostPerMwh * Math.max(0, mw),
};
