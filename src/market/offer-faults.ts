// What the solvers rely on in a unit that a strategy made. Units that come from files are checked by their readers.
import { TOLERANCE_MW } from "./tolerances.js";
import type { ThermalUnit, Unit } from "./unit.js";

/** A cost point this far above the line between its neighbours is rounding noise, also after a mark-up. */
const CONVEXITY_NOISE = 1e-4;

/** The solver treats far larger numbers as infinite. */
const LARGEST = 1e12;

const isNumber = (value: unknown): value is number => typeof value === "number" && Math.abs(value) <= LARGEST;

function* seriesFaults(field: string, series: unknown, lengths: SeriesLengths, least: number): Generator<string> {
  if (!Array.isArray(series)) return yield `${field} is ${String(series)}, not a list of numbers`;
  if (series.length < lengths.least || series.length > lengths.most) {
    yield `${field} has ${series.length} values for ${series.length < lengths.least ? lengths.least : lengths.most} periods`;
  }
  const t = series.findIndex((value) => !isNumber(value) || value < least);
  if (t >= 0) yield `${field} is ${String(series[t])} in period ${t + 1}`;
}

function* limitFaults(unit: ThermalUnit): Generator<string> {
  const floors = { minMw: 0, rampUpMw: 0, rampDownMw: 0, minUpPeriods: 1, minDownPeriods: 1 };
  const fromMinimum = { maxMw: unit.minMw, startupLimitMw: unit.minMw, shutdownLimitMw: unit.minMw };
  for (const [field, least] of Object.entries({ ...floors, ...fromMinimum })) {
    const value = unit[field as keyof ThermalUnit];
    const whole = field.endsWith("Periods");
    if (isNumber(value) && value >= least && (!whole || Number.isInteger(value))) continue;
    yield `${field} is ${String(value)}, and must be a finite${whole ? " whole" : ""} number of at least ${least}`;
  }
  if (typeof unit.mustRun !== "boolean") yield `mustRun is ${String(unit.mustRun)}, not true or false`;
}

function* curveFaults({ costCurve, minMw, maxMw }: ThermalUnit): Generator<string> {
  if (!Array.isArray(costCurve) || !costCurve.length) return yield "costCurve has no points";
  if (!costCurve.every((point) => isNumber(point?.mw) && isNumber(point.costPerHour))) {
    return yield "costCurve has a point without a finite mw and costPerHour";
  }
  const [first, last] = [costCurve[0].mw, costCurve.at(-1)!.mw];
  if (Math.abs(first - minMw) > TOLERANCE_MW || Math.abs(last - maxMw) > TOLERANCE_MW) {
    yield `costCurve runs from ${first} to ${last} MW, not from minMw ${minMw} to maxMw ${maxMw}`;
  }
  for (let k = 1; k < costCurve.length; k++) {
    const [left, point, right] = [costCurve[k - 1], costCurve[k], costCurve[k + 1]];
    if (point.mw <= left.mw + TOLERANCE_MW) return yield `costCurve has ${point.mw} MW after ${left.mw} MW`;
    if (!right || right.mw <= point.mw) continue;
    const chord =
      left.costPerHour + ((right.costPerHour - left.costPerHour) * (point.mw - left.mw)) / (right.mw - left.mw);
    if (point.costPerHour > chord + CONVEXITY_NOISE) yield `costCurve is not convex: its slope falls at ${point.mw} MW`;
  }
}

function* startFaults({ startCosts }: ThermalUnit): Generator<string> {
  if (!Array.isArray(startCosts) || !startCosts.length) return yield "startCosts has no entries";
  for (const [k, entry] of startCosts.entries()) {
    if (!Number.isInteger(entry?.offPeriods) || entry.offPeriods < 1 || !isNumber(entry.cost) || entry.cost < 0) {
      return yield `startCosts entry ${k + 1} needs whole offPeriods of at least 1 and a finite cost of at least 0`;
    }
    const hotter = startCosts[k - 1] ?? entry;
    if (entry.cost < hotter.cost || entry.offPeriods < hotter.offPeriods) {
      yield `startCosts falls from ${hotter.cost} after ${hotter.offPeriods} periods off to ${entry.cost} after ${entry.offPeriods}`;
    }
  }
}

/** How long a series that is new to a thermal unit may be. */
export interface SeriesLengths {
  readonly least: number;
  readonly most: number;
}

function* faults(unit: Unit, original: Unit, lengths: SeriesLengths): Generator<string> {
  for (const field of ["owner", "periodHours"] as const) {
    if (unit[field] !== original[field]) yield `${field} is ${unit[field]}, and must stay ${original[field]}`;
  }
  const whole = { least: lengths.most, most: lengths.most };
  if (unit.kind === "thermal") {
    yield* limitFaults(unit);
    yield* curveFaults(unit);
    yield* startFaults(unit);
    if (unit.availableMw !== undefined) yield* seriesFaults("availableMw", unit.availableMw, lengths, 0);
    if (unit.adderPerMwh !== undefined) yield* seriesFaults("adderPerMwh", unit.adderPerMwh, lengths, -Infinity);
  } else if (unit.kind === "bid") {
    yield* seriesFaults("quantityMw", unit.quantityMw, whole, 0);
    yield* seriesFaults("valuePerMwh", unit.valuePerMwh, whole, -Infinity);
    if (typeof unit.divisible !== "boolean") yield `divisible is ${String(unit.divisible)}, not true or false`;
  } else {
    // @ts-expect-error stores are not handled here yet
    yield* seriesFaults("minMw", unit.minMw, whole, 0);
    // @ts-expect-error stores are not handled here yet
    yield* seriesFaults("maxMw", unit.maxMw, whole, 0);
    // @ts-expect-error stores are not handled here yet
    const t = unit.minMw.findIndex((mw, period) => mw > unit.maxMw[period]);
    // @ts-expect-error stores are not handled here yet
    if (t >= 0) yield `minMw ${unit.minMw[t]} is above maxMw ${unit.maxMw[t]} in period ${t + 1}`;
  }
}

/** The first thing wrong with a changed description of `original`, which has the same name and kind. */
export function offerFault(unit: Unit, original: Unit, lengths: SeriesLengths): string | undefined {
  const [first] = faults(unit, original, lengths);
  return first;
}
