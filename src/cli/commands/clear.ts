import type { Command } from "commander";
import { InputError, isInputError } from "../../base/input-error.js";
import { startThread } from "../../base/thread.js";
import { pricingRules } from "../../pricing/table.js";
import type { SolveReport } from "../../runs/solve-reports.js";
import { readHorizon } from "../../scenario/horizon.js";
import type { SettingsInput } from "../../scenario/settings.js";
import type { ClearCaseOptions, ClearedCase } from "../../settlement/clear-case.js";
import { clearSummary } from "../clear-summary.js";
import { addSetFlag, GAP_HELP, listFlag, namesOf, numberFlag, settingsFromFlags, wholeFlag } from "../flags.js";
import { interruptible } from "../interrupt.js";
import { note, printJson, warn } from "../print.js";
import { solveProgress } from "../progress.js";

interface Flags {
  readonly periods?: number;
  readonly gap?: number;
  readonly pricing: string[];
  readonly json?: boolean;
}

/** The settings that bear on one horizon, in which nobody decides anything or is paid. */
const SETTINGS: readonly (keyof SettingsInput)[] = [
  "start",
  "gap",
  "targetGap",
  "variant",
  "pricingOptions",
  "network",
  "storage",
  "unsupported",
  "demandScale",
  "windScale",
  "fuelScale",
  "demandMw",
  "demandNoise",
  "windNoise",
  "drawOutages",
  "seed",
];

function checkedSettings(flags: Flags): SettingsInput {
  // A case may be longer than the longest day, so --periods is not checked as that setting.
  const settings = settingsFromFlags({ ...flags, periods: undefined });
  const unused = Object.keys(settings).find((key) => !SETTINGS.includes(key as keyof SettingsInput));
  if (unused === undefined) return { ...settings, periods: flags.periods };
  const remedy =
    unused in { periods: true, pricing: true }
      ? `Use --${unused}.`
      : `Use uplift run, or set only ${SETTINGS.join(", ")}.`;
  throw new InputError({ place: `--set ${unused}`, message: "uplift clear does not use this setting", remedy });
}

async function clear(source: string, flags: Flags): Promise<void> {
  const settings = checkedSettings(flags);
  const { market, notes } = await readHorizon(source, settings);
  notes.forEach(note);
  const { gap, targetGap, variant, pricingOptions } = settings;
  const options: ClearCaseOptions = { gap, targetGap, variant, pricing: flags.pricing, pricingOptions };
  const line = solveProgress("Clearing");
  const thread = startThread<SolveReport, ClearedCase>("src/cli/clear-worker.js", { market, options }, (report) =>
    report.step.startsWith("price ") ? line.moveOn(report.step) : line.hear(report),
  );
  const { result } = await interruptible(thread, () => "Stopped.")
    .catch((error: unknown) => {
      if (!isInputError(error) || !error.problems[0].place?.startsWith("period")) throw error;
      throw new InputError({ ...error.problems[0], file: source });
    })
    .finally(line.close);
  for (const rule of Object.values(result.pricing)) rule.warnings.forEach(warn);
  if (flags.json) printJson(result);
  else console.log(clearSummary(market, result, options));
}

export function register(command: Command): void {
  command
    .description("Clear one horizon at least cost, with no scarcity allowed, and price that dispatch under each rule.")
    .argument("<case>", "a pglib-uc JSON file, or any other source for its first day")
    .option("--periods <n>", "keep the first N periods", wholeFlag(1))
    .option("--gap <share>", GAP_HELP, numberFlag)
    .option("--pricing <a,b>", `any of ${namesOf(pricingRules)}, or modules' paths`, listFlag, ["marginal"]);
  addSetFlag(command).option("--json", "print one JSON document, with every unit's schedule and profit").action(clear);
}
