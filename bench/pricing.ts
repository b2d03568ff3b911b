// The rules that read an LP, against `convex-hull`, as whole `uplift clear` commands on the FERC cases.
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { casePath } from "./race.js";
import { printHeader, printRow } from "./table.js";

const RULES = ["relaxed,min-make-whole", "fast-start", "join"];

function commandSeconds(file: string, periods: number, pricing: string): number {
  const start = performance.now();
  const flags = ["--periods", String(periods), "--gap", "0.01", "--pricing", pricing, "--json"];
  const { status } = spawnSync(
    process.execPath,
    ["dist/src/cli/main.js", "clear", casePath(`ferc/${file}`), ...flags],
    { stdio: "ignore" },
  );
  if (status !== 0) throw new Error(`uplift clear failed on ${file} with ${pricing}.`);
  return (performance.now() - start) / 1000;
}

export async function run({ quick }: { quick: boolean }): Promise<void> {
  const periods = quick ? 6 : 48;
  printHeader(`FERC, ${periods} periods`, "convex-hull, s", ...RULES.map((rules) => `${rules}, s (ratio)`));
  for (const file of readdirSync(casePath("ferc")).slice(0, quick ? 1 : undefined)) {
    const hull = commandSeconds(file, periods, "convex-hull");
    const others = RULES.map((rules) => commandSeconds(file, periods, rules));
    printRow(
      file,
      hull.toFixed(1),
      ...others.map((seconds) => `${seconds.toFixed(1)} (${(seconds / hull).toFixed(1)})`),
    );
  }
}
