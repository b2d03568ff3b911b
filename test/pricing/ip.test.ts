import { beforeAll, expect, test } from "vitest";
import { dot } from "../../src/market/schedule.js";
import { statusPrices } from "../../src/pricing/ip.js";
import { unitModel } from "../../src/resources/unit-model.js";
import { loadSolver } from "../../src/solver/highs.js";
import { Linear } from "../../src/solver/linear.js";
import { Program } from "../../src/solver/program.js";
import { solve } from "../../src/solver/solver.js";
import { bestWithCommitment, commitments, profitAt } from "../support/enumerate.js";
import { forSeeds, randomPrices, randomUnit, thermal } from "../support/units.js";

beforeAll(loadSolver);

test("status prices are the least that hold against every commitment, by enumeration", () => {
  let paid = 0;
  forSeeds(40, (roll) => {
    const [unit, prices] = [randomUnit(roll, 4), randomPrices(roll, 4)];
    const options = commitments(4).flatMap((on) => bestWithCommitment(unit, prices, on) ?? []);
    const held = options[roll.int(0, options.length - 1)];
    const found = statusPrices(unitModel(unit, 4), prices, held.on).prices;
    // A point of a convex set is the nearest to 0 just when no other point has a smaller product with it.
    const program = new Program();
    for (const price of found) program.addColumn(price, -1e6, 1e6);
    for (const other of options) {
      const flips = held.on.map((on, t) => on - other.on[t]);
      const gain = profitAt(unit, prices, other) - profitAt(unit, prices, held);
      expect(dot(flips, found)).toBeGreaterThan(gain - 1e-4);
      program.addRow(
        gain,
        flips.reduce((total, flip, t) => total.add(t, flip), new Linear()),
        Infinity,
      );
    }
    expect(solve(program).objective).toBeGreaterThan(dot(found, found) * (1 - 1e-5) - 1e-6);
    if (dot(found, found) > 1) paid++;
  });
  expect(paid).toBeGreaterThan(15);
});

test("a search that is cut short says so, and still leaves nothing to gain", () => {
  const model = unitModel(thermal({ minMw: 10, noLoad: 100 }), 2);
  const prices = { energy: [20, 5], reserve: [0, 0] };
  expect(statusPrices(model, prices, [1, 1])).toEqual({
    prices: [expect.closeTo(100), expect.closeTo(250)],
    least: true,
  });
  expect(statusPrices(model, prices, [1, 1], 0)).toEqual({ prices: [350, 350], least: false });
});
