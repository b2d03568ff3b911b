import { join } from "node:path";
import { Option, type Command } from "commander";
import { studyWarnings } from "../../study/compare/caveats.js";
import { rowsCsv } from "../../study/compare/csv.js";
import { runStudy } from "../../study/compare/run-study.js";
import { shippedStudies } from "../../study/compare/study-file.js";
import { groupBy } from "../../base/group-by.js";
import { sourceNotes } from "../../scenario/in-use.js";
import { plural } from "../../base/plural.js";
import { REPORT_FILE } from "../../study/runner/results.js";
import { addSettingsFlags } from "../flags.js";
import { note, printJson, warn } from "../print.js";
import { addRunnerFlags, withRunner, type RunnerFlags } from "../runner-flags.js";
import { addStudyFlags, studyFromFlags, type StudyFlags } from "../study-flags.js";
import { studySummary } from "../study-summary.js";

type Flags = StudyFlags & RunnerFlags & Readonly<Partial<Record<"json" | "csv" | "full", boolean>>>;

export function register(command: Command): void {
  addRunnerFlags(addSettingsFlags(addStudyFlags(command)))
    .description("Run every design on every scenario, and show how each differs from a baseline.")
    .argument(
      "<source...>",
      `scenarios as for run, or one study: a file, its folder, or ${shippedStudies().join(", ")}`,
    )
    .option("--full", "print every table, however long")
    .option("--json", "print one JSON document")
    .addOption(new Option("--csv", "print one line of CSV for each run").conflicts("json"))
    .action(async (sources: string[], flags: Flags) => {
      const study = await studyFromFlags(sources, flags);
      let resumed = 0;
      const result = await withRunner(flags, (runner) =>
        runStudy(study, {
          ...runner,
          onPlan: ({ inputs, runs }) =>
            [...groupBy(runs, ({ source }) => source)]
              .flatMap(([source, [{ settings }]]) => sourceNotes(inputs.scenarios[source], settings))
              .forEach(note),
          onProgress(jobs) {
            if (jobs.finished === jobs.total) resumed += jobs.resumed;
            runner.onProgress?.(jobs);
          },
        }),
      );
      if (resumed > 0) note(`Resumed: ${plural(resumed, "job")} had already finished.`);
      if (flags.json) printJson(result);
      else if (flags.csv) process.stdout.write(rowsCsv(result));
      else if (result.rows.length > 0) console.log(studySummary(result, flags.full ?? false));
      studyWarnings(result).forEach(warn);
      if (flags.out !== undefined) note(`The report is ${join(flags.out, REPORT_FILE)}`);
      if (result.failures.length > 0) {
        const retry = flags.out === undefined ? "" : " Add --resume to try just those again.";
        throw new Error(`${plural(result.failures.length, "run")} failed; the causes are above.${retry}`);
      }
    });
}
