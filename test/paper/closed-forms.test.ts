import { expect, test } from "vitest";
import { closedForms, createAmendment, InputError } from "../../src/index.js";
import { schedule, thermal } from "../support/units.js";

const LIMITS = [
  [2, 6],
  [0, 8],
  [4, 4],
];

test("the closed forms equal the general code for every case of the dispatch, below, on and above the threshold", async () => {
  for (const [minMw, maxMw] of LIMITS) {
    const outputs = [...new Set([0, 0.25, 0.5, 1].map((share) => minMw + share * (maxMw - minMw)))];
    const points: any[] = [[0, 0], ...outputs.map((mw) => [1, mw])];
    for (const [startCost, price] of [
      [0, 2],
      [0, 5],
      [12, 2],
      [12, 4],
      [12, 3 + 12 / maxMw],
      [12, 9],
    ]) {
      for (const [on, outputMw] of points) {
        const closed = closedForms({ minMw, maxMw, costPerMwh: 3, startCost, price, dispatch: { on, outputMw } });
        const request = {
          unit: thermal({ minMw, maxMw, price: 3, startCost }),
          prices: { energy: [price], reserve: [0] },
          dispatch: schedule([outputMw], [on]),
        };
        const setting = JSON.stringify({ minMw, maxMw, startCost, price, on, outputMw });
        for (const [family, form] of [
          ["hull", closed.hull],
          ["output-hull", closed.outputHull],
        ] as const) {
          const general = await createAmendment({ family, ...request });
          for (const [u, g] of points)
            expect(general.at(schedule([g], [u])), `${family} ${setting} at ${g}`).toBeCloseTo(form(u, g), 6);
        }
        // The best multipliers are not unique, so (33) is held to (2)-(4), and the general code to leaving no uplift.
        expect((await createAmendment({ family: "linear", ...request })).repair, setting).toBe(0);
        expect(closed.linear(on, outputMw), setting).toBeCloseTo(closed.lostOpportunity, 9);
        for (const [u, g] of points) {
          expect(closed.linear(u, g), setting).toBeGreaterThanOrEqual(0);
          expect((price - 3) * g - startCost * u + closed.linear(u, g), setting).toBeLessThanOrEqual(
            closed.maxProfit + 1e-9,
          );
        }
      }
    }
  }
});

test("Med Tech's multipliers in (33)", () => {
  const medTech = { minMw: 2, maxMw: 6, costPerMwh: 7, startCost: 0, dispatch: { on: 1, outputMw: 3 } } as const;
  const near = (values) => values.map((value) => expect.closeTo(value, 12));
  expect(closedForms({ ...medTech, price: 44 / 7 }).multipliers).toEqual(near([15 / 14, 5 / 14, 0]));
  expect(closedForms({ ...medTech, price: 101 / 16 }).multipliers).toEqual(near([33 / 32, 11 / 32, 0]));
  expect(() => closedForms({ ...medTech, price: 5, dispatch: { on: 1, outputMw: 1 } })).toThrow(InputError);
  expect(() => closedForms({ ...medTech, price: NaN })).toThrow(/price: is NaN/);
});
