import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { sliceMarket, type Market } from "../src/market/market.js";
import { readCase } from "../src/scenario/readers/pglib.js";
import type { Job, Timing } from "./timed-clearing.js";

/** Starting Node and reading the market, which the cap must not count. */
const START_UP_SECONDS = 1;

export const casePath = (name: string): string => `../shared/data/pglib-uc/${name}`;

export async function pglibCase(name: string, periods: number): Promise<Market> {
  return sliceMarket(await readCase(casePath(name)), 0, periods);
}

/** Undefined if the cap came first. */
export function timeClearing(job: Job, capSeconds: number): Timing | undefined {
  const { status, stdout, stderr, error } = spawnSync(
    process.execPath,
    [fileURLToPath(new URL("timed-clearing.js", import.meta.url))],
    {
      input: JSON.stringify(job),
      encoding: "utf8",
      timeout: Math.ceil(1000 * (capSeconds + START_UP_SECONDS)),
      killSignal: "SIGKILL",
    },
  );
  if ((error as NodeJS.ErrnoException | undefined)?.code === "ETIMEDOUT") return undefined;
  if (status !== 0) throw new Error(`The ${job.method} clearing failed: ${stderr}`);
  return JSON.parse(stdout) as Timing;
}

/** Neither method's cost may lie below the other's proven bound. */
export function assertConsistent(
  a: Pick<Timing, "cost" | "lowerBound">,
  b: Pick<Timing, "cost" | "lowerBound"> | undefined,
): void {
  if (b && Math.max(a.lowerBound - b.cost, b.lowerBound - a.cost) > 1e-6 * Math.abs(a.cost)) {
    throw new Error(`The methods disagree: [${a.lowerBound}, ${a.cost}] against [${b.lowerBound}, ${b.cost}].`);
  }
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((total, value) => total + Math.log(value), 0) / values.length);
}

export function atLeast(value: number, capped: boolean): string {
  return `${capped ? "at least " : ""}${value.toFixed(1)}`;
}

export function gapPercent({ cost, lowerBound }: Timing): string {
  return `${((100 * (cost - lowerBound)) / cost).toFixed(3)}%`;
}
