import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { studyWarnings } from "../../src/study/compare/caveats.js";
import { REPORTED } from "../../src/study/compare/measures.js";
import { runStudy } from "../../src/study/compare/run-study.js";
import { summarise } from "../../src/study/compare/summary.js";
import { detailTables, sweepMeanTable } from "../../src/study/compare/tables.js";
import { scratch } from "../support/cli.js";
import { smallScenario } from "./fixtures.js";

/** A run whose every figure is `value`. */
function row(pricing, value, more = {}): any {
  const totals = Object.fromEntries(REPORTED.map((measure) => [measure, value]));
  const label = { scenario: "s", pricing, payment: "none", strategy: "follow", seed: 1, sweep: {} };
  return { ...label, totals, breakdown: {}, statistics: totals, settings: { assignments: [] }, ...more };
}

const cellsOf = (rows) => summarise(rows, rows, [], []);
const at = (demandMw) => ({ sweep: { demandMw } });

test("means over a sweep leave out the points at which some design failed", () => {
  const { title, rows } = sweepMeanTable(cellsOf([row("a", 10, at(1)), row("b", 12, at(1)), row("a", 90, at(2))]));
  expect(title).toBe("Means over the 1 of 2 points that every design finished");
  expect(rows.map((entries) => entries[2].text)).toEqual(["10.00", "12.00"]);
  expect(sweepMeanTable(cellsOf([row("a", 10, at(1)), row("b", 12, at(2))])).rows[0][2].text).toBe("-");
});

test("a design does not win by failing on the dearest seed", () => {
  const seeds = (pricing, values) => values.map((value, seed) => row(pricing, value, { seed }));
  const rows = [...seeds("sound", [10, 20, 900]), ...seeds("fragile", [11, 21])];
  const summary = summarise(rows, rows, rows, []);
  expect(summary.map(({ cheapest }) => cheapest)).toEqual([false, false]);
  expect(
    studyWarnings({
      study: { seeds: 3 },
      rows,
      summary,
      failures: [],
      confirmRows: [],
      dispatchRows: [],
    } as any).join(),
  ).toContain("not comparable");
});

test("every table of lost opportunity has the gap in money beside it", () => {
  const cells = cellsOf([row("a", 10, at(1))]);
  const beside = [...detailTables(cells), sweepMeanTable(cells)]
    .filter(({ head }) => head.includes("Lost opportunity"))
    .map(({ head }) => head[head.indexOf("Lost opportunity") + 1]);
  expect(beside).toEqual(["Gap in money", "Gap in money"]);
});

test("a price that did not converge is reported, however many warnings came first", async () => {
  const folder = scratch();
  const rule = join(folder, "loud.mjs");
  const warnings = JSON.stringify([
    ...[1, 2, 3, 4, 5, 6].map((period) => `A high price in period ${period}.`),
    "It did not converge.",
  ]);
  writeFileSync(
    rule,
    `export default { name: "loud", price: (input) => ({ prices: input.marginalPrices(), warnings: ${warnings} }) };`,
  );
  const result = await runStudy({ version: 1, scenarios: [smallScenario(folder)], pricing: [rule] }, { threads: 1 });
  expect(studyWarnings(result)).toEqual([expect.stringContaining("day 1: It did not converge. (and 20 more")]);
});
