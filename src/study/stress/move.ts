import type { AttackPlan } from "../../../agents/attack.js";
import type { Assignment, RunSettings } from "../../scenario/settings.js";

/** Some of an owner's units, and the options of the `attack` strategy that they play. */
export interface Move {
  readonly units: readonly string[];
  readonly plan: AttackPlan;
  /** In a pair, the move that is played with it. */
  readonly second?: Omit<Move, "second">;
}

/** A sum and a factor on one cost are the same move. */
const FACTOR_FOR: Readonly<Record<string, string>> = {
  extraPerMwh: "energyFactor",
  extraNoLoadPerHour: "noLoadFactor",
  extraStartCost: "startFactor",
};

const parametersOf = ({ plan }: Move): string[] => Object.keys(plan).map((option) => FACTOR_FOR[option] ?? option);

/** A unit cannot play two moves that change the same parameter. */
export function canPair(one: Move, other: Move): boolean {
  const clash = parametersOf(one).some((parameter) => parametersOf(other).includes(parameter));
  const staggered = one.plan.firstDay !== other.plan.firstDay;
  return !(clash || staggered) || !one.units.some((name) => other.units.includes(name));
}

/** The settings that play the move. */
export function withMove(truthful: RunSettings, move?: Move): RunSettings {
  if (!move) return truthful;
  const { second } = move;
  const both = second && {
    units: move.units.filter((name) => second.units.includes(name)),
    plan: { ...move.plan, ...second.plan },
  };
  // A later assignment wins.
  const assignments = [move, second, both].flatMap((part) =>
    part?.units.length
      ? [{ strategy: "attack", options: part.plan as Assignment["options"], units: [...part.units] }]
      : [],
  );
  return { ...truthful, assignments };
}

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
export function describeMove({ units, plan, second }: Move): string {
  const parts = Object.entries(plan).map(([option, value]) => WORDS[option as keyof AttackPlan](value as never));
  const first = `${units.length > 2 ? `${units.length} units` : units.join(" and ")}: ${parts.join(", ")}`;
  return second ? `${first}; and ${describeMove(second)}` : first;
}
