import { InvalidArgumentError, type Command } from "commander";
import { InputError } from "../base/input-error.js";
import { nameRemedy } from "../base/names.js";
import type { Plugin, PluginTable } from "../base/plugin.js";
import { DEFAULT_GAP, DEFAULT_TARGET_GAP, settingsSchema, type SettingsInput } from "../scenario/settings.js";

export const GAP_HELP = `the widest clearing gap to accept; 0 proves the optimum (default: aim for ${DEFAULT_TARGET_GAP} within a limit on work, and accept ${DEFAULT_GAP})`;

type Key = keyof typeof settingsSchema.shape;

export function numberFlag(text: string): number {
  if (!/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text.trim()))
    throw new InvalidArgumentError("Give a number, with a point for decimals.");
  return Number(text);
}

/** A parser for a whole number in a range. */
export function wholeFlag(least: number, most: number = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    const value = numberFlag(text);
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    throw new InvalidArgumentError(
      `Give a whole number ${most === Number.MAX_SAFE_INTEGER ? `of at least ${least}` : `from ${least} to ${most}`}.`,
    );
  };
}

/** Names with commas between them, each once. */
export function listFlag(text: string): string[] {
  const names = [...new Set(text.split(",").map((name) => name.trim()))].filter(Boolean);
  if (names.length === 0) throw new InvalidArgumentError("Give at least one name.");
  return names;
}

export function namesOf(table: PluginTable<Plugin>): string {
  return table.entries.map(({ name }) => name).join(", ");
}

const FLAGS: readonly (readonly [key: Key, flag: string, help: string, parse?: (text: string) => number])[] = [
  [
    "rulebook",
    "--rulebook <name>",
    "a set of defaults: paper, the paper's market, or operator, with real time and a tariff",
  ],
  ["days", "--days <n>", "days to run (default: the scenario's, or all of its data)", numberFlag],
  ["periods", "--periods <n>", "periods in a day (default: the scenario's, or 24 hours' worth)", numberFlag],
  ["start", "--start <YYYY-MM-DD>", "the first day, for data that has dates"],
  ["bandMw", "--band-mw <mw>", "the tolerance band either side of the dispatch (default: none)", numberFlag],
  ["seed", "--seed <n>", "seeds every random draw (default: 1)", numberFlag],
  ["gap", "--gap <share>", GAP_HELP, numberFlag],
];

/** The flags of `run` that `compare`, `stress` and others share. Read them with `settingsFromFlags`. */
export function addSettingsFlags(command: Command): Command {
  for (const [, flag, help, parse] of FLAGS) command.option<unknown>(flag, help, parse ?? String);
  return addSetFlag(command);
}

export function addSetFlag(command: Command): Command {
  return command.option(
    "--set <key=value>",
    "any scenario setting, such as windScale=1.5; may be repeated",
    (text, all: string[] = []) => [...all, text],
  );
}

function setting(place: string, key: string, value: unknown): [string, unknown] {
  const keys = Object.keys(settingsSchema.shape);
  if (!keys.includes(key))
    throw new InputError({ place, message: `unknown setting "${key}"`, remedy: nameRemedy(key, keys) });
  const schema = settingsSchema.shape[key as Key];
  const problem = schema.safeParse(value).error?.issues[0];
  if (problem)
    throw new InputError({
      place,
      message: `${JSON.stringify(value)} is not allowed (${problem.message})`,
      remedy: schema.description,
    });
  return [key, value];
}

function assigned(text: string): [string, unknown] {
  const [, key, value] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  if (key === undefined)
    throw new InputError({ place: "--set", message: `"${text}" has no value`, remedy: "Write key=value." });
  let parsed: unknown = value;
  try {
    parsed = JSON.parse(value);
  } catch {
    // Not a number, list or object, so it is a word.
  }
  const unset = value === "none" && settingsSchema.safeParse({ [key]: null }).success;
  return setting(`--set ${key}`, key, unset ? null : parsed);
}

/** The settings that the user gave, checked. Lists of rules, payments or strategies are left to the command. */
export function settingsFromFlags(options: object): SettingsInput {
  const flags = options as Readonly<Record<string, unknown>>;
  const given = FLAGS.filter(([key]) => flags[key] !== undefined).map(([key, flag]) =>
    setting(flag.split(" ")[0], key, flags[key]),
  );
  const named = ["pricing", "payment", "strategy"]
    .filter((key) => typeof flags[key] === "string")
    .map((key) => setting(`--${key}`, key, flags[key]));
  return Object.fromEntries([...((flags.set as string[] | undefined) ?? []).map(assigned), ...given, ...named]);
}
