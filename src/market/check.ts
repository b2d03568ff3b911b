// The independent checker. It reads the units' own fields and shares no code with the solvers, so that a fault in
// either shows up as a disagreement.
import type { Market, Scarcity } from "./market.js";
import type { Schedule } from "./schedule.js";
import { TOLERANCE_MW } from "./tolerances.js";
import type { DemandBid, RenewableUnit, ThermalUnit, Unit } from "./unit.js";

/** A limit that a schedule breaks. */
export interface Violation {
  readonly unit: string;
  /** Counted from 1. */
  readonly period: number;
  readonly message: string;
}

type Report = (t: number, message: string) => void;

function above(value: number, limit: number): boolean {
  return !(value <= limit + TOLERANCE_MW);
}

function checkThermal(unit: ThermalUnit, { on, outputMw, reserveMw }: Schedule, report: Report): void {
  let wasOn = unit.initial.on;
  let held = unit.initial.periods;
  let previous = unit.initial.outputMw;
  let previousReserve = 0;
  let previousCapacity = previous;
  for (let t = 0; t < on.length; t++) {
    const isOn = on[t] === 1;
    const output = outputMw[t];
    const top = output + reserveMw[t];
    const capacity = Math.min(unit.maxMw, unit.availableMw?.[t] ?? Infinity);
    const out = capacity < unit.minMw || (capacity <= 0 && unit.maxMw > 0);
    const rise = (isOn ? output - unit.minMw : 0) - (wasOn ? previous - unit.minMw : 0);
    if (isOn) {
      if (out) report(t, "is on during an outage");
      if (above(unit.minMw, output)) report(t, `output ${output} is below the minimum ${unit.minMw}`);
      if (above(top, capacity)) report(t, `output plus reserve ${top} is above the capacity ${capacity}`);
      if (above(rise + reserveMw[t], unit.rampUpMw)) report(t, `breaks the ramp-up limit ${unit.rampUpMw}`);
      if (wasOn && above(-rise, Math.max(unit.rampDownMw, previousCapacity - capacity))) {
        report(t, `breaks the ramp-down limit ${unit.rampDownMw}`);
      }
      if (!wasOn && above(top, unit.startupLimitMw)) report(t, `breaks the start-up limit ${unit.startupLimitMw}`);
      if (!wasOn && held < unit.minDownPeriods) report(t, `starts after ${held} of ${unit.minDownPeriods} periods off`);
    } else {
      if (above(Math.abs(output), 0) || above(reserveMw[t], 0)) report(t, "has output or reserve while off");
      if (wasOn && !out) {
        if (held < unit.minUpPeriods) report(t, `stops after ${held} of ${unit.minUpPeriods} periods on`);
        if (above(-rise, unit.rampDownMw)) report(t, `breaks the ramp-down limit ${unit.rampDownMw} in stopping`);
        if (above(previous + previousReserve, unit.shutdownLimitMw)) {
          report(t, `breaks the shut-down limit ${unit.shutdownLimitMw}`);
        }
      }
      if (unit.mustRun && !out && (wasOn || held >= unit.minDownPeriods)) report(t, "must run but is off");
    }
    held = isOn === wasOn ? held + 1 : 1;
    wasOn = isOn;
    previous = output;
    previousReserve = reserveMw[t];
    previousCapacity = capacity;
  }
}

function checkFlexible(unit: RenewableUnit | DemandBid, { on, outputMw, reserveMw }: Schedule, report: Report): void {
  const block = unit.kind === "bid" && !unit.divisible;
  for (let t = 0; t < on.length; t++) {
    if (on[t] !== (block ? on[0] : 1)) report(t, block ? "takes only part of its block" : "must have status 1");
    if (above(reserveMw[t], 0)) report(t, "cannot hold reserve");
    const low = unit.kind === "bid" ? -unit.quantityMw[t] * on[t] : unit.minMw[t];
    const high = unit.kind === "renewable" ? unit.maxMw[t] : block ? low : 0;
    if (above(low, outputMw[t]) || above(outputMw[t], high)) {
      report(t, `output ${outputMw[t]} is outside ${low} to ${high}`);
    }
  }
}

