import { existsSync } from "node:fs";
import type { Command } from "commander";
import { strategies } from "../../agents/table.js";
import { InputError } from "../base/input-error.js";
import { nearestName } from "../base/names.js";
import { pricingRules } from "../pricing/table.js";
import { PLUGIN_KEYS } from "../scenario/settings.js";
import { payments } from "../payments/table.js";
import { findStudy, shippedStudies } from "../study/compare/study-file.js";
import { choiceName, DESIGN_TABLES, MOST_DISPATCHES, type Study, type StudyInput } from "../study/compare/study.js";
import { listFlag, namesOf, numberFlag, settingsFromFlags, wholeFlag } from "./flags.js";

export interface StudyFlags {
  readonly pricing?: string[];
  readonly payment?: string[];
  readonly strategy?: string[];
  readonly seeds?: number;
  readonly sweep?: string[];
  readonly baseline?: string[];
  readonly confirmGap?: number;
  readonly dispatches?: number;
  readonly burnIn?: number;
  readonly skipIncompatible?: boolean;
}

export function addStudyFlags(command: Command): Command {
  return command
    .option("--pricing <a,b>", `any of ${namesOf(pricingRules)}, modules' paths, or all`, listFlag)
    .option("--payment <a,b>", `any of ${namesOf(payments)}, modules' paths, or all`, listFlag)
    .option("--strategy <a,b>", `any of ${namesOf(strategies)}, or modules' paths`, listFlag)
    .option("--seeds <n>", "run each design with N seeds, counting up from --seed (default: 1)", wholeFlag(1))
    .option(
      "--sweep <key=values>",
      "run at each value of a setting: windScale=1,1.5,2 or demandMw=FROM:TO[:STEP]; may be repeated",
      (text, all: string[] = []) => [...all, text],
    )
    .option(
      "--baseline <a,b>",
      "the design to compare with, such as marginal,make-whole (default: the first)",
      listFlag,
    )
    .option(
      "--dispatches <k>",
      "repeat the runs on this many near-optimal dispatches, for ranges (default: 1)",
      wholeFlag(1, MOST_DISPATCHES),
    )
    .option("--confirm-gap <share>", "run again at this tighter gap, and show those figures", numberFlag)
    .option("--burn-in <days>", "leave the first days out of the figures, as learners need", wholeFlag(0))
    .option("--skip-incompatible", "leave out rules and payments that cannot be combined, instead of refusing");
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return /^[+-]?[\d.]+$/.test(text.trim()) && Number.isFinite(Number(text)) ? Number(text) : text.trim();
  }
}

function sweepOf(text: string): [string, unknown] {
  const [, key, values] = /^([^=]+)=(.+)$/s.exec(text) ?? [];
  if (key === undefined)
    throw new InputError({
      place: "--sweep",
      message: `"${text}" has no values`,
      remedy: "Write key=a,b or key=from:to:step.",
    });
  const ends = values.split(":").map(parsed);
  if ([2, 3].includes(ends.length) && ends.every((end) => typeof end === "number"))
    return [key, { from: ends[0], to: ends[1], step: ends[2] }];
  const list = parsed(`[${values}]`);
  return [key, Array.isArray(list) ? list : values.split(",").map(parsed)];
}

/** The study file that the sources name, or a study of those scenarios, with the flags laid over it. */
export async function studyFromFlags(sources: readonly string[], flags: StudyFlags): Promise<StudyInput> {
  const files = await Promise.all(sources.map(findStudy));
  const file: Partial<Study> = files.find(Boolean) ?? {};
  if (file.scenarios && sources.length > 1) {
    const message = "is a study, which lists its own scenarios";
    throw new InputError({ file: sources[files.findIndex(Boolean)], message, remedy: "Give it alone." });
  }
  const meant = !file.scenarios && !existsSync(sources[0]) && nearestName(sources[0], shippedStudies());
  if (meant)
    throw new InputError({
      file: sources[0],
      message: "there is no such study or scenario",
      remedy: `Did you mean "${meant}"?`,
    });
  const settings = settingsFromFlags(flags);
  // What a flag sets, the file can no longer vary or take as its baseline.
  const overridden = (key: string): boolean => Object.hasOwn(settings, key);
  const lists = PLUGIN_KEYS.map((key) => {
    const listed = (name: string): unknown => file[key]?.find((choice) => choiceName(choice) === name) ?? name;
    return [key, flags[key]?.map(listed) ?? (overridden(key) ? undefined : file[key])] as const;
  });
  const sweep = Object.fromEntries((flags.sweep ?? []).map(sweepOf));
  const dropped = (term: string): boolean =>
    term.includes("=")
      ? overridden(term.split("=")[0]) || Object.hasOwn(sweep, term.split("=")[0])
      : PLUGIN_KEYS.some((key) => {
          const [before, now] = [
            file[key]?.map(choiceName),
            flags[key] ?? (overridden(key) ? [settings[key]] : ["all"]),
          ];
          const had =
            before?.includes(term) ||
            (before?.includes("all") && DESIGN_TABLES[key].entries.some(({ name }) => name === term));
          return had && !now.includes(term) && !now.includes("all");
        });
  return {
    version: 1,
    scenarios: [...sources],
    ...file,
    ...Object.fromEntries(lists.filter(([key, list]) => list || file[key])),
    seeds: flags.seeds ?? file.seeds,
    settings: { ...file.settings, ...settings },
    sweep: { ...Object.fromEntries(Object.entries(file.sweep ?? {}).filter(([key]) => !overridden(key))), ...sweep },
    baseline: flags.baseline ?? file.baseline?.filter((term) => !dropped(term)),
    confirmGap: flags.confirmGap ?? file.confirmGap,
    dispatches: flags.dispatches ?? file.dispatches,
    burnIn: flags.burnIn ?? file.burnIn,
    skipIncompatible: flags.skipIncompatible ?? file.skipIncompatible,
  } as StudyInput;
}
