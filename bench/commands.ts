// Whole commands against each other: the default gap, long and fine horizons, a network, and another build.
import { spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { stringify } from "csv-stringify/sync";
import { fixed } from "../src/base/fixed.js";
import type { Breakdown, Totals } from "../src/feed/protocol/market.js";
import { atLeast } from "./race.js";
import { printHeader, printRow } from "./table.js";

type Options = { quick: boolean };

interface Ran {
  readonly seconds: number;
  /** Missing if the cap came first. */
  readonly result?: { totals: Totals; breakdown: Breakdown };
}

const RTS = "../shared/data/rts-gmlc";
const WEEKS = ["2020-01-01", "2020-04-01", "2020-07-01"];

function uplift(args: readonly string[], capSeconds: number = 600, checkout: string = "."): Ran {
  const start = performance.now();
  const command = [join(checkout, "dist/src/cli/main.js"), "run", ...args, "--json"];
  const { status, stdout, stderr, signal } = spawnSync(process.execPath, command, {
    encoding: "utf8",
    timeout: Math.ceil(1000 * capSeconds),
    killSignal: "SIGKILL",
  });
  const seconds = (performance.now() - start) / 1000;
  if (!signal && status !== 0) throw new Error(`uplift run ${args.join(" ")} failed: ${stderr}`);
  return signal ? { seconds } : { seconds, result: JSON.parse(stdout) as Ran["result"] };
}

function printRatio(name: string, ran: Ran, base: Ran): void {
  printRow(name, ran.seconds.toFixed(2), base.seconds.toFixed(2), atLeast(ran.seconds / base.seconds, !ran.result));
}

export async function runGaps({ quick }: Options): Promise<void> {
  printHeader("Gap", "Seconds", "Lost opportunity", "Gap in money", "Its share");
  for (const gap of [["--gap", "0.005"], []]) {
    const { seconds, result } = uplift([
      RTS,
      "--pricing",
      "convex-hull",
      "--payment",
      "hull",
      "--days",
      quick ? "3" : "366",
      ...gap,
    ]);
    const [lost, open] = [result!.totals.lostOpportunity, result!.breakdown.gapCost];
    printRow(
      gap[1] ?? "The default",
      seconds.toFixed(1),
      fixed(lost, 0),
      fixed(open, 0),
      `${fixed((100 * open) / lost, 1)}%`,
    );
  }
}

/** The demo's first days, with each series drawn straight between its hours. */
function writeFineDemo(folder: string): void {
  cpSync("scenarios/demo", folder, { recursive: true });
  for (const name of ["demand.csv", "renewables.csv"]) {
    const [header, ...rows] = parse(readFileSync(join(folder, name))) as string[][];
    const fine = rows
      .slice(0, 48)
      .flatMap(([time, ...values], hour) =>
        Array.from({ length: 12 }, (_, k) => [
          `${time.slice(0, -2)}${String(5 * k).padStart(2, "0")}`,
          ...values.map((value, column) =>
            (Number(value) + ((Number(rows[hour + 1][column + 1]) - Number(value)) * k) / 12).toFixed(1),
          ),
        ]),
      );
    writeFileSync(join(folder, name), stringify([header, ...fine]));
  }
}

export async function runLong({ quick }: Options): Promise<void> {
  printHeader("Work", "Seconds", "As hourly days, s", "Ratio");
  const design = ["--pricing", "convex-hull", "--strategy", "follow"];
  for (const start of WEEKS.slice(quick ? -1 : 0)) {
    const hourly = uplift([RTS, "--start", start, "--days", "7", ...design]);
    printRatio(
      `168 periods from ${start}`,
      uplift([RTS, "--start", start, "--days", "1", "--periods", "168", ...design], 15 * hourly.seconds),
      hourly,
    );
  }
  const folder = mkdtempSync(join(tmpdir(), "uplift-fine-"));
  try {
    writeFineDemo(folder);
    printRatio(
      "A demo day of 5-minute periods",
      uplift([folder, "--days", "1", ...design], 120),
      uplift(["demo", "--days", "1", ...design]),
    );
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export async function runNetworkWeeks({ quick }: Options): Promise<void> {
  printHeader("A week", "Network, s", "One node, s", "Ratio");
  for (const start of WEEKS.slice(quick ? -1 : 0)) {
    for (const gap of [["--gap", "0.001"], []]) {
      const week = [RTS, "--start", start, "--days", "7", ...gap, "--strategy", "follow"];
      printRatio(
        `${start}, ${gap.length > 0 ? "to 0.1%" : "at the default gap"}`,
        uplift([...week, "--set", "network=true"]),
        uplift(week),
      );
    }
  }
}

/** UPLIFT_BASELINE names another built checkout. Each time is the least of three. */
export async function runRelease({ quick }: Options): Promise<void> {
  const other = process.env.UPLIFT_BASELINE;
  if (!other) return console.log("Set UPLIFT_BASELINE to another built checkout.");
  printHeader("A week to 0.5%", "Ours, s", "The other, s", "Ratio");
  for (const start of WEEKS.slice(quick ? -1 : 0)) {
    const week = [
      RTS,
      "--start",
      start,
      "--days",
      "7",
      "--gap",
      "0.005",
      "--pricing",
      "convex-hull",
      "--payment",
      "hull",
    ];
    const least = (checkout: string): Ran =>
      [1, 2, 3].map(() => uplift(week, 600, checkout)).sort((a, b) => a.seconds - b.seconds)[0];
    printRatio(start, least("."), least(other));
  }
}
