// The pglib-uc cases: clearing with exact convex hull prices, against the plain MILP clearing alone.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { assertConsistent, atLeast, casePath, gapPercent, geometricMean, pglibCase, timeClearing } from "./race.js";
import { printHeader, printRow } from "./table.js";

interface Known {
  readonly case: string;
  readonly periods: string;
  readonly dual_value: string;
}

interface Race {
  readonly family: string;
  readonly periods: number;
  readonly gap: number;
  /** The baseline's cap in seconds, from our time; 0 leaves it out. */
  readonly cap: (seconds: number) => number;
  /** Our times are the middle of this many runs, since a run of a second is easily disturbed. */
  readonly runs?: number;
}

const OUR_CAP_SECONDS = 45;

function middle<Run>(runs: number, run: () => Run, seconds: (run: Run) => number): Run {
  return Array.from({ length: runs }, run).sort((a, b) => seconds(a) - seconds(b))[runs >> 1];
}

function commandSeconds({ case: name, periods }: Known, gap: number): number {
  const start = performance.now();
  const flags = ["--periods", periods, "--gap", String(gap), "--pricing", "convex-hull", "--json"];
  const { status } = spawnSync(process.execPath, ["dist/src/cli/main.js", "clear", casePath(name), ...flags], {
    stdio: "ignore",
  });
  if (status !== 0) throw new Error(`uplift clear failed on ${name}.`);
  return (performance.now() - start) / 1000;
}

async function race({ family, periods, gap, cap, runs = 1 }: Race, quick: boolean): Promise<void> {
  const known = parse<Known>(readFileSync("../shared/reference/pglib-values.csv"), { columns: true });
  const rows = known
    .filter((row) => row.case.startsWith(family) && Number(row.periods) === periods)
    .slice(0, quick ? 1 : undefined);
  const whole = gap >= 0.01;
  printHeader(
    `${periods} periods, to ${100 * gap}%`,
    "Ours, s",
    "Whole command, s",
    "MB",
    "Gap reached",
    "Dual value's error",
    "Baseline, s",
    "Ratio",
    "Ratio of the whole command",
  );
  const ratios: number[] = [];
  let capped = false;
  for (const row of rows) {
    const market = await pglibCase(row.case, periods);
    const name = row.case.replace(".json", "");
    const ours = middle(
      runs,
      () => timeClearing({ method: "ours", market, gap }, OUR_CAP_SECONDS),
      (timing) => timing?.seconds ?? OUR_CAP_SECONDS,
    );
    const limit = quick ? 1 : cap(ours?.seconds ?? OUR_CAP_SECONDS);
    const baseline = limit > 0 ? timeClearing({ method: "baseline", market, gap }, limit) : undefined;
    const baselineText = limit > 0 ? atLeast(baseline?.seconds ?? limit, !baseline) : "not run";
    if (!ours) {
      printRow(name, `over ${OUR_CAP_SECONDS}`, "", "", "", "", baselineText, "", "");
      continue;
    }
    assertConsistent(ours, baseline);
    const error = Math.abs(ours.dualValue! / Number(row.dual_value) - 1);
    if (!(error < 1e-7)) throw new Error(`The dual value of ${row.case} is ${ours.dualValue}, not ${row.dual_value}.`);
    const ratio = (baseline?.seconds ?? limit) / ours.seconds;
    ratios.push(ratio);
    capped ||= !baseline;
    const command = whole ? middle(runs, () => commandSeconds(row, gap), Number) : undefined;
    printRow(
      name,
      ours.seconds.toFixed(2),
      command?.toFixed(2) ?? "",
      ours.megabytes.toFixed(0),
      gapPercent(ours),
      error.toExponential(0),
      baselineText,
      limit > 0 ? atLeast(ratio, !baseline) : "",
      limit > 0 && command ? atLeast((ratio * ours.seconds) / command, !baseline) : "",
    );
  }
  if (ratios.length === rows.length && !ratios.includes(0))
    printRow("Geometric mean", "", "", "", "", "", "", atLeast(geometricMean(ratios), capped), "");
  console.log();
}

export async function runRts({ quick }: { quick: boolean }): Promise<void> {
  await race({ family: "rts", periods: 48, gap: 0.01, cap: () => 60, runs: 3 }, quick);
}

export async function runLarge({ quick }: { quick: boolean }): Promise<void> {
  await race({ family: "ca", periods: 48, gap: 0.01, cap: (seconds) => 31 * seconds }, quick);
  await race({ family: "ferc", periods: 24, gap: 0.01, cap: (seconds) => 31 * seconds }, quick);
  await race({ family: "ferc", periods: 48, gap: 0.01, cap: () => 0 }, quick);
  await race({ family: "ca", periods: 24, gap: 0.01, cap: () => 0 }, quick);
}

export async function runTight({ quick }: { quick: boolean }): Promise<void> {
  await race({ family: "rts", periods: 48, gap: 0.001, cap: () => 60 }, quick);
}
