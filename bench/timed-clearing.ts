// Clears one market in a process of its own, so that its peak memory is its own and a baseline can be cut off.
import { readFileSync } from "node:fs";
import { clearMarket } from "../src/clearing/clear.js";
import { solveMilp } from "../src/clearing/milp.js";
import { pooledProblem } from "../src/clearing/problem.js";
import type { Market } from "../src/market/market.js";
import { loadSolver } from "../src/solver/highs.js";

export interface Job {
  readonly method: "ours" | "baseline";
  readonly market: Market;
  readonly gap: number;
  readonly targetGap?: number;
}

export interface Timing {
  readonly seconds: number;
  readonly megabytes: number;
  readonly cost: number;
  readonly lowerBound: number;
  readonly dualValue?: number;
}

function clear({ method, market, gap, targetGap }: Job): Omit<Timing, "seconds" | "megabytes"> {
  if (method === "ours") {
    const { cost, lowerBound, hull } = clearMarket(market, { gap, targetGap });
    return { cost, lowerBound, dualValue: hull.value };
  }
  // The baseline gets HiGHS's default tolerances, which are looser than ours.
  const solver = { mip_rel_gap: gap, mip_feasibility_tolerance: 1e-6, primal_feasibility_tolerance: 1e-7 };
  const found = solveMilp(pooledProblem(market), { solver });
  if (!found) throw new Error("The baseline found no dispatch.");
  return { cost: found.objective, lowerBound: found.bound };
}

const job = JSON.parse(readFileSync(0, "utf8")) as Job;
await loadSolver();
const start = performance.now();
const result = clear(job);
const seconds = (performance.now() - start) / 1000;
console.log(JSON.stringify({ ...result, seconds, megabytes: process.resourceUsage().maxRSS / 1024 } satisfies Timing));
