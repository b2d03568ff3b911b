// What clients may ask for. Rules, payments and strategies are taken only by their built-in names, never by path.
import { z } from "zod";
import { strategies } from "../../agents/table.js";
import { nameRemedy } from "../base/names.js";
import type { Plugin, PluginTable } from "../base/plugin.js";
import { pricingRules } from "../pricing/table.js";
import { payments } from "../payments/table.js";
import { settingsSchema, type Settings, type SettingsInput } from "../scenario/settings.js";
import type { Control, RulesRequest, RunRequest, StudyRequest } from "./protocol.js";
import { RULES } from "./rules.js";

function builtInName(table: PluginTable<Plugin>): z.ZodType<string> {
  const names = table.entries.map(({ name }) => name);
  return z.string().refine((name) => names.includes(name), {
    error: ({ input }) => `"${String(input)}" is not a built-in ${table.kind}. ${nameRemedy(String(input), names)}`,
  });
}

const paymentName = builtInName(payments);
const pricingName = builtInName(pricingRules);
const strategyName = builtInName(strategies);

const rulebook = settingsSchema.shape.rulebook.unwrap();

/** A rule that is left out must stay so, or its default would win over the rulebook's. */
const rules = z.strictObject(
  Object.fromEntries(
    RULES.map(({ key }) => {
      const setting: z.ZodType = settingsSchema.shape[key as keyof Settings];
      return [key, z.optional(setting instanceof z.ZodDefault ? setting.unwrap() : setting)];
    }),
  ),
) as z.ZodType<RulesRequest["rules"] & {}>;

/** The settings that a request gives, with its rules among them. */
export function askedSettings({ rules, ...named }: RulesRequest & SettingsInput): SettingsInput {
  return Object.fromEntries(Object.entries({ ...named, ...rules }).filter(([, value]) => value !== undefined));
}

const paceMs = z.number().min(0).max(3_600_000);

export const runRequest: z.ZodType<RunRequest> = z
  .strictObject({
    scenario: z.string(),
    like: z.string(),
    truthful: z.boolean(),
    rulebook,
    rules,
    pricing: pricingName,
    payment: paymentName,
    strategy: strategyName,
    seed: z.int().min(0),
    days: z.int().min(1),
    start: z.iso.date(),
    gap: z.number().min(0).lt(1),
    paused: z.boolean(),
    paceMs,
  })
  .partial()
  .refine(
    ({ scenario, like }) => (scenario === undefined) !== (like === undefined),
    'Give either "scenario" or "like".',
  );

const some = (name: z.ZodType<string>): z.ZodType<string[]> => z.array(name).min(1, "Choose at least one.");

const study = z.strictObject({
  scenario: z.string(),
  pricing: some(pricingName),
  payment: some(paymentName),
  days: z.int().min(1).optional(),
  start: z.iso.date().optional(),
  bandMw: z.number().min(0).optional(),
  rulebook: rulebook.optional(),
  rules: rules.optional(),
  dispatches: z.int().min(1).max(100).optional(),
});

export const studyRequest: z.ZodType<StudyRequest> = z.discriminatedUnion("kind", [
  study.extend({
    kind: z.literal("compare"),
    strategy: some(strategyName).optional(),
    seeds: z.int().min(1).max(100).optional(),
  }),
  study.extend({ kind: z.literal("review"), stress: z.boolean().optional() }),
  study.extend({ kind: z.literal("stress"), attacks: some(z.string()).optional(), largest: z.int().min(1).optional() }),
]);

export const studyControl = z.strictObject({ action: z.enum(["cancel", "resume"]) });

export const openRequest = z.strictObject({ key: z.string() });

export const controlRequest: z.ZodType<Control> = z.discriminatedUnion("action", [
  z.strictObject({ action: z.enum(["pause", "resume", "step", "cancel"]) }),
  z.strictObject({ action: z.literal("pace"), paceMs }),
]);

export const whole = z
  .string()
  .regex(/^\d{1,9}$/, "Give a whole number.")
  .transform(Number);

export const unitQuery = z.object({ name: z.string() });

export const curvesQuery = unitQuery.extend({ payment: paymentName.optional(), period: whole.optional() });

export const feedQuery = z
  .strictObject({ run: z.string(), study: z.string(), after: whole, token: z.string() })
  .partial();
