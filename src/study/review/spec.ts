// What a user asks of a review.
import { z } from "zod";
import { parseOrThrow, pathText } from "../../scenario/problems.js";
import { settingsSchema, type SettingsInput } from "../../scenario/settings.js";
import { MOST_DISPATCHES, MOST_RUNS } from "../compare/study.js";

const names = z.array(z.string().min(1)).min(1).optional();

const specSchema = z.strictObject({
  /** Anything that `loadScenario` reads. */
  source: z.string().min(1),
  /** By default four rules, each with make-whole, lost opportunity and every amendment. */
  pricing: names,
  payment: names,
  /** A rule, a payment or both, in place of marginal prices with make-whole. */
  baseline: names,
  /** How producers decide whether following pays. */
  strategy: z.string().min(1).default("rational"),
  dispatches: z.int().min(1).max(MOST_DISPATCHES).default(3),
  seeds: z.int().min(1).max(MOST_RUNS).default(1),
  confirmGap: z.number().min(0).lt(1).optional(),
  burnIn: z.int().min(0).default(0),
  skipIncompatible: z.boolean().default(false),
  /** Whether to search for gaming; for how many of the largest owners; over how many days; and with how many moves of each kind. */
  stress: z.boolean().default(true),
  largest: z.int().min(1).optional(),
  stressDays: z.int().min(1).optional(),
  trials: z.int().min(1).max(100_000).optional(),
  settings: z.record(z.string(), z.json()).default({}),
});

/** Each has a flag of the same name. */
export const SPEC_KEYS: readonly string[] = Object.keys(specSchema.shape);

export type ReviewInput = Omit<z.input<typeof specSchema>, "settings"> & { settings?: SettingsInput };

export type ReviewSpec = Omit<z.output<typeof specSchema>, "settings"> & { settings: SettingsInput };

export function parseSpec(input: ReviewInput): ReviewSpec {
  const spec = parseOrThrow(specSchema, input, (path) => ({ place: pathText(path) }));
  parseOrThrow(settingsSchema, spec.settings, (path) => ({ place: pathText(["settings", ...path]) }));
  return spec;
}

const OWN_FLAGS = ["days", "periods", "start", "seed", "gap", "rulebook"];

function quoted(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** The command that asks for the same. */
export function commandOf({ source, stress, skipIncompatible, settings, ...rest }: ReviewSpec): string {
  const defaults: Readonly<Record<string, unknown>> = specSchema.parse({ source });
  const flags = Object.entries(rest).flatMap(([key, value]) =>
    value === defaults[key]
      ? []
      : [`--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`, String(value)],
  );
  const set = Object.entries(settings).flatMap(([key, value]) => {
    const text = typeof value === "string" ? value : JSON.stringify(value);
    return OWN_FLAGS.includes(key) ? [`--${key}`, text] : ["--set", `${key}=${text}`];
  });
  const switches = [...(stress ? [] : ["--no-stress"]), ...(skipIncompatible ? ["--skip-incompatible"] : [])];
  return ["uplift", "review", source, ...flags, ...set, ...switches].map(quoted).join(" ");
}
