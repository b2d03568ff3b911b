// What a study asks for, as a study file or flags give it.
import { z } from "zod";
import { strategies } from "../../../agents/table.js";
import type { Plugin, PluginTable } from "../../base/plugin.js";
import { pricingRules } from "../../pricing/table.js";
import { parseOrThrow, type Locate } from "../../scenario/problems.js";
import { ownRuleName } from "../../scenario/rule-names.js";
import { PLUGIN_KEYS, settingsSchema, type SettingsInput } from "../../scenario/settings.js";
import { payments } from "../../payments/table.js";

/** The three settings that make a design. */
export type DesignKey = (typeof PLUGIN_KEYS)[number];

export const DESIGN_TABLES: Readonly<Record<DesignKey, PluginTable<Plugin>>> = {
  pricing: pricingRules,
  payment: payments,
  strategy: strategies,
};

export type DesignNames = Readonly<Record<DesignKey, string>>;

/** The value of each swept setting. */
export type SweepPoint = Readonly<Record<string, unknown>>;

export const MOST_RUNS = 100_000;
export const MOST_DISPATCHES = 100;

const name = z.string().min(1);
const choice = z.union([name, z.strictObject({ name, options: z.record(z.string(), z.json()).optional() })]);
const choices = z.array(choice).min(1).optional();
const range = z.strictObject({ from: z.number(), to: z.number(), step: z.number().positive().default(1) });

const sweepable = Object.keys(settingsSchema.shape).filter((key) => ![...PLUGIN_KEYS, "seed"].includes(key));
const sweepValues = z.union([z.array(z.json()).min(1), range]).optional();

const studySchema = z.strictObject({
  version: z.literal(1),
  title: name.optional(),
  description: name.optional(),
  scenarios: z.array(name).min(1),
  pricing: choices,
  payment: choices,
  strategy: choices,
  seeds: z.int().min(1).max(MOST_RUNS).default(1),
  settings: z.record(z.string(), z.json()).default({}),
  sweep: z.strictObject(Object.fromEntries(sweepable.map((key) => [key, sweepValues]))).default({}),
  baseline: z.array(name).default([]),
  confirmGap: z.number().min(0).lt(1).optional(),
  dispatches: z.int().min(1).max(MOST_DISPATCHES).optional(),
  burnIn: z.int().min(0).optional(),
  skipIncompatible: z.boolean().default(false),
});

/** As docs/studies.md describes a study file. Paths are relative to the working folder. */
export type StudyInput = Omit<z.input<typeof studySchema>, "settings" | "version"> & {
  version?: 1;
  settings?: SettingsInput;
};

export type Study = Omit<z.output<typeof studySchema>, "settings"> & { settings: SettingsInput };

export type Choice = z.output<typeof choice>;

export function choiceName(given: Choice): string {
  return typeof given === "string" ? given : given.name;
}

/** A sweep's values, each once. Those of a range are rounded, so that 0.1 + 0.2 is 0.3. */
export function valuesOf(given: Study["sweep"][string] = []): unknown[] {
  if (Array.isArray(given)) return [...new Map(given.map((value) => [JSON.stringify(value), value])).values()];
  const length = Math.floor((given.to - given.from) / given.step + 1e-9) + 1;
  return Array.from({ length: Math.min(length, MOST_RUNS + 1) }, (_, k) =>
    Number((given.from + k * given.step).toFixed(12)),
  );
}

/** The study with its defaults filled in. Throws an InputError that lists what is wrong with it. */
export function parseStudy(value: unknown, locate: Locate): Study {
  const study = parseOrThrow(studySchema, value, locate);
  parseOrThrow(settingsSchema, study.settings, (path) => locate(["settings", ...path]));
  for (const [key, given] of Object.entries(study.sweep)) {
    if (given && !Array.isArray(given))
      parseOrThrow(z.number().min(given.from), given.to, () => locate(["sweep", key, "to"]));
    for (const swept of valuesOf(given)) parseOrThrow(settingsSchema, { [key]: swept }, () => locate(["sweep", key]));
  }
  const pricing = study.pricing?.map((own) =>
    typeof own === "string" ? ownRuleName(own) : { ...own, name: ownRuleName(own.name) },
  );
  return { ...study, ...(pricing && { pricing }), baseline: study.baseline.map((term) => ownRuleName(term)) } as Study;
}

/** Such as `windScale=1.5`. */
export function sweepTerms(point: SweepPoint): string[] {
  return Object.entries(point).map(([key, value]) => `${key}=${sweptText(value)}`);
}

export function sweptText(value: unknown): string {
  return typeof value === "string" ? value : JSON.stringify(value);
}
