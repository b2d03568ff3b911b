import type { AttackPlan } from "../../../agents/attack.js";
import type { Move } from "./result.js";

const signed = (value: number): string => (value < 0 ? `${value}` : `+${value}`);

const WORDS: { [Option in keyof AttackPlan]-?: (value: NonNullable<AttackPlan[Option]>) => string } = {
  energyFactor: (factor) => `energy cost x ${factor}`,
  extraPerMwh: (extra) => `energy cost ${signed(extra)} per MWh`,
  noLoadFactor: (factor) => `no-load cost x ${factor}`,
  extraNoLoadPerHour: (extra) => `no-load cost ${signed(extra)} per hour`,
  startFactor: (factor) => `start-up cost x ${factor}`,
  extraStartCost: (extra) => `start-up cost ${signed(extra)}`,
  extraMinUpPeriods: (extra) => `minimum up time ${signed(extra)} periods`,
  extraMinDownPeriods: (extra) => `minimum down time ${signed(extra)} periods`,
  rampFactor: (factor) => `ramps x ${factor}`,
  mustRun: (mustRun) => (mustRun ? "must-run" : "not must-run"),
  capacityFactor: (factor) => `capacity x ${factor}`,
  midnight: ({ periods = 1, discountPerMwh = 0, premiumPerMwh = 0 }) =>
    `-${discountPerMwh} per MWh in the last ${periods === 1 ? "period" : `${periods} periods`}, then +${premiumPerMwh} while held on`,
  conduct: (conduct) =>
    ({
      follow: "follows",
      "band-edge": "moves within the band",
      idle: "stays off where that pays",
      "buy-back": "stays off, or at its minimum, where it can buy back for less",
    })[conduct],
  firstDay: (day) => `from day ${day}`,
};

/** Such as "Quarry 1: start-up cost +15". */
export function describeMove({ units, plan }: Move): string {
  const parts = Object.entries(plan).map(([option, value]) => WORDS[option as keyof AttackPlan](value as never));
  return `${units.length > 2 ? `${units.length} units` : units.join(" and ")}: ${parts.join(", ")}`;
}
