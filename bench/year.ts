// A long stored run of RTS-GMLC, in a process of its own: do time and memory stay level? YEAR_DAYS sets its length.
import { execFile } from "node:child_process";
import { mkdtempSync, readdirSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { sum } from "../src/market/schedule.js";
import type { SettingsInput } from "../src/scenario/settings.js";
import { printHeader, printRow } from "./table.js";
import type { Mark, YearFigures } from "./year-run.js";

const SOURCE = "../shared/data/rts-gmlc";

const megabytes = (bytes: number): string => (bytes / 1e6).toFixed(0);

function print({ marks, steps, widestGap, deviations, openSeconds }: YearFigures, base: Mark, bytes: number): void {
  const perDay = ({ seconds, day }: Mark): number => seconds / day;
  const ratio = (mark: Mark, figure: (mark: Mark) => number): string => (figure(mark) / figure(base)).toFixed(2);
  const against = `÷ day ${base.day}`;
  printHeader("Days", "Seconds", `Per day ${against}`, "RSS, MB", against, "Heap after GC, MB", against);
  for (const mark of marks) {
    const memory = (["rssBytes", "heapBytes"] as const).flatMap((key) => [
      megabytes(mark[key]),
      ratio(mark, (m) => m[key]),
    ]);
    printRow(mark.day, mark.seconds.toFixed(1), ratio(mark, perDay), ...memory);
  }
  const used = Object.entries(steps).map(([step, days]) => `${step} ${days}`);
  console.log(`\nDays by the step that ended clearing: ${used.join(", ")}.`);
  console.log(`Widest gap ${(100 * widestGap).toFixed(3)}%; ${deviations} deviations.`);
  console.log(`The stored run takes ${megabytes(bytes)} MB, and opens in ${openSeconds.toFixed(2)} s.`);
}

async function year(settings: SettingsInput, quick: boolean): Promise<void> {
  const days = Number(process.env.YEAR_DAYS ?? (quick ? 3 : 366));
  const tenth = Math.ceil(days / 10);
  const baseDay = days > 30 ? 30 : tenth;
  const out = mkdtempSync(join(tmpdir(), "uplift-year-"));
  try {
    const script = fileURLToPath(new URL("year-run.js", import.meta.url));
    const args = ["--expose-gc", script, SOURCE, out, JSON.stringify(settings), ...[tenth, baseDay, days].map(String)];
    const figures = JSON.parse((await promisify(execFile)(process.execPath, args)).stdout) as YearFigures;
    const bytes = sum(readdirSync(out).map((name) => statSync(join(out, name)).size));
    print(
      figures,
      figures.marks.find(({ day }) => day === baseDay)!,
      bytes,
    );
  } finally {
    rmSync(out, { recursive: true, force: true });
  }
}

type Suite = (options: { quick: boolean }) => Promise<void>;

export const run: Suite = ({ quick }) => year({}, quick);
export const runWind: Suite = ({ quick }) => year({ rulebook: "operator" }, quick);
export const runNetwork: Suite = ({ quick }) => year({ network: true }, quick);
