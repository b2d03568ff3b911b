import type { Schedule } from "../schedule.js";
import { TOLERANCE_MW } from "../tolerances.js";

/** Notes a broken limit in period t, counted from 0. */
export type Report = (t: number, message: string) => void;

/** What the checker knows of one kind of participant. */
export interface KindCheck<Kind> {
  limits(unit: Kind, schedule: Schedule, report: Report): void;
  /** Per hour. */
  runningCost(unit: Kind, mw: number, t: number): number;
  /** For a kind that pays to start: the cost in each period. */
  startCosts?(unit: Kind, on: readonly number[]): number[];
}

/** True also of what is not a number. */
export function above(value: number, limit: number): boolean {
  return !(value <= limit + TOLERANCE_MW);
}

export function checkRange(mw: number, low: number, high: number, t: number, report: Report): void {
  if (above(low, mw) || above(mw, high)) report(t, `output ${mw} is outside ${low} to ${high}`);
}
