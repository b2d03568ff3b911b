// What each amendment family costs in time, on days of RTS-GMLC with truthful rational agents.
import { clearMarket, type Clearing } from "../src/clearing/clear.js";
import { loadScenario } from "../src/scenario/load.js";
import { indicator } from "../src/payments/indicator.js";
import { payments } from "../src/payments/table.js";
import { runToEnd } from "../src/simulation/simulate.js";
import type { Totals } from "../src/simulation/totals.js";
import { printHeader, printRow } from "./table.js";

const SOURCE = "../shared/data/rts-gmlc";

export async function run({ quick }: { quick: boolean }): Promise<void> {
  const scenario = await loadScenario(SOURCE);
  const days = quick ? 1 : 7;
  // Where nobody deviates, every family clears the same markets. Each is cleared once, and its time counted for all.
  const cleared = new Map<string, { clearing: Clearing; ms: number }>();
  const measure = async (payment: string): Promise<{ whole: number; rest: number; totals: Totals }> => {
    let [counted, spent] = [0, 0];
    const clear: typeof clearMarket = (market, options) => {
      const began = performance.now();
      const key = JSON.stringify(market);
      if (!cleared.has(key)) {
        const solving = performance.now();
        cleared.set(key, { clearing: clearMarket(market, options), ms: performance.now() - solving });
      }
      const { clearing, ms } = cleared.get(key)!;
      counted += ms;
      spent += performance.now() - began;
      return clearing;
    };
    const began = performance.now();
    const { totals } = (await runToEnd(scenario, { days, pricing: "convex-hull", payment }, { clear }))!;
    const rest = performance.now() - began - spent;
    return { whole: rest + counted, rest, totals };
  };
  await measure(indicator.name);
  const base = await measure(indicator.name);
  console.log(
    `RTS-GMLC, ${days} ${days === 1 ? "day" : "days"} at convex hull prices. Times are ratios to \`indicator\`.\n`,
  );
  printHeader(
    "Family",
    "Time",
    "Time without clearing",
    "Deviations",
    "Difference in consumer payment",
    "Repair, share of U",
  );
  for (const { name } of payments.entries.filter(({ amendment }) => amendment)) {
    const { whole, rest, totals } = name === indicator.name ? base : await measure(name);
    printRow(
      `\`${name}\``,
      (whole / base.whole).toFixed(2),
      (rest / base.rest).toFixed(2),
      totals.deviations,
      Math.abs(totals.consumerPayment - base.totals.consumerPayment).toFixed(2),
      `${((100 * totals.upliftPaid) / totals.lostOpportunity).toFixed(1)}%`,
    );
  }
}
