import { z } from "zod";
import type { ScarcityPrices } from "../market/market.js";
import { LIMITS } from "./limits.js";

const amount = z.number().min(0);
const options = z.record(z.string(), z.json()).default({});

const assignmentSchema = z.strictObject({
  strategy: z.string().min(1).describe("A strategy's name, or the path of a module."),
  options: options.describe("The strategy's options."),
  units: z.array(z.string()).optional().describe("The units that use it."),
  owners: z.array(z.string()).optional().describe("The owners whose units use it."),
  share: z
    .number()
    .min(0)
    .max(1)
    .optional()
    .describe("The share of the fleet's units that use it, drawn from the seed."),
});

/** The settings that name a plug-in. Each has another for its options, such as `pricingOptions`. */
export const PLUGIN_KEYS = ["pricing", "payment", "strategy"] as const;

/** At this gap a year of RTS-GMLC stays within a minute, with room for a slow machine. */
export const DEFAULT_GAP = 0.005;
/** The default of 0.1.0. It still holds for a study of that version, and for one whose confirming gap needs the room. */
export const WIDE_GAP = 0.01;

/** Everything about a run that is not the fleet or its series. Flags, scenario files and sweeps all set these keys. */
export const settingsSchema = z.strictObject({
  days: z.int().min(1).optional().describe("Days to run. By default, every whole day of the data."),
  periods: z
    .int()
    .min(1)
    .max(LIMITS.periodsPerDay)
    .optional()
    .describe("Periods in a day. By default 24 hours' worth, or all the data if it is shorter."),
  start: z.iso.date().optional().describe("The first day, as YYYY-MM-DD, for data that has dates."),
  pricing: z.string().min(1).default("marginal").describe("A pricing rule's name, or the path of a module."),
  pricingOptions: options.describe("The pricing rule's options."),
  payment: z.string().min(1).default("make-whole").describe("A payment's name, or the path of a module."),
  paymentOptions: options.describe("The payment's options."),
  strategy: z.string().min(1).default("rational").describe("A strategy's name, or the path of a module."),
  strategyOptions: options.describe("The strategy's options."),
  assignments: z.array(assignmentSchema).default([]).describe("Other strategies for some units. A later entry wins."),
  seed: z.int().min(0).default(1).describe("Seeds every random draw."),
  gap: z
    .number()
    .min(0)
    .lt(1)
    .default(DEFAULT_GAP)
    .describe("The widest relative gap to accept in clearing; 0 asks for a proven optimum."),
  lookAheadPeriods: z
    .int()
    .min(0)
    .max(LIMITS.periodsPerDay)
    .default(0)
    .describe("Periods of the next day that are cleared but not settled."),
  bandMw: amount.default(0).describe("The tolerance band, in MW either way."),
  bandShare: amount
    .max(1)
    .default(0)
    .describe("The tolerance band, as a share of the dispatch. The larger band applies."),
  eligibility: z
    .enum(["all-or-nothing", "sliding"])
    .default("all-or-nothing")
    .describe("Whether lump sums end at the band's edge or slide beyond it."),
  overChargePerMwh: amount.default(0).describe("Charge for each MWh delivered above the band."),
  underChargePerMwh: amount.default(0).describe("Charge for each MWh missing below the band."),
  balancingStarts: z
    .enum(["any", "quick", "none"])
    .default("any")
    .describe("Which units balancing may start. A quick one has minimum up and down times of at most an hour."),
  unservedPerMwh: z.number().positive().default(10_000).describe("Scarcity price of unserved energy."),
  spillPerMwh: z.number().positive().default(10_000).describe("Scarcity price of spilled energy."),
  shortReservePerMwh: z.number().positive().default(1_000).describe("Scarcity price of missing reserve."),
  demandScale: amount.default(1).describe("Multiplies demand and the reserve requirement."),
  windScale: amount.default(1).describe("Multiplies the limits of wind units."),
  fuelScale: amount.default(1).describe("Multiplies thermal units' running and start costs."),
  demandNoise: amount
    .max(1)
    .default(0)
    .describe("Standard deviation of a daily factor on demand, drawn from the seed."),
  windNoise: amount.max(2).default(0).describe("Standard deviation of a daily factor on wind, drawn from the seed."),
  demandMw: amount
    .optional()
    .describe(
      "Replaces the demand series by this constant, in MW, before any scaling. The reserve requirement stays as it is.",
    ),
  drawOutages: z
    .boolean()
    .default(false)
    .describe("Draws outages from the seed. A scenario file that gives a unit an outage rate turns it on."),
  owners: z
    .enum(["given", "bus"])
    .default("given")
    .describe("With `bus`, units whose names agree up to the first underscore have one owner, such as `bus 101`."),
});

/** With every default filled in. It is also a `DeviationRules` and a `ScarcityPrices`. */
export type Settings = z.output<typeof settingsSchema>;

/** Settings as a user gives them. */
export type SettingsInput = z.input<typeof settingsSchema>;

/** Settings fitted to one scenario's data. */
export type RunSettings = Settings & { days: number; periods: number };

export type Assignment = Settings["assignments"][number];

export function scarcityPrices({ unservedPerMwh, spillPerMwh, shortReservePerMwh }: Settings): ScarcityPrices {
  return { unservedPerMwh, spillPerMwh, shortReservePerMwh };
}
