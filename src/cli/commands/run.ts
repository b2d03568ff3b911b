import type { Command } from "commander";
import { InputError } from "../../base/input-error.js";
import { packageVersion } from "../../base/version.js";
import { checkFolder, gapBegunAt } from "../../runs/folder.js";
import { isStoredRun } from "../../runs/manifest.js";
import { openRun } from "../../runs/open.js";
import { resolveSettings } from "../../scenario/resolve.js";
import type { RunSettings } from "../../scenario/settings.js";
import { loadScenario } from "../../scenario/load.js";
import type { Scenario } from "../../scenario/scenario.js";
import type { Carry } from "../../simulation/events.js";
import { addDesignFlags } from "../design-flags.js";
import { addSettingsFlags, settingsFromFlags, wholeFlag } from "../flags.js";
import { note, printJson, warn } from "../print.js";
import { dayReporter } from "../progress.js";
import { recordOnThread, type RecordJob } from "../record-on-thread.js";
import { runSummary } from "../run-summary.js";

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

async function runUnstored(scenario: Scenario, settings: RunSettings): Promise<Carry | undefined> {
  const { runToEnd } = await import("../../simulation/simulate.js");
  const { onDay, done } = dayReporter(settings.days);
  return runToEnd(scenario, settings, { onDay: ({ day, pricing }) => onDay(day, pricing.warnings) }).finally(done);
}

/** The totals will cover the days that were stored before, so their warnings are given again. */
function noteResumed(out: string, firstDay: number): void {
  const { manifest, settings, summaries } = openRun(out);
  const finished = firstDay > settings.days;
  note(finished ? `${out} is already finished.` : `Resuming ${out} at day ${firstDay} of ${settings.days}.`);
  if (!finished && manifest.packageVersion !== packageVersion())
    warn(
      `uplift-lab ${manifest.packageVersion} began this run, and ${packageVersion()} may clear its days differently`,
    );
  for (const { day, warnings } of summaries.slice(0, firstDay - 1))
    for (const warning of warnings) warn(`day ${day}: ${warning}`);
}

async function runStored(job: RecordJob): Promise<Carry | undefined> {
  const { out, settings } = job;
  const { onDay, done } = dayReporter(settings.days);
  let started = false;
  const onStart = (firstDay: number): void => {
    started = true;
    if (firstDay > 1) noteResumed(out, firstDay);
  };
  const outcome = await recordOnThread(job, { onStart, onDay }).finally(done);
  if ("carry" in outcome) return outcome.carry;
  process.exitCode = outcome.exitCode;
  if (!isStoredRun(out) || (job.overwrite && !started)) return void note("Stopped before the run began.");
  const how = job.resume ? "" : ` with --resume${job.overwrite ? " in place of --overwrite" : ""}`;
  note(`Stopped. ${out} holds ${openRun(out).days} of ${settings.days} days. To go on, repeat the command${how}.`);
}

async function run(source: string, flags: Flags): Promise<void> {
  const overrides = settingsFromFlags(flags);
  checkFlags(flags);
  const scenario = await loadScenario(source);
  const settings = resolveSettings(scenario, overrides, gapBegunAt(flags.out, flags));
  scenario.notes.forEach(note);
  const report = (carry: Carry | undefined): void => {
    if (!carry) return;
    const { day: days, totals, breakdown, widestGap, ownerProfits: owners } = carry;
    if (flags.json) printJson({ days, totals, breakdown, widestGap, owners });
    else console.log(runSummary(scenario.name, settings, carry));
  };
  const { out, resume, overwrite, port, json } = flags;
  if (flags.serve) {
    const { serveRun } = await import("../serve-run.js");
    return serveRun({ scenario, settings, out, resume, overwrite, port, json, onEnd: report });
  }
  if (out === undefined) return report(await runUnstored(scenario, settings));
  report(await runStored({ scenario, settings, out, resume, overwrite }));
}

export function register(command: Command): void {
  addSettingsFlags(addDesignFlags(command))
    .description("Simulate a market day after day: offer, clear, price, decide, balance and settle.")
    .argument(
      "<source>",
      "a shipped scenario's name, a scenario file or folder, a pglib-uc file, or an RTS-GMLC folder",
    )
    .option("--out <dir>", "store the run, a day at a time, in a new or empty folder")
    .option("--resume", "go on with the run in --out, or start it if it is missing; more --days extend it")
    .option("--overwrite", "replace the run in --out")
    .option("--serve", "show the run in the dashboard, and serve until interrupted")
    .option("--port <n>", "the dashboard's port; 0 picks a free one", wholeFlag(0, 65535))
    .option("--json", "print one JSON document")
    .action(run);
}
