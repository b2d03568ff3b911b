// The independent checker. It reads the units' own fields and shares no code with the solvers, so that a fault in
// either shows up as a disagreement.
import { InputError } from "../base/input-error.js";
import { plural } from "../base/plural.js";
import { bidCheck, renewableCheck } from "./checks/flexible.js";
import { above, type KindCheck, type Report } from "./checks/kind-check.js";
import { storeCheck } from "./checks/store.js";
import { thermalCheck } from "./checks/thermal.js";
import type { Schedule } from "./schedule.js";
import { mapSeries, type Unit } from "./unit.js";

/** A limit that a schedule breaks. */
export interface Violation {
  readonly unit: string;
  /** Counted from 1. */
  readonly period: number;
  readonly message: string;
}

const CHECKS: { readonly [Kind in Unit["kind"]]: KindCheck<Extract<Unit, { kind: Kind }>> } = {
  thermal: thermalCheck,
  renewable: renewableCheck,
  bid: bidCheck,
  store: storeCheck,
};

function checkFor(unit: Unit): KindCheck<Unit> {
  if (Object.hasOwn(CHECKS, unit?.kind)) return CHECKS[unit.kind];
  const remedy = `Give a unit of one of these kinds: ${Object.keys(CHECKS).join(", ")}.`;
  throw new InputError({ place: "unit", message: `its kind is ${String(unit?.kind)}`, remedy });
}

/** A unit's series may go on beyond the schedule, which is then checked over its own periods. */
function assertConsistent(unit: Unit, schedule: Schedule): void {
  const refuse = (message: string): never => {
    const remedy = "Give on, outputMw and reserveMw one value for each of the unit's periods.";
    throw new InputError({ place: `the schedule of ${unit.name}`, message, remedy });
  };
  for (const field of ["on", "outputMw", "reserveMw"] as const) {
    const series = schedule?.[field];
    if (typeof series?.length !== "number") refuse(`${field} is ${String(series)}, not a list of numbers`);
    if (series.length === 0) refuse(`${field} is empty`);
    if (series.length !== schedule.on.length)
      refuse(`${field} has ${plural(series.length, "value")}, but on has ${schedule.on.length}`);
  }
  mapSeries(unit, ({ length }) =>
    length < schedule.on.length
      ? refuse(`it has ${schedule.on.length} periods, but a series of the unit has ${length}`)
      : [],
  );
}

/** Every limit of the unit that a schedule from outside breaks. One that does not fit the unit is refused. */
export function checkSchedule(unit: Unit, schedule: Schedule): Violation[] {
  checkFor(unit);
  assertConsistent(unit, schedule);
  return violationsOf(unit, schedule);
}

/** The same for a schedule of our own. An offer's optional series may end before a look-ahead does. */
export function violationsOf(unit: Unit, schedule: Schedule): Violation[] {
  const violations: Violation[] = [];
  const report: Report = (t, message) => violations.push({ unit: unit.name, period: t + 1, message });
  for (let t = 0; t < schedule.on.length; t++) {
    if (schedule.on[t] !== 0 && schedule.on[t] !== 1) report(t, `status ${schedule.on[t]} is neither 0 nor 1`);
    if (above(0, schedule.reserveMw[t])) report(t, `reserve ${schedule.reserveMw[t]} is negative`);
  }
  checkFor(unit).limits(unit, schedule, report);
  return violations;
}

export function isFeasible(unit: Unit, schedule: Schedule): boolean {
  return violationsOf(unit, schedule).length === 0;
}

/** The running cost and the start cost of each period. A bid's running cost is minus the value of what it takes. */
export function periodCosts(unit: Unit, { on, outputMw }: Schedule): { running: number[]; start: number[] } {
  const check = checkFor(unit);
  return {
    running: outputMw.map((mw, t) =>
      on[t] === 0 && check.startCosts ? 0 : check.runningCost(unit, mw, t) * unit.periodHours,
    ),
    start: check.startCosts?.(unit, on) ?? outputMw.map(() => 0),
  };
}

export function scheduleCost(unit: Unit, schedule: Schedule): number {
  const { running, start } = periodCosts(unit, schedule);
  return running.reduce((total, cost, t) => total + cost + start[t], 0);
}

export function describeViolation({ unit, period, message }: Violation): string {
  return `${unit}, period ${period}: ${message}`;
}

/** Stops the work when a result of ours fails the checker: a wrong number is never passed on. */
export function assertNoViolations(what: string, violations: readonly Violation[]): void {
  if (violations.length === 0) return;
  throw new Error(`${what} failed the independent check: ${violations.slice(0, 3).map(describeViolation).join("; ")}`);
}
