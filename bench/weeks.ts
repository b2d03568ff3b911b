// Linked weeks of RTS-GMLC, whole, against the plain MILP clearing the same days.
import { lastValueFrom, tap } from "rxjs";
import { clearMarket, type Clearing } from "../src/clearing/clear.js";
import type { Market } from "../src/market/market.js";
import { sum } from "../src/market/schedule.js";
import { loadScenario } from "../src/scenario/load.js";
import { simulate } from "../src/simulation/simulate.js";
import { loadSolver } from "../src/solver/highs.js";
import { assertConsistent, atLeast, timeClearing } from "./race.js";
import { printHeader, printRow } from "./table.js";

const CAP_SECONDS = 15;
const GAP = 0.01;

export async function run({ quick }: { quick: boolean }): Promise<void> {
  const scenario = await loadScenario("../shared/data/rts-gmlc");
  // The baseline is not timed loading the solver either.
  await loadSolver();
  printHeader("Week from", "Ours, s", "Not clearing or pricing", "That, ms a day", "Mean gap", "Baseline, s", "Ratio");
  for (const start of ["2020-01-01", "2020-04-01", "2020-07-01"]) {
    const days: [Market, Clearing][] = [];
    const events = simulate(
      scenario,
      { start, gap: GAP, days: quick ? 1 : 7, pricing: "convex-hull", payment: "hull", strategy: "rational" },
      {
        clear(market, options) {
          days.push([market, clearMarket(market, options)]);
          return days[days.length - 1][1];
        },
      },
    );
    const spent = { market: 0, other: 0 };
    let last = performance.now();
    await lastValueFrom(
      events.pipe(
        tap((event) => {
          const now = performance.now();
          spent[event.type === "stage" && (event.stage === "clear" || event.stage === "price") ? "market" : "other"] +=
            (now - last) / 1000;
          last = now;
        }),
      ),
    );
    const cap = quick ? 1 : CAP_SECONDS;
    const baselines = days.map(([market, clearing]) => {
      const baseline = timeClearing({ method: "baseline", market, gap: GAP }, cap);
      assertConsistent(clearing, baseline);
      return baseline;
    });
    const [ours, theirs] = [spent.market + spent.other, sum(baselines.map((baseline) => baseline?.seconds ?? cap))];
    const capped = baselines.includes(undefined);
    const meanGap = sum(days.map(([, { gap }]) => gap)) / days.length;
    printRow(
      start,
      ours.toFixed(2),
      `${((100 * spent.other) / ours).toFixed(0)}%`,
      ((1000 * spent.other) / days.length).toFixed(0),
      `${(100 * meanGap).toFixed(2)}%`,
      atLeast(theirs, capped),
      atLeast(theirs / ours, capped),
    );
  }
}
