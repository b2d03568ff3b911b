// `npm run bench -- [--quick] [SUITE...]` prints each suite's figures as Markdown. It reads the data in ../shared.
import { existsSync } from "node:fs";
import { cpus } from "node:os";
import { parseArgs } from "node:util";

type Suite = (options: { quick: boolean }) => Promise<void>;

const SUITES: Readonly<Record<string, () => Promise<Suite>>> = {
  rts: async () => (await import("./cases.js")).runRts,
  large: async () => (await import("./cases.js")).runLarge,
  tight: async () => (await import("./cases.js")).runTight,
  tail: async () => (await import("./ratios.js")).runTail,
  "tail-year": async () => (await import("./ratios.js")).runTailYear,
  "tail-windy": async () => (await import("./ratios.js")).runTailWindy,
  grid: async () => (await import("./ratios.js")).runGrid,
  optimum: async () => (await import("./ratios.js")).runOptimum,
  gaps: async () => (await import("./commands.js")).runGaps,
  long: async () => (await import("./commands.js")).runLong,
  "network-weeks": async () => (await import("./commands.js")).runNetworkWeeks,
  release: async () => (await import("./commands.js")).runRelease,
  weeks: async () => (await import("./weeks.js")).run,
  "fleet-size": async () => (await import("./fleet-size.js")).run,
  market: async () => (await import("./market.js")).run,
  year: async () => (await import("./year.js")).run,
  "year-wind": async () => (await import("./year.js")).runWind,
  "year-network": async () => (await import("./year.js")).runNetwork,
  published: async () => (await import("./published.js")).run,
  families: async () => (await import("./families.js")).run,
  pricing: async () => (await import("./pricing.js")).run,
  "other-tools": async () => (await import("./other-tools.js")).run,
  threads: async () => (await import("./threads.js")).run,
  review: async () => (await import("./review.js")).run,
  "review-rts": async () => (await import("./review.js")).runRts,
  feed: async () => (await import("./feed.js")).run,
  "feed-pages": async () => (await import("./feed-pages.js")).run,
  stress: async () => (await import("./stress.js")).run,
  "stress-rts": async () => (await import("./stress.js")).runRts,
};

const { values, positionals } = parseArgs({
  options: { quick: { type: "boolean", default: false } },
  allowPositionals: true,
});
const unknown = positionals.find((name) => !Object.hasOwn(SUITES, name));
if (unknown !== undefined || !existsSync("../shared/data")) {
  console.error(
    unknown
      ? `Unknown suite "${unknown}". Choose from: ${Object.keys(SUITES).join(", ")}.`
      : "The benchmark needs the public data in ../shared/data.",
  );
  process.exit(2);
}

console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}`);
for (const name of positionals.length > 0 ? positionals : Object.keys(SUITES)) {
  console.log(`\n## ${name}\n`);
  await (
    await SUITES[name]()
  )(values);
}
