// Figures and schedules as they read in a sentence.
import { fixed } from "../base/fixed.js";
import { sum, type Schedule } from "../market/schedule.js";
import { TOLERANCE_MW } from "../market/tolerances.js";
import type { Unit } from "../market/unit.js";

/** To the cent, or finer where that would show a sum that is not zero as zero. */
export function money(value: number): string {
  return fixed(value, Math.abs(value) < 0.005 && Math.abs(value) >= 5e-5 ? 4 : 2);
}

export function quantity(value: number): string {
  return value.toLocaleString("en-US", { maximumFractionDigits: 3, signDisplay: "negative" });
}

export function listed(items: readonly string[]): string {
  return new Intl.ListFormat("en-GB").format(items);
}

/** Such as "periods 1-3 and 7", from a flag for each period. */
export function periodsText(flags: readonly (boolean | number)[]): string {
  const count = flags.filter(Boolean).length;
  if (count === flags.length && count > 1) return "every period";
  const stretches = flags.flatMap((flag, t) => {
    if (!flag || flags[t - 1]) return [];
    let last = t;
    while (flags[last + 1]) last++;
    return [last === t ? `${t + 1}` : `${t + 1}-${last + 1}`];
  });
  return `${count === 1 ? "period" : "periods"} ${listed(stretches)}`;
}

/** What a schedule has the unit do, to follow "to". */
export function scheduleText(unit: Unit, { on, outputMw, reserveMw }: Schedule): string {
  const energy = (series: readonly number[], sign: number = 1): string =>
    `${quantity(sum(series.map((mw) => Math.max(0, sign * mw))) * unit.periodHours)} MWh`;
  const reserve = sum(reserveMw) * unit.periodHours > TOLERANCE_MW && `${energy(reserveMw)} of reserve`;
  switch (unit.kind) {
    case "bid":
      return `take ${energy(outputMw, -1)}`;
    case "renewable":
      return `produce ${energy(outputMw)}`;
    case "store":
      return listed([
        ...(unit.maxChargeMw > 0 ? [`charge ${energy(outputMw, -1)}`] : []),
        `discharge ${energy(outputMw)}`,
        ...(reserve ? [`hold ${reserve}`] : []),
      ]);
    case "thermal":
      if (!on.includes(1)) return "stay off";
      return `run in ${periodsText(on)}, producing ${energy(outputMw)}${reserve ? ` and holding ${reserve}` : ""}`;
  }
}
