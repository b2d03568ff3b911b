import { beforeAll, expect, test } from "vitest";
import { dot } from "../../src/market/schedule.js";
import { leastSquares } from "../../src/pricing/least-squares.js";
import { loadSolver } from "../../src/solver/highs.js";
import { Linear } from "../../src/solver/linear.js";
import { Program } from "../../src/solver/program.js";
import { solve } from "../../src/solver/solver.js";
import { forSeeds } from "../support/units.js";

beforeAll(loadSolver);

/** A point of a convex set is the nearest to 0 just when no other point has a smaller product with it. */
function isNearest(point, covers) {
  const program = new Program();
  for (const value of point) program.addColumn(value, 0, Infinity);
  for (const { weights, least } of covers)
    program.addRow(
      least,
      weights.reduce((total, weight, k) => total.add(k, weight), new Linear()),
      Infinity,
    );
  return solve(program).objective >= dot(point, point) * (1 - 1e-7);
}

test("the least squares meet every cover and are the least, with repeated, flat and tiny covers", () => {
  forSeeds(150, (roll) => {
    const covers = [];
    for (let count = roll.int(1, 60); count > 0; count--) {
      const [from, length, flat] = [roll.int(0, 23), roll.int(1, 24), roll.chance(0.6)];
      const mw = roll.chance(0.01) ? 0.001 : 10 * roll.int(1, 20);
      const weights = roll
        .series(24, 1, flat ? 1 : 3)
        .map((factor, t) => (t >= from && t < from + length ? factor * mw : 0));
      const cover = { weights, least: roll.chance(0.1) ? 1e-9 : 1000 * roll.int(1, 20) };
      do covers.push(cover);
      while (roll.chance(0.4));
    }
    const point = leastSquares(24, covers);
    expect(Math.max(...covers.map(({ weights, least }) => least - dot(weights, point)))).toBeLessThan(1e-4);
    expect(isNearest(point, covers)).toBe(true);
  });
});

test("that check rejects a point that only meets the covers", () => {
  const covers = [{ weights: [3, 4], least: 25 }];
  expect(leastSquares(2, covers)).toEqual([expect.closeTo(3, 10), expect.closeTo(4, 10)]);
  expect(isNearest([7, 1], covers)).toBe(false);
});

test("with negative weights no unknown goes below 0, and there may be no solution", () => {
  expect(leastSquares(2, [{ weights: [1, -1], least: 4 }])).toEqual([expect.closeTo(4, 9), 0]);
  expect(
    leastSquares(2, [
      { weights: [1, -2], least: 4 },
      { weights: [-2, 1], least: 4 },
    ]),
  ).toBeUndefined();
});
