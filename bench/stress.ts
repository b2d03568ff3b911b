// The demo's matrix and the five largest owners of RTS-GMLC, each against a truthful run of the same days.
import { loadScenario } from "../src/scenario/load.js";
import type { Scenario } from "../src/scenario/scenario.js";
import { runToEnd } from "../src/simulation/simulate.js";
import { runStress } from "../src/study/stress/run-stress.js";
import { loadStress, type StressSpec } from "../src/study/stress/spec.js";
import { cellTexts, money } from "../src/study/stress/wording.js";
import { printHeader, printRow } from "./table.js";

const RTS = "../shared/data/rts-gmlc";
const THREADS = 2;

const QUICK: StressSpec = { attacks: ["band-edge", "withhold"], largest: 1, trials: 1, confirm: 0 };

function printTable(head: readonly string[], rows: readonly (readonly (string | number)[])[]): void {
  printHeader(...head);
  for (const row of rows) printRow(...row);
  console.log();
}

async function timed<Result>(work: () => Promise<Result>): Promise<[Result, seconds: number]> {
  const start = performance.now();
  return [await work(), (performance.now() - start) / 1000];
}

async function measure(scenario: Scenario, spec: StressSpec): Promise<void> {
  const [result, seconds] = await timed(() => runStress(scenario, spec, { threads: THREADS }));
  if (!result.complete) throw new Error(result.failures.join("\n"));
  await runToEnd(scenario, result.settings);
  const [, runSeconds] = await timed(() => runToEnd(scenario, result.settings));
  const trials = result.cells.reduce((total, cell) => total + cell.trials, 0);
  const speedUp = (trials * runSeconds) / THREADS / seconds;
  printTable(
    [
      "Stress test",
      "Designs",
      "Moves x designs",
      "Seconds",
      "Speed-up on a plain run of each, with rechecks and remedies counted",
    ],
    [[scenario.name, result.designs.length, trials, seconds.toFixed(1), speedUp.toFixed(2)]],
  );
  printTable(
    ["Pricing", "Payment", ...result.attacks],
    result.designs.map(({ pricing, payment }) => [
      pricing,
      payment,
      ...result.cells
        .filter((cell) => cell.pricing === pricing && cell.payment === payment)
        .map((cell) => cellTexts(cell, result).join(" ").trim()),
    ]),
  );
  printTable(
    ["Attack", "Design", "Owner", "Move", "Status", "Gain", "Cost to consumers"],
    result.findings
      .slice(0, 10)
      .map((f) => [
        f.attack,
        `${f.pricing}, ${f.payment}`,
        f.owner,
        f.description,
        f.status,
        money(f.gain),
        money(f.consumerCost),
      ]),
  );
}

export async function run(options: { quick: boolean }): Promise<void> {
  const { scenario, spec } = await loadStress("demo-stress");
  await measure(scenario, options.quick ? { ...spec, ...QUICK, settings: { ...spec.settings, days: 1 } } : spec);
}

/** Each bus's units are one owner. */
export async function runRts(options: { quick: boolean }): Promise<void> {
  const settings = { owners: "bus", start: "2020-07-01", days: options.quick ? 1 : 3, bandMw: 5 } as const;
  await measure(await loadScenario(RTS), { largest: 5, settings, ...(options.quick && QUICK) });
}
