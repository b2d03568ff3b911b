import { describe, expect, test } from "vitest";
import { analyseConstraints, checkSchedule, createAmendment, createGeneralAmendment } from "../../src/index.js";
import { Linear } from "../../src/solver/linear.js";
import { Program } from "../../src/solver/program.js";
import { solve } from "../../src/solver/solver.js";
import { grid, pick } from "../payments/amendments-support.js";
import { profitAt } from "../support/enumerate.js";
import { forSeedsAsync, schedule, thermal } from "../support/units.js";

const at = (unit, energy, dispatch) => ({ unit, prices: { energy, reserve: energy.map(() => 0) }, dispatch });
const medTech = at(thermal({ minMw: 2, maxMw: 6, price: 7 }), [44 / 7], schedule([3]));
const analyse = (request, constraints): Promise<any> => analyseConstraints({ ...request, constraints });
const [aboveMinimum, belowMaximum, atMostOn] = [
  { on: [2], outputMw: [-1] },
  { on: [-6], outputMw: [1] },
  { on: [1], constant: -1 },
];
const near = (values) => values.map((value) => expect.closeTo(value, 4));

describe("linear constraints", () => {
  test("those of (33) have Proposition 7's ranges, and leave Med Tech no uplift", async () => {
    const result = await analyse(medTech, [aboveMinimum, belowMaximum, atMostOn, {}]);
    expect(result).toMatchObject({ redundant: true, proved: true, upliftLeft: 0, reason: "none-left" });
    expect(result.constraints.map((each) => each.maxMultiplier)).toEqual([...near([15 / 14, 5 / 14, 0]), Infinity]);
    expect(result.constraints.map((each) => each.multiplier)).toEqual(near([15 / 14, 5 / 14, 0, 0]));
    expect(result.constraints[0].limitedBy.outputMw).toEqual([6]);
    expect(result.amendment.at(schedule([5]))).toBeCloseTo(25 / 7, 5);
  });

  test("their units do not matter", async () => {
    const result = await analyse(medTech, [
      { on: [2e-9], outputMw: [-1e-9] },
      { on: [-6e7], outputMw: [1e7] },
    ]);
    expect(result.upliftLeft).toBe(0);
    expect(result.constraints[0].multiplier / 1e9).toBeCloseTo(15 / 14, 6);
  });

  test("Example 1: an idle unit is paid by u - 1 <= 0", async () => {
    const result = await analyse(at(thermal({ maxMw: 7, price: 2, startCost: 30 }), [101 / 16], schedule([0])), [
      atMostOn,
    ]);
    expect([result.constraints[0].multiplier, result.upliftLeft]).toEqual(near([3 / 16, 0]));
  });

  test("one that is not redundant comes back with a feasible schedule that breaks it", async () => {
    const result = await analyse(medTech, [aboveMinimum, { name: "cap", outputMw: [1], constant: -5.999 }]);
    expect(result).toMatchObject({ redundant: false, broken: [{ name: "cap", rho: expect.closeTo(0.001, 8) }] });
    expect(checkSchedule(medTech.unit, result.broken[0].schedule)).toEqual([]);
  });

  test("Propositions 5 and 10 say why uplift is left, and (19) repairs it", async () => {
    expect(await analyse(medTech, [atMostOn])).toMatchObject({
      reason: "no-slack",
      upliftLeft: expect.closeTo(15 / 7, 6),
    });
    const weak = await analyse(medTech, [aboveMinimum]);
    expect(weak).toMatchObject({ reason: "too-weak", upliftLeft: expect.closeTo(15 / 14, 6) });
    expect([weak.amendment.repair, weak.amendment.at(schedule([3])), weak.amendment.at(schedule([6]))]).toEqual(
      near([15 / 14, 15 / 7, 30 / 7]),
    );
    // Two copies pass Proposition 10's test, but share one range.
    const twice = await analyse(medTech, [aboveMinimum, aboveMinimum]);
    expect(twice).toMatchObject({
      reason: "conflict",
      upliftLeft: expect.closeTo(15 / 14, 6),
      blockedBy: [{ outputMw: [6] }],
    });
  });

  test("(33) alone removes nothing from a unit with two cost segments", async () => {
    const costCurve = [
      [0, 0],
      [100, 6500],
      [200, 17500],
    ].map(([mw, costPerHour]) => ({ mw, costPerHour }));
    const plant = at(thermal({ maxMw: 200, costCurve }), [95], schedule([150]));
    const result = await analyse(plant, [{ outputMw: [-1] }, { on: [-200], outputMw: [1] }, atMostOn]);
    expect(result.upliftLeft).toBeCloseTo(750, 4);
  });

  test("the uplift left equals one LP over every schedule, and Proposition 8's box holds the multipliers", async () => {
    await forSeedsAsync(8, async (roll) => {
      const unit = thermal({
        minMw: 1,
        maxMw: 4,
        price: 20,
        startCost: roll.int(0, 30),
        rampUpMw: roll.int(1, 3),
        minUpPeriods: roll.int(1, 2),
      });
      const all = grid(unit, 2);
      const request = at(unit, roll.series(2, 5, 45), pick(roll, all));
      const constraints = [0, 1].flatMap((t) => {
        const only = (weight) => [0, 0].with(t, weight);
        return [
          { on: only(1), outputMw: only(-1) },
          { on: only(-4), outputMw: only(1) },
          { on: only(1), constant: -1 },
        ];
      });
      const slacks = (x) =>
        constraints.map(
          (c: any) =>
            -(c.constant ?? 0) -
            [0, 1].reduce((s, t) => s + c.on[t] * x.on[t] + (c.outputMw?.[t] ?? 0) * x.outputMw[t], 0),
        );
      const result = await analyse(request, constraints);
      const most = Math.max(...all.map((x) => profitAt(unit, request.prices, x)));
      const program = new Program();
      slacks(request.dispatch).forEach((slack) => program.addColumn(-slack, 0, 1e6));
      for (const x of all)
        program.atMost(
          slacks(x).reduce((row, slack, k) => row.add(k, slack), new Linear()),
          most - profitAt(unit, request.prices, x),
        );
      expect(result.upliftLeft).toBeCloseTo(result.lostOpportunity + solve(program).objective, 3);
      for (const each of result.constraints) expect(each.multiplier).toBeLessThanOrEqual(each.maxMultiplier + 1e-6);
    });
  });
});

