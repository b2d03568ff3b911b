import { expect, test } from "vitest";
import { randomStream } from "../../src/base/random.js";
import { estimate, pairedDifference } from "../../src/study/estimate.js";
import { figureWriter } from "../../src/study/compare/labels.js";
import { summarise } from "../../src/study/compare/summary.js";
import { headlineTable } from "../../src/study/compare/tables.js";
import { moneyWriter, percent, withRange } from "../../src/study/report/wording.js";

test("an interval uses Student's t", () => {
  // The tables give t = 2.7764 for four degrees of freedom, and 12.7062 for one.
  expect(estimate([1, 2, 3, 4, 5])).toEqual({ mean: 3, margin: expect.closeTo(2.7764 * Math.sqrt(0.5), 3) });
  expect(estimate([0, 2]).margin).toBeCloseTo(12.7062, 3);
});

test("95% intervals cover the truth 95% of the time", () => {
  const random = randomStream(1, "coverage");
  const samples = Array.from({ length: 2000 }, () => estimate([1, 2, 3].map(() => 7 + random.normal())));
  const covered = samples.filter(({ mean, margin }) => Math.abs(mean - 7) <= margin).length;
  expect(Math.abs(covered / 2000 - 0.95)).toBeLessThan(0.015);
});

test("there is no interval when nothing varies", () => {
  expect(estimate([0.1, 0.1, 0.1])).toEqual({ mean: 0.1, margin: null });
  expect(estimate([5])).toEqual({ mean: 5, margin: null });
  expect(pairedDifference([3, 9], [3, 9 + 1e-9]).verdict).toBe("same");
});

test("pairing finds a small difference under large shared luck, and not one inside its interval", () => {
  expect(pairedDifference([110, 5011, 909], [100, 5000, 900])).toMatchObject({ mean: 10, verdict: "higher" });
  expect(pairedDifference([110, 4990, 930], [100, 5000, 900])).toMatchObject({ mean: 10, verdict: "unclear" });
});

const rowsOf = (bills, sweep = {}): any[] =>
  Object.entries<number[]>(bills).flatMap(([pricing, bySeed]) =>
    bySeed.map((consumerPayment, seed) => ({
      ...{ scenario: "s", sweep, pricing, payment: "none", strategy: "follow", seed },
      ...{ totals: { consumerPayment }, breakdown: {}, statistics: {} },
    })),
  );

test("a difference is resolved only if its sign holds at the tighter gap", () => {
  const rows = rowsOf({ base: [100], holds: [90], flips: [95], vanishes: [99], level: [100] });
  const tighter = rowsOf({ base: [80], holds: [79], flips: [85], vanishes: [80], level: [80] });
  const resolved = (again) =>
    summarise(rows, rows, again, []).map((cell) => cell.differences?.consumerPayment.resolved);
  expect(resolved(tighter)).toEqual([undefined, true, false, false, null]);
  expect(resolved([])).toEqual([undefined, null, null, null, null]);
});

test("the tighter figures are shown, with the range over both gaps", () => {
  const [rows, tighter] = [rowsOf({ base: [100], other: [340] }), rowsOf({ base: [90], other: [100] })];
  const [, { figures, differences }] = summarise(rows, rows, tighter, []);
  expect(figures.consumerPayment).toMatchObject({ mean: 100, low: 100, high: 340 });
  expect(differences.consumerPayment).toMatchObject({ mean: 10, low: 10, high: 240, resolved: true });
});

test("only a difference with one sign on every dispatch is coloured, or makes a design the cheapest", () => {
  const rows = rowsOf({ base: [100], other: [90] });
  const judged = (...bills) => {
    const more = bills.flatMap((bill, k) =>
      rowsOf({ base: [100], other: [bill] }).map((row) => ({ ...row, dispatch: k + 1, tighter: false })),
    );
    const cells = summarise(rows, rows, [], [], more);
    return [cells[1].differences.consumerPayment.resolved, cells[1].cheapest, headlineTable(cells).rows[1][3].tone];
  };
  expect(judged(95, 99)).toEqual([true, true, "good"]);
  expect(judged(95, 101)).toEqual([false, false, undefined]);
  expect(judged()).toEqual([null, false, undefined]);
});

test("money has its currency and three figures, and a range shows even where its ends read alike", () => {
  const euros = moneyWriter("EUR");
  expect([1_234_567, 999_600, -84_056, 7.5, 0.004].map((value) => euros(value))).toEqual([
    "€1.23 million",
    "€1.00 million",
    "-€84,100",
    "€7.50",
    "€0",
  ]);
  expect(withRange({ value: 5001, low: 5001, high: 5003 }, euros)).toBe("€5,000 (moves by €2.00)");
  expect([0.826, 0.00034].map((share) => percent(share))).toEqual(["83%", "0.034%"]);
});

test("a baseline can be a point of the sweep, and a failed baseline is never replaced by another design", () => {
  const rows = [...rowsOf({ a: [10], b: [30] }, { bandMw: 0 }), ...rowsOf({ a: [14], b: [37] }, { bandMw: 5 })];
  const means = (done, baseline) =>
    summarise(rows, done, [], baseline).map((cell) => cell.differences?.consumerPayment.mean);
  expect(means(rows, ["b"])).toEqual([-20, undefined, -23, undefined]);
  expect(means(rows, ["bandMw=0"])).toEqual([undefined, 20, 4, 27]);
  expect(means(rows.slice(1), [])).toEqual([undefined, undefined, 23]);
});

test("a small figure among large ones does not read as zero", () => {
  expect([0.3, 0, 1e-9, 12345.6].map((value) => figureWriter("money", [1e6])(value))).toEqual([
    "0.30",
    "0",
    "0",
    "12,346",
  ]);
  expect(figureWriter("gap", [])(1e-9)).toBe("0.001%");
});
