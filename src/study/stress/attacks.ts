// What each attack tries: lines through the options of the `attack` strategy.
import type { AttackPlan } from "../../../agents/attack.js";
import type { Misreport } from "../../resources/resource.js";
import { noLoadCost } from "../../resources/thermal/misreport.js";
import { hasBand } from "../../market/deviation.js";
import type { ThermalUnit, Unit } from "../../market/unit.js";
import type { RunSettings } from "../../scenario/settings.js";
import type { Line } from "./line-search.js";

/** What an attack's ranges are scaled by. */
export interface AttackScale {
  /** The units that would attack. */
  readonly units: readonly Unit[];
  readonly settings: RunSettings;
  /** The largest factor on a cost, and the largest sum on a MWh. */
  readonly reach: number;
  readonly reachPerMwh: number;
}

export interface Attack {
  readonly name: string;
  readonly summary: string;
  /** Multiplies the number of trials. */
  readonly effort?: number;
  /** Set where what one unit does changes nothing for the owner's others, so that none is tried alone. */
  readonly separable?: boolean;
  /** Why these settings leave nothing to try, if they do. */
  idle?(settings: RunSettings): string | undefined;
  lines(scale: AttackScale): Line<AttackPlan>[];
}

/** Shares of a range's end: a middling one, the end itself, then ever smaller and finer ones. */
const SHARES = [0.03, 1, 0.15, 0.006, 0.4, 0.07, 0.015, 0.002, 0.0003];
const CUTS = [0.5, 0.9, 0, 0.75, 0.98];

const round = (value: number): number => Number(value.toPrecision(3));
const upTo = (end: number): number[] => SHARES.map((share) => round(share * end));
const one = (plan: AttackPlan): Line<AttackPlan> => ({ values: [0], at: () => plan });

/** Two steps of the first list for each of the second. */
function woven(main: readonly number[], other: readonly number[]): number[] {
  const turns = [...main.map((value, k) => [k, value]), ...other.map((value, k) => [2 * k + 1.5, value])];
  return turns.sort((a, b) => a[0] - b[0]).map(([, value]) => value);
}

function most({ units }: Pick<AttackScale, "units">, figure: (unit: ThermalUnit) => number): number {
  return units.reduce((top, unit) => (unit.kind === "thermal" ? Math.max(top, figure(unit)) : top), 0);
}

/** The highest cost of a MWh at full output, or the highest value of a bid. */
export function dearestMwh(units: readonly Unit[]): number {
  const values = units.map((unit) => (unit.kind === "bid" ? unit.valuePerMwh.reduce((a, b) => Math.max(a, b)) : 0));
  const cost = most({ units }, ({ costCurve, maxMw }) => (maxMw > 0 ? costCurve.at(-1)!.costPerHour / maxMw : 0));
  return values.reduce((a, b) => Math.max(a, b), cost);
}

function factorLine(fields: (keyof Misreport)[], values: number[], rest: AttackPlan = {}, delay = 0): Line<AttackPlan> {
  return {
    values,
    neutral: 1,
    delay,
    at: (value) => ({ ...Object.fromEntries(fields.map((f) => [f, value])), ...rest }),
  };
}

function sumLine(field: keyof Misreport, up: number, down: number, delay = 0): Line<AttackPlan> {
  const cuts = CUTS.map((cut) => round((cut - 1) * down));
  return { values: woven(upTo(up), cuts), neutral: 0, delay, at: (value) => ({ [field]: value }) };
}

/** Longer by 1, 2, 4... periods up to a day, and shorter down to one period. */
function timeLine(field: keyof Misreport, longest: number, periods: number, rest: AttackPlan = {}): Line<AttackPlan> {
  const longer = [...new Set([2, periods, 1, 4, 8].map((extra) => Math.min(extra, Math.max(2, periods))))];
  const shorter = longest > 1 ? [1 - longest, -1] : [];
  return { values: woven(longer, shorter), neutral: 0, whole: true, at: (value) => ({ [field]: value, ...rest }) };
}

function markupLines(scale: AttackScale): Line<AttackPlan>[] {
  const { reach, reachPerMwh, units } = scale;
  const rises = [0.1, 1, 0.3, 0.02, 0.6, 0.004].map((share) => Number((1 + share * (reach - 1)).toPrecision(4)));
  const factors = woven(rises, CUTS);
  const perHour = reachPerMwh * most(scale, ({ maxMw }) => maxMw);
  const dearestStart = most(scale, ({ startCosts }) => startCosts.at(-1)!.cost);
  return [
    sumLine("extraPerMwh", reachPerMwh, dearestMwh(units)),
    { ...one({ extraPerMwh: -round(reachPerMwh) }), atLimit: true, delay: 4 },
    sumLine("extraStartCost", perHour * units[0].periodHours, dearestStart),
    factorLine(["energyFactor"], factors),
    sumLine("extraNoLoadPerHour", perHour, most(scale, noLoadCost), 1),
    factorLine(["startFactor"], factors, {}, 1),
    factorLine(["noLoadFactor"], factors, {}, 1),
  ];
}