describe("arbitrary functions", () => {
  test("the constraint behind (34) has multiplier U, and the result says that it is no proof", async () => {
    const rho = ({ on: [u], outputMw: [g] }) => Math.max(2 * u - g, (g - 6 * u) / 3);
    const result = await analyse(medTech, [{ name: "tent", rho }]);
    expect(result).toMatchObject({ proved: false, upliftLeft: 0, constraints: [{ name: "tent", proved: false }] });
    expect(result.constraints[0].maxMultiplier).toBeCloseTo(15 / 7, 4);
    expect(result.explanation).toMatch(/no proof/);
  });

  test("Proposition 9: constraints that are never slack together each reach their own maximum", async () => {
    const request = at(thermal({ minMw: 2, maxMw: 6, price: 7, startCost: 3 }), [5, 9], schedule([2, 6]));
    const commitments = ["0,0", "0,1", "1,0", "1,1"].map(
      (w) =>
        ({ on }) =>
          -Number(String(on) === w),
    );
    const result = await analyse(request, commitments);
    expect(result.constraints.map((each) => each.maxMultiplier)).toEqual(near([9, 0, 16, 4]));
    expect(result.upliftLeft).toBe(0);
  });

  test("a smooth one is searched to its inner minimum, and one broken only inside the limits is found", async () => {
    // The least of (5g/7) / ((g - 2)(6 - g)) is at g = sqrt(12).
    const dome = ({ on: [u], outputMw: [g] }) => -u * (g - 2) * (6 - g);
    expect((await analyse(medTech, [dome])).constraints[0].maxMultiplier).toBeCloseTo(
      5 / 7 / (8 - 2 * Math.sqrt(12)),
      4,
    );
    const result = await analyse(medTech, [({ outputMw: [g] }) => 0.001 - Math.abs(g - 4.321)]);
    expect(result.broken[0].schedule.outputMw[0]).toBeCloseTo(4.321, 2);
  });
});

describe("the general form (24), and general revenue", () => {
  test("gamma = 0 is Example 2, a large gamma is Example 3, and a negative one is refused", async () => {
    const values = async (gamma) => {
      const amendment = await createGeneralAmendment({ ...medTech, gamma });
      return [0, 2, 3, 6].map((mw) => amendment.at(schedule([mw])));
    };
    expect(await values(() => 0)).toEqual(near([0, 0, 15 / 7, 0]));
    expect(await values(() => Infinity)).toEqual(near([0, 10 / 7, 15 / 7, 30 / 7]));
    expect(await values(({ outputMw }) => outputMw[0] / 2)).toEqual(near([0, 1, 15 / 7, 3]));
    await expect(values(() => -1)).rejects.toThrow(/gamma: is -1/);
  });

  test("status prices, a lump sum and a sum within the band enter the profit", async () => {
    const paid = await createAmendment({ ...medTech, family: "hull", revenue: { statusPrices: [2], lumpSum: 10 } });
    expect([paid.maxProfit, paid.lostOpportunity]).toEqual(near([10 + 4 / 7, 5 / 7]));
    const banded = { ...medTech, bandMw: 0.5, revenue: { withinBand: 3 } };
    const flat = await createAmendment({ ...banded, family: "constant-profit" });
    expect([flat.maxProfit, flat.lostOpportunity, flat.at(schedule([0]))]).toEqual(near([17 / 14, 5 / 14, 17 / 14]));
    await expect(createAmendment({ ...banded, family: "hull" })).rejects.toThrow(/needs revenue that is linear/);
  });
});

test.each([
  [{ constraints: [] }, /holds none/],
  [{ constraints: [{ output: [1] }] }, /Did you mean "outputMw"/],
  [{ constraints: [{ on: [1, 2] }] }, /constraint 1, on: is \[1,2\]/],
  [{ constraints: [() => NaN] }, /is NaN at/],
  [{ constraints: [null] }, /is not a constraint/],
  [{ constraints: [atMostOn], revenue: { lumpsum: 1 } }, /Did you mean "lumpSum"/],
  [{ constraints: [atMostOn], unit: undefined }, /is not a unit/],
  [{ constraints: [atMostOn], dispatch: schedule([1]) }, /below the minimum/],
])("bad input %# is refused", async (change: any, message) => {
  await expect(analyseConstraints({ ...medTech, ...change })).rejects.toMatchObject({
    name: "InputError",
    message: expect.stringMatching(message),
  });
});
