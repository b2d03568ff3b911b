// How soon a stored year opens with a network and without, and how smoothly the map plays on a large network.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Browser } from "playwright-core";
import { startServer } from "../src/feed/server.js";
import { openWriter } from "../src/runs/writer.js";
import { loadScenario } from "../src/scenario/load.js";
import { resolveSettings } from "../src/scenario/resolve.js";
import type { SettingsInput } from "../src/scenario/settings.js";
import type { DayResult } from "../src/simulation/events.js";
import { runToEnd } from "../src/simulation/simulate.js";
import { chromiumPath, launchChromium } from "./chromium.js";
import { openingMs } from "./feed.js";
import { printHeader, printRow } from "./table.js";

const RTS = "../shared/data/rts-gmlc";
const GERMANY = "../shared/data/pypsa/scigrid-de";

/** Runs the first days, and stores them again and again up to `days`. A page's work depends on their size alone. */
async function storeRepeated(dir: string, source: string, settings: SettingsInput, days: number): Promise<void> {
  const scenario = await loadScenario(source);
  const given = { strategy: "follow", gap: 0.01, ...settings };
  const real: DayResult[] = [];
  await runToEnd(scenario, given, { onDay: (day) => real.push(day) });
  const writer = openWriter(dir, scenario, { ...resolveSettings(scenario, given), days });
  for (let day = 1; day <= days; day++) writer.append({ ...real[(day - 1) % real.length], day });
  writer.close();
}

/** Moves the map to each period in turn, and times it until the frame after the one that drew it. */
const STEP_THROUGH = `(async () => {
  const slider = document.querySelector("input[type=range]");
  const frame = () => new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
  const times = [];
  for (let period = 2; period <= Number(slider.max); period++) {
    const began = performance.now();
    slider.value = String(period);
    slider.dispatchEvent(new Event("input"));
    await frame();
    await frame();
    times.push(performance.now() - began);
  }
  return times;
})()`;

async function mapStepsMs(browser: Browser, address: string, id: string): Promise<number[]> {
  const page = await browser.newPage({ viewport: { width: 1280, height: 900 } });
  await page.goto(`${address}/#/run/${id}/day/1/map`);
  await page.locator("canvas").first().waitFor({ timeout: 120_000 });
  return page.evaluate<number[]>(STEP_THROUGH);
}

const middle = (values: readonly number[]): number => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

export async function run({ quick }: { quick: boolean }): Promise<void> {
  if (!chromiumPath) return console.log("Skipped: no Chromium on the PATH or in UPLIFT_CHROMIUM.");
  const folder = mkdtempSync(join(tmpdir(), "uplift-bench-"));
  const [realDays, days, tries] = quick ? [1, 8, 1] : [7, 366, 5];
  const server = await startServer({ port: 0, folder });
  const browser = await launchChromium();
  try {
    for (const network of [false, true])
      await storeRepeated(join(folder, `network-${network}`), RTS, { days: realDays, network }, days);
    await storeRepeated(join(folder, "map"), quick ? RTS : GERMANY, { days: 1, network: true }, 1);

    // The browser's own first start is not the dashboard's.
    await (await browser.newPage()).goto(`${server.address}/#/start`);
    const [plain, networked] = [[] as number[], [] as number[]];
    for (let k = 0; k < tries; k++) {
      plain.push(await openingMs(browser, server.address, "network-false", days));
      networked.push(await openingMs(browser, server.address, "network-true", days));
    }
    const steps = await mapStepsMs(browser, server.address, "map");

    printHeader("Page", "Milliseconds", "Ratio");
    printRow(`Open ${days} stored days of RTS-GMLC on one node, middle of ${tries}`, middle(plain).toFixed(0), "1.00");
    printRow("The same with its network", middle(networked).toFixed(0), (middle(networked) / middle(plain)).toFixed(2));
    printRow(
      `Draw the next period on the map of ${quick ? "RTS-GMLC" : "scigrid-de"}, middle`,
      middle(steps).toFixed(0),
      "",
    );
    printRow("The slowest of them", Math.max(...steps).toFixed(0), "");
  } finally {
    await browser.close();
    await server.close();
    rmSync(folder, { recursive: true, force: true });
  }
}
