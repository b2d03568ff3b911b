// Clearing against itself: at a tighter gap, on a network, and to a proven optimum.
import { readdirSync } from "node:fs";
import { basename } from "node:path";
import type { Market } from "../src/market/market.js";
import { readCase } from "../src/scenario/readers/pglib.js";
import { publishedCase } from "./published.js";
import { assertConsistent, atLeast, timeClearing } from "./race.js";
import { printHeader, printRow } from "./table.js";
import type { Timing } from "./timed-clearing.js";

type Options = { quick: boolean };

const CAP_SECONDS = 45;

const filesIn = (folder: string): string[] =>
  readdirSync(`../shared/data/${folder}`).map((name) => `../shared/data/${folder}/${name}`);
const ours = (market: Market, gap: number): Timing | undefined =>
  timeClearing({ method: "ours", market, gap }, CAP_SECONDS);
const seconds = (timing: Timing | undefined): string => timing?.seconds.toFixed(2) ?? `over ${CAP_SECONDS}`;
const ratio = (slow: Timing | undefined, fast: Timing | undefined): string =>
  fast ? atLeast((slow?.seconds ?? CAP_SECONDS) / fast.seconds, !slow) : "";

export async function runTail({ quick }: Options): Promise<void> {
  printHeader("48 periods", "To 1%, s", "To 0.1%, s", "Ratio");
  const files = [...filesIn("pglib-uc-hard").filter((file) => file.includes("rts")), ...filesIn("pglib-uc/rts_gmlc")];
  for (const file of files.slice(0, quick ? 1 : undefined)) {
    const market = await readCase(file);
    const [wide, tight] = [ours(market, 0.01), ours(market, 0.001)];
    if (wide) assertConsistent(wide, tight);
    printRow(basename(file, ".json"), seconds(wide), seconds(tight), ratio(tight, wide));
  }
}

export async function runGrid({ quick }: Options): Promise<void> {
  printHeader("48 periods, to 1%", "Network, s", "Against one node", "The plain MILP against it");
  for (const file of filesIn("rts-grid").slice(0, quick ? 1 : undefined)) {
    const market = await readCase(file);
    const [network, node] = [ours(market, 0.01)!, ours({ ...market, network: undefined }, 0.01)];
    const cap = quick ? 1 : 16 * network.seconds;
    const baseline = timeClearing({ method: "baseline", market, gap: 0.01 }, cap);
    assertConsistent(network, baseline);
    printRow(
      basename(file, ".json"),
      seconds(network),
      ratio(network, node),
      atLeast((baseline?.seconds ?? cap) / network.seconds, !baseline),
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
