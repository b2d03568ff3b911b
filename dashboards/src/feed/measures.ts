// What the run's figures are called, as the server's table has it. Every feed begins by telling it.
import type { DayMessage, HelloMessage, Measure } from "../../../src/feed/protocol.js";
import { sum } from "../format.js";

let measures: HelloMessage["measures"] = {};

export function learnMeasures(hello: HelloMessage): void {
  measures = hello.measures;
}

export const measure = (key: string): Measure => measures[key];
export const label = (key: string): string => measures[key].label;

/** The label, with its unit unless that is money. */
export function labelWithUnit(key: string): string {
  const { label, unit } = measures[key];
  return unit === "money" ? label : `${label}, in ${unit}`;
}

const figureOf = ({ totals, breakdown }: DayMessage, key: string): number | undefined =>
  (totals as object as Record<string, number>)[key] ?? (breakdown as object as Record<string, number>)[key];

/** Undefined where a day lacks the figure, as one that an earlier version stored may. */
export function knownTotal(days: readonly DayMessage[], key: string): number | undefined {
  const values = days.map((day) => figureOf(day, key));
  return values.includes(undefined) ? undefined : sum(values as number[]);
}

/** For a figure that every run has. */
export const total = (days: readonly DayMessage[], key: string): number => knownTotal(days, key)!;
