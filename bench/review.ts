// A whole review on every core, against running each of its designs alone.
import { availableParallelism } from "node:os";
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

/** From a sample of designs, each reviewed by itself on one dispatch, as if spread perfectly over the cores. */
async function secondsAlone({ spec, designs }: Review): Promise<number> {
  const sample = designs.filter((_, k) => k % SAMPLE_STEP === 0);
  const [seconds] = await timed(async () => {
    for (const { pricing, payment, consumerPayment, deviations } of sample) {
      const one = { pricing: [pricing], payment: [payment], baseline: [pricing, payment], dispatches: 1 };
      const [alone] = (await review({ ...spec, ...one }, { threads: 1 })).designs;
      if (Math.abs(alone.consumerPayment.value - consumerPayment.value) > 0.01 || alone.deviations !== deviations)
        throw new Error(`${pricing} with ${payment} gives other figures alone than among the rest.`);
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
  console.log(`\n"Alone" is scaled up from a sample of the designs.\n`);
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
