import { expect, test } from "vitest";
import { randomStream } from "../../src/base/random.js";
import { estimate, pairedDifference } from "../../src/study/estimate.js";
import { leaders } from "../../src/study/compare/leaders.js";
import { figureWriter } from "../../src/study/compare/labels.js";
import { Pairing, summarise } from "../../src/study/compare/summary.js";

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

test("designs that the best does not clearly beat are not ranked below it", () => {
  const rows = rowsOf({ dear: [150, 251, 349], near: [90, 215, 301], best: [100, 200, 300] });
  const found = leaders(summarise(rows, rows, [], []), new Pairing(rows, []), "consumerPayment");
  expect(found.map(({ pricing }) => pricing)).toEqual(["best", "near"]);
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
