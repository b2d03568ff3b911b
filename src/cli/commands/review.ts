import { join } from "node:path";
import type { Command } from "commander";
import { InputError } from "../../base/input-error.js";
import { plural } from "../../base/plural.js";
import { sourceNotes } from "../../scenario/in-use.js";
import { BRIEF_FILE } from "../../study/review/folder.js";
import { review } from "../../study/review/run-review.js";
import { SPEC_KEYS, type ReviewInput } from "../../study/review/spec.js";
import { addSettingsFlags, settingsFromFlags, wholeFlag } from "../flags.js";
import { note, printJson, warn } from "../print.js";
import { addRunnerFlags, withRunner, type RunnerFlags } from "../runner-flags.js";
import { addStudyFlags, type StudyFlags } from "../study-flags.js";
import { reviewSummary } from "../study-summary.js";

type Flags = StudyFlags &
  RunnerFlags &
  Pick<ReviewInput, "stress" | "largest" | "trials" | "stressDays"> & { json?: boolean; full?: boolean };

/** Where a flag of `compare` means something else here. */
const HELP: Readonly<Record<string, string>> = {
  pricing: "rules, as for compare (default: marginal, convex-hull, fast-start, average-incremental)",
  payment: "payments, as for compare (default: make-whole, lost-opportunity and every amendment)",
  strategy: "the one strategy that tests whether following pays (default: rational)",
  baseline: "the rule and payment to measure against (default: marginal,make-whole)",
  dispatches: "repeat the runs on this many near-optimal dispatches, for ranges (default: 3)",
  days: "days to run (default: up to 14)",
  rulebook: "paper or operator (default: the scenario's, or operator)",
  out: "write brief.html and review.json to this folder",
};

function inputOf(source: string, flags: Flags): ReviewInput {
  const [strategy, ...others] = flags.strategy ?? [];
  const refused = flags.sweep ? "--sweep" : others.length > 0 && "--strategy";
  if (refused) {
    const message = "a review gives one answer, for one market and one strategy";
    throw new InputError({ place: refused, message, remedy: "Review each value in turn, or use uplift compare." });
  }
  const given = Object.entries({ ...flags, strategy }).filter(
    ([key, value]) => SPEC_KEYS.includes(key) && value !== undefined,
  );
  return { ...Object.fromEntries(given), source, settings: settingsFromFlags(flags) };
}

async function run(source: string, flags: Flags): Promise<void> {
  const input = inputOf(source, flags);
  const result = await withRunner(flags, (runner) =>
    review(input, {
      ...runner,
      onPlan({ scenario, designs }) {
        sourceNotes(scenario, designs[0]).forEach(note);
        if (flags.out === undefined && !flags.json)
          note("Without --out, the answer is printed and no brief is written.");
      },
    }),
  );
  if (flags.json) printJson(result);
  else console.log(reviewSummary(result, flags.full ?? false));
  [...result.warnings, ...result.skipped.map((reason) => `Left out: ${reason}.`), ...result.failures].forEach(warn);
  if (flags.out !== undefined) note(`The brief is ${join(flags.out, BRIEF_FILE)}`);
  if (result.failures.length > 0) {
    const retry = flags.out === undefined ? "" : " Add --resume to try just those again.";
    throw new Error(`${plural(result.failures.length, "part")} of the review failed; the causes are above.${retry}`);
  }
}

export function register(command: Command): void {
  addRunnerFlags(addSettingsFlags(addStudyFlags(command)))
    .description("Say which pricing rule and side payment a market should choose, and how sure that is.")
    .argument("<source>", "any source that `uplift run` takes")
    .option("--no-stress", "leave out the search for gaming")
    .option("--largest <n>", "search for gaming by this many of the largest owners (default: 2)", wholeFlag(1))
    .option(
      "--stress-days <n>",
      "search for gaming over this many first days (default: by size; 3 for the demo)",
      wholeFlag(1),
    )
    .option("--trials <n>", "the most moves to try for each owner and attack", wholeFlag(1))
    .option("--full", "also print the designs that are beaten")
    .option("--json", "print the record, as one JSON document")
    .action(run);
  for (const option of command.options) {
    option.description = HELP[option.attributeName()] ?? option.description;
    if (option.attributeName() === "sweep") option.hideHelp();
  }
}
