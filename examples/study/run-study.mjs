// Runs a comparison from a script, and keeps it in a folder: node run-study.mjs [FOLDER]
// Ctrl-C stops it, and running it again goes on from the jobs that had finished.
import { compare } from "uplift-lab";

const folder = process.argv[2] ?? "my-study";
const stop = new AbortController();
process.once("SIGINT", () => stop.abort());

const result = await compare(
  {
    scenarios: ["demo"],
    pricing: ["marginal", "convex-hull"],
    payment: ["make-whole", "hull"],
    strategy: ["follow"],
    dispatches: 3,
    settings: { days: 2, rulebook: "operator" },
  },
  {
    folder,
    signal: stop.signal,
    onProgress: ({ share }) => process.stderr.write(`\r${Math.floor(100 * share)}%`),
  },
);

console.error();
for (const { pricing, payment, figures, cheapest } of result.summary) {
  const { mean, low, high } = figures.consumerPayment;
  const bill = `${mean.toFixed(0)} (${low.toFixed(0)} to ${high.toFixed(0)})`;
  console.log(`${pricing} with ${payment}: ${bill}${cheapest ? ", the cheapest" : ""}`);
}
