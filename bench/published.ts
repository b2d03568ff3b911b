// The FERC case as Stevens, Papavasiliou and Smeers (2024) use it: 24 periods, no reserve, renewables netted from demand.
import { NO_DEVIATION_RULES } from "../src/market/deviation.js";
import { sliceMarket, type Market } from "../src/market/market.js";
import { sum, zeros } from "../src/market/schedule.js";
import { position } from "../src/payments/position.js";
import { readCase } from "../src/scenario/readers/pglib.js";
import { clearCase, type ClearedCase } from "../src/settlement/clear-case.js";
import { pglibRelaxation } from "./pglib-relaxation.js";
import { casePath } from "./race.js";
import { printHeader, printRow } from "./table.js";

/** Their cost is ours only with the net demand in whole MW. */
export async function publishedCase(
  wholeMw: boolean,
  file: string = casePath("ferc/2015-12-01_hw.json"),
): Promise<Market> {
  const { units, demandMw, periodHours } = sliceMarket(await readCase(file), 0, 24);
  const renewables = units.filter((unit) => unit.kind === "renewable");
  const net = demandMw.map((mw, t) => mw - sum(renewables.map(({ maxMw }) => maxMw[t])));
  return {
    periodHours,
    demandMw: wholeMw ? net.map(Math.round) : net,
    reserveMw: zeros(24),
    units: units.filter((unit) => unit.kind !== "renewable"),
  };
}

/** The dispatch's lost opportunity at the duals of pglib-uc's relaxation. */
export function lostAtPglibPrices(market: Market, { schedules }: ClearedCase): number {
  const context = { revenue: { prices: pglibRelaxation(market).prices }, rules: NO_DEVIATION_RULES };
  return sum(
    market.units.map((unit) => position(unit, { ...context, dispatch: schedules[unit.name] }).lostOpportunity),
  );
}

export async function run({ quick }: { quick: boolean }): Promise<void> {
  const pricing = ["convex-hull", "marginal", ...(quick ? [] : ["relaxed"])];
  const losses = [...pricing, "pglib-uc's relaxation"].map((rule) => `Lost opportunity, ${rule}`);
  printHeader("Net demand", "Cost", "Lower bound", "Dual value", ...losses);
  for (const wholeMw of [false, true]) {
    const market = await publishedCase(wholeMw);
    const cleared = await clearCase(market, { gap: quick ? 0.01 : 0, pricing });
    const figures = [
      cleared.cost,
      cleared.lowerBound,
      cleared.pricing["convex-hull"].dualValue!,
      ...pricing.map((rule) => cleared.pricing[rule].lostOpportunity),
      lostAtPglibPrices(market, cleared),
    ];
    printRow(wholeMw ? "In whole MW" : "As in the file", ...figures.map((figure) => figure.toFixed(2)));
  }
}
