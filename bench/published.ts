// The FERC case as Stevens, Papavasiliou and Smeers (2024) use it: 24 periods, no reserve, renewables netted from demand.
import type { Market } from "../src/market/market.js";
import { sum, zeros } from "../src/market/schedule.js";
import { clearCase } from "../src/settlement/clear-case.js";
import { pglibCase, printHeader, printRow } from "./race.js";

export async function publishedCase(): Promise<Market> {
  const { units, demandMw, periodHours } = await pglibCase("ferc/2015-12-01_hw.json", 24);
  const renewables = units.filter((unit) => unit.kind === "renewable");
  return {
    periodHours,
    demandMw: demandMw.map((mw, t) => mw - sum(renewables.map(({ maxMw }) => maxMw[t]))),
    reserveMw: zeros(24),
    units: units.filter((unit) => unit.kind !== "renewable"),
  };
}

export async function run({ quick }: { quick: boolean }): Promise<void> {
  const pricing = ["convex-hull", "marginal", ...(quick ? [] : ["relaxed"])];
  const cleared = await clearCase(await publishedCase(), { gap: quick ? 0.01 : 0, pricing });
  printHeader("Figure", "Ours");
  printRow("Cost", cleared.cost.toFixed(2));
  printRow("Lower bound", cleared.lowerBound.toFixed(2));
  printRow("Dual value", cleared.pricing["convex-hull"].dualValue!.toFixed(2));
  for (const rule of pricing) printRow(`Lost opportunity, ${rule}`, cleared.pricing[rule].lostOpportunity.toFixed(2));
}
