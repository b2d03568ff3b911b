import { join } from "node:path";
import type { Command } from "commander";
import { strategies } from "../../../agents/table.js";
import { findPlugin } from "../../base/plugin.js";
import { pricingRules } from "../../pricing/table.js";
import { payments } from "../../payments/table.js";
import { sourceNotes } from "../../scenario/in-use.js";
import { resolveSettings } from "../../scenario/resolve.js";
import { REPORT_FILE } from "../../study/runner/results.js";
import { ATTACKS } from "../../study/stress/attacks.js";
import { runStress } from "../../study/stress/run-stress.js";
import { loadStress, mergeSpecs, type StressSpec } from "../../study/stress/spec.js";
import { addSettingsFlags, listFlag, namesOf, numberFlag, settingsFromFlags, wholeFlag } from "../flags.js";
import { note, printJson, warn } from "../print.js";
import { addRunnerFlags, withRunner, type RunnerFlags } from "../runner-flags.js";
import { stressSummary } from "../stress-summary.js";

type Flags = RunnerFlags &
  Omit<StressSpec, "attacks" | "owners" | "settings"> & { attack?: string[]; owner?: string[]; json?: boolean };

async function stress(source: string, flags: Flags): Promise<void> {
  const overrides = settingsFromFlags(flags);
  const { scenario, spec } = await loadStress(source);
  const { largest, trials, reach, confirm, confirmGap, dispatches, pairs, noise } = flags;
  const asked = mergeSpecs(spec, {
    pricing: flags.pricing ?? (overrides.pricing ? [overrides.pricing] : undefined),
    payment: flags.payment ?? (overrides.payment ? [overrides.payment] : undefined),
    attacks: flags.attack,
    owners: flags.owner,
    ...{ largest, trials, reach, confirm, confirmGap, dispatches, pairs, noise },
    settings: overrides,
  });
  sourceNotes(scenario, resolveSettings(scenario, asked.settings)).forEach(note);
  if (overrides.strategy) await findPlugin(strategies, overrides.strategy);
  if (
    (overrides.strategy ?? "follow") !== "follow" ||
    (asked.settings?.assignments ?? scenario.settings.assignments)?.length
  )
    warn("strategies are set aside: in a stress test everyone but the attacker offers the truth and follows");

  const result = await withRunner(flags, (options) => runStress(scenario, asked, options));
  for (const { attack, owner, errors } of result.searches)
    if (errors.length > 0) warn(`${attack} by ${owner}: ${errors.length} moves could not be run, such as ${errors[0]}`);
  if (flags.json) printJson(result);
  else console.log(stressSummary(result));
  if (flags.out !== undefined)
    note(
      `The report is ${join(flags.out, REPORT_FILE)}. Replay a finding with: uplift run ${join(flags.out, "findings", "FILE")}`,
    );
  if (result.failures.length > 0)
    throw new Error(["The result is incomplete, as some jobs failed:", ...result.failures.slice(0, 5)].join("\n"));
}

export function register(command: Command): void {
  command
    .description("Search for ways in which one owner can game a design, and for the rules that stop them.")
    .argument("<source>", "a stress study such as demo-stress, or any source that `uplift run` takes")
    .option("--attack <a,b>", `${ATTACKS.map(({ name }) => name).join(", ")} (default: all)`, listFlag)
    .option("--pricing <a,b>", `${namesOf(pricingRules)}, or modules' paths (default: marginal)`, listFlag)
    .option("--payment <a,b>", `${namesOf(payments)}, or modules' paths (default: make-whole)`, listFlag)
    .option("--strategy <strategy>", "accepted as for run, but set aside: everyone but the attacker follows")
    .option("--owner <name>", "search only for this owner; may be repeated", (name, all: string[] = []) => [
      ...all,
      name,
    ])
    .option("--largest <n>", "search only for the owners with the most capacity", wholeFlag(1))
    .option("--trials <n>", "the most moves for each owner and attack (default: 10 to 300, by size)", wholeFlag(1))
    .option("--reach <factor>", "the largest mark-up to try (default: 4)", numberFlag)
    .option("--confirm <n>", "gains in each cell to clear again (default: 1; all in a small market)", wholeFlag(0))
    .option("--confirm-gap <share>", "the gap for that (default: a quarter of --gap; 0 in a small market)", numberFlag)
    .option("--dispatches <k>", "near-optimal dispatches on which a gain must hold (default: 1)", wholeFlag(1, 100))
    .option("--pairs", "also try each owner's best two moves together")
    .option("--noise <share>", "honest units' control error, for the cost of remedies (default: 0.02)", numberFlag);
  addRunnerFlags(addSettingsFlags(command)).option("--json", "print one JSON document").action(stress);
}
