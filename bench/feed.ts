// What clients cost a run, and how soon a large stored run is on the page.
import { fork } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Browser } from "playwright-core";
import { startServer, type FeedServer } from "../src/feed/server.js";
import { openWriter } from "../src/runs/writer.js";
import { resolveSettings } from "../src/scenario/resolve.js";
import { loadScenario } from "../src/scenario/load.js";
import type { Scenario } from "../src/scenario/scenario.js";
import type { DayResult } from "../src/simulation/events.js";
import { runToEnd } from "../src/simulation/simulate.js";
import { chromiumPath, launchChromium } from "./chromium.js";
import { printHeader, printRow } from "./table.js";

const DESIGN = { pricing: "convex-hull", payment: "hull" };
const BUDGET_MS = 40_000;

interface Timed {
  readonly ms: number;
  /** The processor time that the clients took meanwhile, from the same cores. */
  readonly clientsMs: number;
}

/** From the run's release, with all clients connected, until it has ended and every reading client has every day. */
async function timeRun(server: FeedServer, scenario: Scenario, days: number, readers: number): Promise<Timed> {
  const job = { source: { scenario, settings: { ...DESIGN, days } }, settings: {}, paused: true };
  const { id, run } = await server.lab.runs.start(job, { words: ["timed"] });
  const address = `${server.address.replace("http", "ws")}/feed?run=${id}`;
  const args = [address, String(readers), String(days)];
  const clients = readers > 0 ? fork(new URL("feed-clients.js", import.meta.url), args) : undefined;
  try {
    if (clients) await once(clients, "message");
    const began = performance.now();
    run.control({ action: "resume" });
    const served = clients && once(clients, "message");
    const ending = await run.ended;
    if (ending.state !== "finished") throw new Error(`The timed run ${ending.state}.`);
    const [clientsMs] = ((await served) ?? [0]) as [number];
    return { ms: performance.now() - began, clientsMs };
  } finally {
    clients?.kill();
  }
}

/** Stores one real day of the demo again and again, with its units copied up to `units`. Only the size matters here. */
function storeCopies(dir: string, scenario: Scenario, real: DayResult, days: number, units: number): void {
  const copied = <Item>(items: readonly Item[], rename: (item: Item, k: number) => Item): Item[] =>
    Array.from({ length: units }, (_, k) => rename(items[k % items.length], k));
  const fleet = { ...scenario, units: copied(scenario.units, (unit, k) => ({ ...unit, name: `unit ${k}` })) };
  const unitDays = copied(real.units, (unit, k) => {
    const truth = { ...unit.truth, name: `unit ${k}` };
    return { ...unit, truth, offer: truth };
  });
  const writer = openWriter(dir, fleet, { ...resolveSettings(fleet, DESIGN), days });
  for (let day = 1; day <= days; day++) writer.append({ ...real, day, units: unitDays });
  writer.close();
}

/** From asking for the page, with nothing cached, until it has every day and its first charts are drawn. */
export async function openingMs(browser: Browser, address: string, id: string, days: number): Promise<number> {
  const page = await browser.newPage({ viewport: { width: 1280, height: 900 } });
  const began = performance.now();
  await page.goto(`${address}/#/run/${id}`);
  await page.getByText(`${days} of ${days} days`).waitFor();
  await page.getByRole("figure", { name: "Side payments" }).locator("canvas").first().waitFor();
  const ms = performance.now() - began;
  await page.close();
  return ms;
}

async function timeOpening(
  server: FeedServer,
  runs: readonly (readonly [id: string, days: number])[],
): Promise<number[]> {
  const browser = await launchChromium();
  try {
    // The browser's own first start is not the dashboard's.
    await (await browser.newPage()).goto(`${server.address}/#/start`);
    const times = [];
    for (const [id, days] of runs) times.push(await openingMs(browser, server.address, id, days));
    return times;
  } finally {
    await browser.close();
  }
}

export async function run({ quick }: { quick: boolean }): Promise<void> {
  const scenario = await loadScenario("demo");
  const folder = mkdtempSync(join(tmpdir(), "uplift-bench-"));
  const server = await startServer({ port: 0, folder });
  const row = (what: string, ms: number, baseline: number): void =>
    printRow(what, (ms / 1000).toFixed(2), (ms / baseline).toFixed(2));
  try {
    const [days, readers] = quick ? [1, 10] : [10, 200];
    const [alone, watched] = [[] as Timed[], [] as Timed[]];
    const began = performance.now();
    do {
      alone.push(await timeRun(server, scenario, days, 0));
      watched.push(await timeRun(server, scenario, days, readers));
    } while (!quick && alone.length < 5 && performance.now() - began < BUDGET_MS);
    printHeader("Feed and dashboard", "Seconds", "Ratio");
    const [quiet, busy] = [alone, watched].map((times) => times.toSorted((a, b) => a.ms - b.ms)[0]);
    row(`Run the demo to day ${days} with no client, best of ${alone.length}`, quiet.ms, quiet.ms);
    row(`The same with ${readers} clients and one that never reads`, busy.ms, quiet.ms);
    row("The clients' own processor time in that run", busy.clientsMs, quiet.ms);

    if (!chromiumPath)
      return console.log("\nOpening stored runs is skipped: no Chromium on the PATH or in UPLIFT_CHROMIUM.");
    let real!: DayResult;
    await runToEnd(scenario, { ...DESIGN, days: 1 }, { onDay: (day) => (real = day) });
    const sizes = quick
      ? [
          [2, 25],
          [8, 100],
        ]
      : [
          [30, 25],
          [366, 154],
          [30, 934],
        ];
    sizes.forEach(([days, units], k) => storeCopies(join(folder, `stored-${k}`), scenario, real, days, units));
    const times = await timeOpening(
      server,
      sizes.map(([days], k) => [`stored-${k}`, days]),
    );
    sizes.forEach(([days, units], k) =>
      row(`Open a stored run of ${days} days and ${units} units`, times[k], times[0]),
    );
  } finally {
    await server.close();
    rmSync(folder, { recursive: true, force: true });
  }
}
