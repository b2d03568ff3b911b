// Ten times the units. Each is a FERC unit with its own size and costs, so that no two are solved as one.
import type { Market } from "../src/market/market.js";
import { randomStream } from "../src/base/random.js";
import { mapSeries, type Unit } from "../src/market/unit.js";
import { gapPercent, pglibCase, timeClearing } from "./race.js";
import { printHeader, printRow } from "./table.js";

function varied(unit: Unit, copy: number): Unit {
  const name = `${unit.name} ${copy}`;
  if (unit.kind !== "thermal") return { ...mapSeries(unit, (series) => [...series]), name };
  const random = randomStream(1, name);
  const [size, price] = [0.9 + 0.2 * random.uniform(), 0.9 + 0.2 * random.uniform()];
  return {
    ...unit,
    name,
    minMw: size * unit.minMw,
    maxMw: size * unit.maxMw,
    rampUpMw: size * unit.rampUpMw,
    rampDownMw: size * unit.rampDownMw,
    startupLimitMw: size * unit.startupLimitMw,
    shutdownLimitMw: size * unit.shutdownLimitMw,
    initial: { ...unit.initial, outputMw: size * unit.initial.outputMw },
    costCurve: unit.costCurve.map(({ mw, costPerHour }) => ({
      mw: size * mw,
      costPerHour: size * price * costPerHour,
    })),
    startCosts: unit.startCosts.map((start) => ({ ...start, cost: size * price * start.cost })),
  };
}

function grown(market: Market, times: number): Market {
  return {
    periodHours: market.periodHours,
    demandMw: market.demandMw.map((mw) => times * mw),
    reserveMw: market.reserveMw.map((mw) => times * mw),
    units: Array.from({ length: times }, (_, copy) => market.units.map((unit) => varied(unit, copy))).flat(),
  };
}

export async function run({ quick }: { quick: boolean }): Promise<void> {
  const market = await pglibCase("ferc/2015-01-01_lw.json", quick ? 4 : 24);
  printHeader("Units", "Seconds", "MB", "Gap reached", "Times as long");
  let first: number | undefined;
  for (const times of [1, 10]) {
    const fleet = grown(market, times);
    const timing = timeClearing({ method: "ours", market: fleet, gap: 0.01 }, 600);
    if (!timing) throw new Error("The large fleet did not clear in ten minutes.");
    first ??= timing.seconds;
    printRow(
      fleet.units.length,
      timing.seconds.toFixed(2),
      timing.megabytes.toFixed(0),
      gapPercent(timing),
      (timing.seconds / first).toFixed(1),
    );
  }
}
