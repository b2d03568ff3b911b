// The process that bench/year.ts measures. It needs --expose-gc, and prints one YearFigures as JSON.
import { openRun } from "../src/runs/open.js";
import { recordRun } from "../src/runs/record.js";
import { loadScenario } from "../src/scenario/load.js";
import type { SettingsInput } from "../src/scenario/settings.js";

export interface Mark {
  readonly day: number;
  readonly seconds: number;
  readonly rssBytes: number;
  readonly heapBytes: number;
}

export interface YearFigures {
  readonly marks: readonly Mark[];
  /** The days that each step of clearing ended. */
  readonly steps: Readonly<Record<string, number>>;
  readonly widestGap: number;
  readonly deviations: number;
  readonly openSeconds: number;
}

const [source, out, given, ...numbers] = process.argv.slice(2);
const marked = numbers.map(Number);
const design = { pricing: "convex-hull", payment: "hull", strategy: "rational" };
const settings = { ...design, ...(JSON.parse(given) as SettingsInput), days: Math.max(...marked) };
const marks: Mark[] = [];
const steps: Record<string, number> = {};

await recordRun(await loadScenario(source), settings, { out }).forEach((event) => {
  if (event.type !== "day") return;
  const { day, clearing } = event.result;
  steps[clearing.step] = (steps[clearing.step] ?? 0) + 1;
  if (!marked.includes(day)) return;
  const seconds = process.uptime();
  const rssBytes = process.memoryUsage.rss();
  globalThis.gc!();
  marks.push({ day, seconds, rssBytes, heapBytes: process.memoryUsage().heapUsed });
});

const opening = performance.now();
const stored = openRun(out);
const openSeconds = (performance.now() - opening) / 1000;
const { widestGap, totals } = stored.readDay(settings.days).carry;
const figures: YearFigures = { marks, steps, widestGap, deviations: totals.deviations, openSeconds };
console.log(JSON.stringify(figures));
