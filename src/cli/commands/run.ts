import type { Command } from "commander";
import { InputError } from "../../base/input-error.js";
import { warmThread } from "../../base/thread.js";
import { checkFolder } from "../../runs/folder.js";
import { isStoredRun } from "../../runs/manifest.js";
import { openRun } from "../../runs/open.js";
import { RUN_WORKER, runOnThread, type RunJob } from "../../runs/run-thread.js";
import { settingsOfRun } from "../../runs/settings.js";
import { sourceNotes } from "../../scenario/in-use.js";
import { loadScenario } from "../../scenario/load.js";
import { addDesignFlags } from "../design-flags.js";
import { addSettingsFlags, settingsFromFlags, wholeFlag } from "../flags.js";
import { interruptible } from "../interrupt.js";
import { note, warn } from "../print.js";
import { runReporter } from "../run-reporter.js";

interface Flags {
  readonly out?: string;
  readonly resume?: boolean;
  readonly overwrite?: boolean;
  readonly serve?: boolean;
  readonly port?: number;
  readonly json?: boolean;
}

function checkFlags(flags: Flags): void {
  if (flags.out === "") throw new InputError({ place: "--out", message: "is empty", remedy: "Give a folder." });
  if (flags.port !== undefined && !flags.serve)
    throw new InputError({ place: "--port", message: "there is no server", remedy: "Add --serve." });
  if (flags.out !== undefined) return checkFolder(flags.out, flags);
  for (const flag of ["resume", "overwrite"] as const)
    if (flags[flag]) warn(`--${flag} does nothing without --out: this run starts at day 1 and is not stored`);
}

/** What an interrupted run has kept, and how to go on with it. */
function kept({ out, resume, overwrite }: Flags, started: boolean): string {
  if (out === undefined) return "Stopped. Without --out, nothing is kept.";
  if (!isStoredRun(out) || (overwrite && !started)) return "Stopped before the run began.";
  const { days, settings } = openRun(out);
  const how = resume ? "" : ` with --resume${overwrite ? " in place of --overwrite" : ""}`;
  return `Stopped. ${out} holds ${days} of ${settings.days} days. To go on, repeat the command${how}.`;
}

async function run(source: string, flags: Flags): Promise<void> {
  const overrides = settingsFromFlags(flags);
  checkFlags(flags);
  warmThread(RUN_WORKER);
  const scenario = await loadScenario(source);
  const settings = settingsOfRun(scenario, overrides, flags);
  sourceNotes(scenario, settings).forEach(note);
  const { out, resume, overwrite, port, json } = flags;
  const reporter = runReporter(scenario, settings, flags);
  if (flags.serve) {
    const { serveRun } = await import("../serve-run.js");
    return serveRun({ scenario, settings, out, resume, overwrite, port, json, reporter });
  }
  const job: RunJob = { source: { scenario, settings }, settings: {}, out, resume, overwrite };
  let started = false;
  const thread = runOnThread(job, (report) => {
    started = true;
    reporter.hear(report);
  });
  const { totals } = await interruptible(thread, () => kept(flags, started)).finally(reporter.close);
  reporter.print(totals);
}

export function register(command: Command): void {
  addSettingsFlags(addDesignFlags(command))
    .description("Simulate a market day after day: offer, clear, price, decide, balance and settle.")
    .argument(
      "<source>",
      "a shipped scenario's name, a scenario file or folder, or data of pglib-uc, RTS-GMLC, UnitCommitment.jl, MATPOWER or PyPSA",
    )
    .option("--out <dir>", "store the run, a day at a time, in a new or empty folder")
    .option("--resume", "go on with the run in --out, or start it if it is missing; more --days extend it")
    .option("--overwrite", "replace the run in --out")
    .option("--serve", "show the run in the dashboard, and serve until interrupted")
    .option("--port <n>", "the dashboard's port; 0 picks a free one", wholeFlag(0, 65535))
    .option("--json", "print one JSON document")
    .action(run);
}