/** Every limit of the unit that the schedule breaks. */
export function checkSchedule(unit: Unit, schedule: Schedule): Violation[] {
  const violations: Violation[] = [];
  const report: Report = (t, message) => violations.push({ unit: unit.name, period: t + 1, message });
  for (let t = 0; t < schedule.on.length; t++) {
    if (schedule.on[t] !== 0 && schedule.on[t] !== 1) report(t, `status ${schedule.on[t]} is neither 0 nor 1`);
    if (above(0, schedule.reserveMw[t])) report(t, `reserve ${schedule.reserveMw[t]} is negative`);
  }
  if (unit.kind === "thermal") checkThermal(unit, schedule, report);
  // @ts-expect-error stores are not handled here yet
  else checkFlexible(unit, schedule, report);
  return violations;
}

export function isFeasible(unit: Unit, schedule: Schedule): boolean {
  return checkSchedule(unit, schedule).length === 0;
}

/** The cost per hour of running at `mw`, with the curve's end segments carried on beyond its ends. */
export function runningCost({ costCurve }: ThermalUnit, mw: number): number {
  if (costCurve.length === 1) return costCurve[0].costPerHour;
  let k = 1;
  while (k < costCurve.length - 1 && mw > costCurve[k].mw) k++;
  const left = costCurve[k - 1];
  const right = costCurve[k];
  return left.costPerHour + ((mw - left.mw) * (right.costPerHour - left.costPerHour)) / (right.mw - left.mw);
}

/** The running cost and the start cost of each period. A bid's running cost is minus the value of what it takes. */
export function periodCosts(unit: Unit, { on, outputMw }: Schedule): { running: number[]; start: number[] } {
  const running = outputMw.map(() => 0);
  const start = outputMw.map(() => 0);
  if (unit.kind === "bid") outputMw.forEach((mw, t) => (running[t] = mw * unit.valuePerMwh[t] * unit.periodHours));
  if (unit.kind !== "thermal") return { running, start };
  let off = unit.initial.on ? 0 : unit.initial.periods;
  for (let t = 0; t < on.length; t++) {
    if (on[t] === 0) {
      off++;
      continue;
    }
    running[t] = (runningCost(unit, outputMw[t]) + (unit.adderPerMwh?.[t] ?? 0) * outputMw[t]) * unit.periodHours;
    if (t === 0 ? !unit.initial.on : on[t - 1] === 0) {
      start[t] = (unit.startCosts.findLast((entry) => entry.offPeriods <= off) ?? unit.startCosts[0]).cost;
    }
    off = 0;
  }
  return { running, start };
}

export function scheduleCost(unit: Unit, schedule: Schedule): number {
  if (unit.kind === "renewable") return 0;
  const { running, start } = periodCosts(unit, schedule);
  return running.reduce((total, cost, t) => total + cost + start[t], 0);
}

/** Every unit's violations, and each period in which supply and scarcity do not add up to the requirements. */
export function checkDispatch(market: Market, schedules: readonly Schedule[], scarcity: Scarcity): Violation[] {
  const violations = market.units.flatMap((unit, i) => checkSchedule(unit, schedules[i]));
  const slack = TOLERANCE_MW * (schedules.length + 1);
  market.demandMw.forEach((demand, t) => {
    const supply = schedules.reduce(
      (mw, { outputMw }) => mw + outputMw[t],
      scarcity.unservedMw[t] - scarcity.spilledMw[t],
    );
    const reserve = schedules.reduce((mw, { reserveMw }) => mw + reserveMw[t], scarcity.shortReserveMw[t]);
    const report = (message: string): number => violations.push({ unit: "the market", period: t + 1, message });
    if (!(Math.abs(supply - demand) <= slack)) report(`supplies ${supply} against demand ${demand}`);
    if (!(reserve >= market.reserveMw[t] - slack)) report(`holds reserve ${reserve} of ${market.reserveMw[t]}`);
  });
  return violations;
}

export function describeViolation({ unit, period, message }: Violation): string {
  return `${unit}, period ${period}: ${message}`;
}

/** Stops the work when a result of ours fails the checker: a wrong number is never passed on. */
export function assertNoViolations(what: string, violations: readonly Violation[]): void {
  if (violations.length === 0) return;
  throw new Error(`${what} failed the independent check: ${violations.slice(0, 3).map(describeViolation).join("; ")}`);
}
