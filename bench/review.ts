// A whole review on every core, against running each of its designs alone.
import { availableParallelism } from "node:os";
import { loadScenario } from "../src/scenario/load.js";
import { runToEnd } from "../src/simulation/simulate.js";
import type { Review } from "../src/study/review/record.js";
import { review } from "../src/study/review/run-review.js";
import type { ReviewInput } from "../src/study/review/spec.js";
import { printHeader, printRow } from "./table.js";

/** Every seventh design meets each rule and most payments. */
const SAMPLE_STEP = 7;

async function timed<Result>(work: () => Promise<Result>): Promise<[seconds: number, result: Result]> {
  const start = performance.now();
  const result = await work();
  return [(performance.now() - start) / 1000, result];
}

/** From a sample of designs: a following and a rational run of each, on each dispatch, spread perfectly over the cores. */
async function secondsAlone({ spec, designs, settings }: Review): Promise<number> {
  const scenario = await loadScenario(spec.source);
  const sample = designs.filter((_, k) => k % SAMPLE_STEP === 0);
  const [seconds] = await timed(async () => {
    for (const design of sample) {
      const own = { ...settings, ...design.settings };
      const bill = (await runToEnd(scenario, own))!.totals.consumerPayment;
      const { deviations } = (await runToEnd(scenario, { ...own, strategy: "rational" }))!.totals;
      if (Math.abs(bill - design.consumerPayment.value) > 0.01 || deviations !== design.deviations)
        throw new Error(`${design.pricing} with ${design.payment} gives other figures alone than in the review.`);
    }
  });
  return (seconds * designs.length * spec.dispatches) / sample.length / availableParallelism();
}

async function measure(name: string, input: ReviewInput): Promise<void> {
  const [runs, found] = await timed(() => review({ ...input, stress: false }));
  const [whole, stressed] = input.stress === false ? [undefined, found] : await timed(() => review(input));
  if (stressed.failures.length > 0) throw new Error(stressed.failures[0]);
  const alone = await secondsAlone(found);
  printHeader("Review", "Designs", "Days", "Whole, s", "Without stress, s", "Each design alone, s", "Ratio");
  const figures = [whole, runs, alone].map((seconds) => seconds?.toFixed(0) ?? "-");
  printRow(name, found.designs.length, found.data.days, ...figures, (runs / alone).toFixed(2));
  console.log(`\n"Alone" is scaled up from a sample of the designs, and leaves out control error and drift.\n`);
  console.log(stressed.verdict.sentences.join("\n"));
}

const QUICK = { pricing: ["marginal"], payment: ["hull"], dispatches: 1, trials: 1, largest: 1 };

export function run({ quick }: { quick: boolean }): Promise<void> {
  return measure("demo", { source: "demo", ...(quick && { ...QUICK, settings: { days: 1, gap: 0.01 } }) });
}

export function runRts({ quick }: { quick: boolean }): Promise<void> {
  const settings = { start: "2020-07-01", ...(quick && { days: 1, gap: 0.01 }) };
  return measure("RTS-GMLC", { source: "../shared/data/rts-gmlc", ...(quick && QUICK), stress: false, settings });
}
