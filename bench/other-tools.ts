// The largest of other tools' files, each cleared and priced by the command in a process of its own.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { fixed } from "../src/base/fixed.js";
import type { ClearedCase } from "../src/settlement/clear-case.js";
import { printHeader, printRow } from "./table.js";

interface Case {
  readonly path: string;
  readonly gap: number;
  readonly pricing: string;
  /** The other tool's own. */
  readonly optimum?: number;
}

const LARGE: readonly Case[] = [
  { path: "unitcommitment-jl/case1354pegase-2017-02-01.json.gz", gap: 0.01, pricing: "convex-hull" },
  { path: "pypsa/scigrid-de", gap: 0, pricing: "marginal", optimum: 6_684_817.32 },
];
const QUICK: readonly Case[] = [
  { path: "pglib-opf/pglib_opf_case300_ieee.m", gap: 0, pricing: "convex-hull", optimum: 517_585.53 },
];

/** Makes the process end its standard error with its peak memory, in kB. */
const PEAK_MEMORY =
  'data:text/javascript,import{writeSync}from"node:fs";process.on("exit",()=>writeSync(2," "+process.resourceUsage().maxRSS))';

export async function run({ quick }: { quick: boolean }): Promise<void> {
  const command = fileURLToPath(new URL("../src/cli/main.js", import.meta.url));
  printHeader("Case", "Prices", "Cost", "Gap", "Dual gap", "Seconds, start to end", "Peak MB");
  for (const { path, gap, pricing, optimum } of quick ? QUICK : LARGE) {
    const flags = ["--gap", String(gap), "--pricing", pricing, "--json"];
    const args = ["--import", PEAK_MEMORY, command, "clear", `../shared/data/${path}`, ...flags];
    const start = performance.now();
    const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: "utf8", maxBuffer: 2 ** 28 });
    const seconds = (performance.now() - start) / 1000;
    if (status !== 0) throw new Error(`${path} failed: ${stderr}`);
    const cleared = JSON.parse(stdout) as ClearedCase;
    if (Math.abs(cleared.cost - (optimum ?? cleared.cost)) > 0.01)
      throw new Error(`${path} costs ${cleared.cost}, not ${optimum}.`);
    const megabytes = Number(stderr.split(" ").at(-1)) / 1024;
    const dualGap = cleared.pricing[pricing].dualGap?.toExponential(1) ?? "-";
    printRow(
      path,
      pricing,
      fixed(cleared.cost),
      `${fixed(100 * cleared.gap, 3)}%`,
      dualGap,
      fixed(seconds, 1),
      fixed(megabytes, 0),
    );
  }
}
