import { z } from "zod";
import { ownRuleName } from "./rule-names.js";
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

/** Where no gap is given, clearing promises the first, and aims for the second within a limit on work. */
export const DEFAULT_GAP = 0.005;
export const DEFAULT_TARGET_GAP = 0.0001;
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
  pricing: z
    .string()
    .min(1)
    .overwrite(ownRuleName)
    .default("marginal")
    .describe("A pricing rule's name, or the path of a module."),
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
  targetGap: z
    .number()
    .min(0)
    .lt(1)
    .optional()
    .describe("A tighter gap to aim for within a limit on work. Where no `gap` is given it is 0.0001."),
  variant: z.int().min(0).default(0).describe("Which near-optimal dispatch to find; 0 is the usual one."),
  rulebook: z
    .enum(["paper", "operator"])
    .default("paper")
    .describe("A set of defaults: the paper's market, or an operator's."),
  realTime: z
    .boolean()
    .default(false)
    .describe("Clears again on what really happens, and settles differences at its prices."),
  quickStartHours: amount.default(1).describe("A unit is quick if neither minimum time is longer."),
  reserveSettlement: z
    .enum(["delivered", "awarded"])
    .default("delivered")
    .describe("Whether a deviator's reserve counts beyond its dispatch."),
  minGain: amount.default(0).describe("An agent deviates only for more than this, for each unit and day."),
  makeWholeWindow: z.enum(["day", "run", "period"]).default("day").describe("What make-whole nets losses over."),
  selfCommitted: z
    .enum(["eligible", "ineligible"])
    .default("eligible")
    .describe("Whether must-run offers get make-whole and forced losses."),
  forcedLosses: z
    .enum(["unpaid", "paid"])
    .default("unpaid")
    .describe("Whether lost opportunity and amendments also repay a loss that no schedule avoids."),
  carriedOffers: z
    .enum(["free", "frozen"])
    .default("free")
    .describe("Whether a unit that yesterday holds on is repaid at no more than yesterday's offer."),
  offerCapPerMwh: amount.nullable().default(null).describe("Cuts offered energy costs, but never below the true cost."),
  mitigation: z
    .enum(["none", "conduct", "conduct-impact"])
    .default("none")
    .describe("How offers are tested against true costs and limits."),
  conductEnergyPerMwh: amount
    .default(100)
    .describe("An energy offer fails above the lesser of this rise and the next."),
  conductEnergyShare: amount.default(3).describe("That rise as a share."),
  conductFixedShare: amount.default(2).describe("The share by which start and no-load costs may rise."),
  conductHours: amount.default(3).describe("The hours by which a minimum time may rise."),
  conductRampShare: amount.max(1).default(0.5).describe("The least share of a ramp to offer."),
  conductWithheldMw: amount.default(100).describe("An owner may withhold the lesser of this and the next."),
  conductWithheldShare: amount.max(1).default(0.1).describe("That capacity as a share."),
  impactPricePerMwh: amount
    .default(100)
    .describe("References stand if a price falls by the lesser of this and the next."),
  impactPriceShare: amount.default(2 / 3).describe("That fall as a share."),
  impactMakeWholeShare: amount
    .default(1 / 3)
    .describe("They also stand if the owner's make-whole falls by this share."),
  regulationShare: amount
    .max(1)
    .default(0.03)
    .describe("The share of demand up to which regulation covers control error."),
  actuals: z.boolean().default(true).describe("Whether real time uses actuals and forecast errors."),
  windError: amount.max(2).default(0).describe("Standard deviation of wind's forecast error, as a share."),
  demandError: amount.max(1).default(0).describe("Standard deviation of demand's forecast error, as a share."),
  network: z.boolean().optional().describe("Whether to use the source's network. By default yes, except for RTS-GMLC."),
  storage: z.boolean().optional().describe("Whether to use the source's stores. By default yes, except for RTS-GMLC."),
  unsupported: z
    .enum(["refuse", "ignore"])
    .default("refuse")
    .describe("What to do with parts of another tool's file that are not modelled."),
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
  balancingStarts: z.enum(["any", "quick", "none"]).default("any").describe("Which units balancing may start. "),
  unservedPerMwh: z.number().positive().default(10_000).describe("Scarcity price of unserved energy."),
  spillPerMwh: z.number().positive().default(10_000).describe("Scarcity price of spilled energy."),
  shortReservePerMwh: z.number().positive().default(1_000).describe("Scarcity price of missing reserve."),
  overloadPerMwh: z.number().positive().default(5_000).describe("Scarcity price of flow beyond a line's limit."),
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

export function scarcityPrices({
  unservedPerMwh,
  spillPerMwh,
  shortReservePerMwh,
  overloadPerMwh,
}: Settings): ScarcityPrices {
  return { unservedPerMwh, spillPerMwh, shortReservePerMwh, overloadPerMwh };
}