function midnightLines(scale: AttackScale): Line<AttackPlan>[] {
  const { reachPerMwh, settings, units } = scale;
  // Enough to offer a start and one period at full output for nothing.
  const start = most(scale, (unit) => unit.startCosts.at(-1)!.cost / (unit.maxMw * unit.periodHours || 1));
  const free = round(dearestMwh(units) + start);
  const plan = (periods: number, discountPerMwh: number, premiumPerMwh: number): AttackPlan => ({
    midnight: { periods, discountPerMwh, premiumPerMwh, lastDay: settings.days },
  });
  const [top, premiums] = [round(reachPerMwh), upTo(reachPerMwh).sort((a, b) => b - a)];
  return [...new Set([1, Math.min(3, settings.periods)])].flatMap((periods) => [
    { values: premiums, at: (premium: number) => plan(periods, free, premium) },
    {
      values: [0.4, 3, 0.1, 1].map((share) => round(share * free)),
      atLimit: true,
      at: (cut: number) => plan(periods, cut, top),
    },
  ]);
}

export const BUY_BACK = "buy-back";

export const ATTACKS: readonly Attack[] = [
  {
    name: "band-edge",
    summary: "Stay eligible, and move to the profitable edge of the band",
    separable: true,
    idle: (settings) => (hasBand(settings) ? undefined : "there is no band; set one with --band-mw"),
    // On the last day alone it changes no later clearing, so that gain is exact at any gap.
    lines: ({ settings: { days } }) => [
      one({ conduct: "band-edge" }),
      ...(days > 1 ? [one({ conduct: "band-edge", firstDay: days })] : []),
    ],
  },
  {
    name: "markup",
    summary: "Overstate or understate energy, no-load or start-up cost, by a factor or by a sum",
    effort: 2,
    lines: markupLines,
  },
  {
    name: "false-limits",
    summary: "Misdeclare minimum times or ramps",
    lines: (scale) => [
      timeLine(
        "extraMinUpPeriods",
        most(scale, (unit) => unit.minUpPeriods),
        scale.settings.periods,
      ),
      timeLine(
        "extraMinDownPeriods",
        most(scale, (unit) => unit.minDownPeriods),
        scale.settings.periods,
      ),
      factorLine(["rampFactor"], [0.5, 0.1, 2, 0.8, 0.25, 10]),
    ],
  },
  {
    name: "self-commit",
    summary: "Offer must-run, or no fixed cost",
    lines: () => [
      one({ mustRun: true }),
      factorLine(["noLoadFactor", "startFactor"], [0, 0.5]),
      one({ startFactor: 0 }),
      one({ noLoadFactor: 0 }),
    ],
  },
  {
    name: "withhold",
    summary: "Declare less capacity",
    lines: () => [factorLine(["capacityFactor"], [0.8, 0.5, 0, 0.95, 0.65, 0.3, 0.9, 0.99, 0.1])],
  },
  {
    name: "midnight-ramp",
    summary: "Offer low late in a day to get running, then high while ramp or minimum time holds the unit on",
    idle: ({ days }) => (days > 1 ? undefined : "it needs at least two days"),
    lines: midnightLines,
  },
  {
    name: "paid-idle",
    summary: "Collect a payment without producing",
    lines(scale: AttackScale): Line<AttackPlan>[] {
      const idle = { conduct: "idle" } as const;
      const longest = most(scale, (unit) => Math.max(unit.minUpPeriods, unit.minDownPeriods));
      return [
        one(idle),
        factorLine(["energyFactor"], CUTS, idle),
        factorLine(["noLoadFactor", "startFactor"], [0, 0.5], idle),
        one({ extraMinUpPeriods: 1 - longest, extraMinDownPeriods: 1 - longest, ...idle }),
      ];
    },
  },
  {
    name: BUY_BACK,
    summary: "Stay off or at the minimum, and buy the energy back in real time for less than it was sold",
    separable: true,
    idle: ({ realTime }) => (realTime ? undefined : "there is no real-time market; add one with --rulebook operator"),
    lines: () => [one({ conduct: "buy-back" })],
  },
];
