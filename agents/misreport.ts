// The ways in which a description of a unit can be changed, as data. Strategies and the stress search share them.
import { z } from "zod";
import type { Misreport } from "../src/resources/resource.js";

const factor = z.number().min(0).max(1000).optional();
const money = z.number().min(-1e9).max(1e9).optional();
const periods = z.int().min(-1e6).max(1e6).optional();

export const misreportSchema = z.strictObject({
  energyFactor: factor,
  extraPerMwh: money,
  noLoadFactor: factor,
  extraNoLoadPerHour: money,
  startFactor: factor,
  extraStartCost: money,
  extraMinUpPeriods: periods,
  extraMinDownPeriods: periods,
  rampFactor: factor,
  mustRun: z.boolean().optional(),
  capacityFactor: factor,
}) satisfies z.ZodType<Misreport>;

const times = (what: string) => (value: number) => `${what} at ${Number((value * 100).toPrecision(6))}% of the truth`;
const plus = (what: string, unit: string) => (value: number) =>
  `${what} ${Math.abs(value)}${unit} ${value < 0 ? "below" : "above"} the truth`;

const WORDS: { readonly [Field in keyof Misreport]-?: (value: number) => string } = {
  energyFactor: times("energy cost"),
  extraPerMwh: plus("energy cost", " per MWh"),
  noLoadFactor: times("no-load cost"),
  extraNoLoadPerHour: plus("no-load cost", " per hour"),
  startFactor: times("start cost"),
  extraStartCost: plus("start cost", ""),
  extraMinUpPeriods: plus("a minimum up time", " periods"),
  extraMinDownPeriods: plus("a minimum down time", " periods"),
  rampFactor: times("ramps"),
  mustRun: (value) => (value ? "must-run" : "no must-run"),
  capacityFactor: times("capacity"),
};

/** What is offered, in words that follow "offer". */
export function describeMisreport(change: Misreport): string {
  const parts = Object.entries(change).map(([field, value]) => WORDS[field as keyof Misreport](Number(value)));
  return parts.join(" and ") || "the truth";
}
