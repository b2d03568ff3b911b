// Clearing against itself: at a tighter gap, on a network, and to a proven optimum.
import { readdirSync } from "node:fs";
import { basename } from "node:path";
import { sliceMarket, type Market } from "../src/market/market.js";
import { sum } from "../src/market/schedule.js";
import { dateText, minutesInto, minutesOf } from "../src/scenario/calendar.js";
import { loadScenario } from "../src/scenario/load.js";
import { readCase } from "../src/scenario/readers/pglib.js";
import { DEFAULT_GAP, DEFAULT_TARGET_GAP } from "../src/scenario/settings.js";
import { publishedCase } from "./published.js";
import { assertConsistent, atLeast, pglibCase, timeClearing } from "./race.js";
import { printHeader, printRow } from "./table.js";
import type { Timing } from "./timed-clearing.js";

type Options = { quick: boolean };

const CAP_SECONDS = 45;

const filesIn = (folder: string): string[] =>
  readdirSync(`../shared/data/${folder}`).map((name) => `../shared/data/${folder}/${name}`);
const ours = (market: Market, gap: number, targetGap?: number): Timing | undefined =>
  timeClearing({ method: "ours", market, gap, targetGap }, CAP_SECONDS);
const seconds = (timing: Timing | undefined): string => timing?.seconds.toFixed(2) ?? `over ${CAP_SECONDS}`;
const ratio = (slow: Timing | undefined, fast: Timing | undefined): string =>
  fast ? atLeast((slow?.seconds ?? CAP_SECONDS) / fast.seconds, !slow) : "";

function printTail(name: string, market: Market): void {
  const [wide, tight] = [ours(market, 0.01), ours(market, 0.001)];
  if (wide) assertConsistent(wide, tight);
  printRow(name, seconds(wide), seconds(tight), ratio(tight, wide));
}

export async function runTail({ quick }: Options): Promise<void> {
  printHeader("48 periods", "To 1%, s", "To 0.1%, s", "Ratio");
  const files = [...filesIn("pglib-uc-hard").filter((file) => file.includes("rts")), ...filesIn("pglib-uc/rts_gmlc")];
  for (const file of files.slice(0, quick ? 1 : undefined)) printTail(basename(file, ".json"), await readCase(file));
}

/** Cases by their first date, made as pglib-uc makes its own: its thermal fleet and 3% reserve, with RTS-GMLC's series. */
async function yearOfCases(): Promise<{ date: string; market: Market; netMwh: number }[]> {
  const year = await loadScenario("../shared/data/rts-gmlc");
  const thermal = (await pglibCase("rts_gmlc/2020-01-27.json", 48)).units.filter(({ kind }) => kind === "thermal");
  return Array.from({ length: 365 }, (_, day) => {
    const { periodHours, demandMw, units } = sliceMarket(year, 24 * day, 24 * day + 48);
    const renewables = units.filter((unit) => unit.kind === "renewable");
    return {
      date: dateText(minutesOf(year.firstDate!) + minutesInto(year, 24 * day)),
      market: { periodHours, demandMw, reserveMw: demandMw.map((mw) => 0.03 * mw), units: [...thermal, ...renewables] },
      netMwh: sum(demandMw.map((mw, t) => Math.max(0, mw - sum(renewables.map(({ maxMw }) => maxMw[t]))))),
    };
  });
}

export async function runTailYear({ quick }: Options): Promise<void> {
  printHeader("Every tenth day", "To 1%, s", "To 0.1%, s", "Ratio");
  const cases = (await yearOfCases()).filter((_, day) => day % 10 === 6);
  for (const { date, market } of cases.slice(0, quick ? 1 : undefined)) printTail(date, market);
}

export async function runTailWindy({ quick }: Options): Promise<void> {
  printHeader("The least net demand", "To 1%, s", "To 0.1%, s", "Ratio");
  const cases = (await yearOfCases()).sort((a, b) => a.netMwh - b.netMwh);
  for (const { date, market } of cases.slice(0, quick ? 1 : 20)) printTail(date, market);
}

export async function runGrid({ quick }: Options): Promise<void> {
  printHeader(
    "48 periods, to 1%",
    "Network, s",
    "Against one node",
    "The plain MILP against it",
    "Against one node, at the default gap",
  );
  for (const file of filesIn("rts-grid").slice(0, quick ? 1 : undefined)) {
    const market = await readCase(file);
    const oneNode = { ...market, network: undefined };
    const [network, node] = [ours(market, 0.01)!, ours(oneNode, 0.01)];
    const cap = quick ? 1 : 16 * network.seconds;
    const baseline = timeClearing({ method: "baseline", market, gap: 0.01 }, cap);
    assertConsistent(network, baseline);
    printRow(
      basename(file, ".json"),
      seconds(network),
      ratio(network, node),
      atLeast((baseline?.seconds ?? cap) / network.seconds, !baseline),
      ratio(ours(market, DEFAULT_GAP, DEFAULT_TARGET_GAP), ours(oneNode, DEFAULT_GAP, DEFAULT_TARGET_GAP)),
    );
  }
}

export async function runOptimum({ quick }: Options): Promise<void> {
  printHeader("FERC, as published", "To a proven optimum, s", "Cost");
  for (const file of [...filesIn("pglib-uc/ferc"), "../shared/data/pglib-uc-hard/ferc-2015-09-01_hw.json"].slice(
    quick ? -1 : 0,
  )) {
    const timing = ours(await publishedCase(true, file), quick ? 0.01 : 0);
    printRow(basename(file, ".json"), seconds(timing), timing?.cost.toFixed(2) ?? "");
  }
}
