import { beforeAll, describe, expect, test } from "vitest";
import { checkSchedule } from "../../src/market/check.js";
import { bestResponse, responderFor } from "../../src/resources/response/best-response.js";
import { addCommittedUnit } from "../../src/resources/program/committed.js";
import { addUnit, priceRevenue, readSchedule } from "../../src/resources/program/formulation.js";
import { packModel, PackedPrices } from "../../src/resources/response/packed.js";
import { withReserveCap, withStatus } from "../../src/resources/terms.js";
import { unitModel } from "../../src/resources/unit-model.js";
import { loadSolver } from "../../src/solver/highs.js";
import { Program } from "../../src/solver/program.js";
import { solve } from "../../src/solver/solver.js";
import { maxProfitByEnumeration, profitAt } from "../support/enumerate.js";
import { bid, forSeeds, randomPrices, randomUnit, renewable, thermal } from "../support/units.js";

beforeAll(loadSolver);

function bySolver(model, prices, add = (program) => addUnit(program, model) as any) {
  const program = new Program();
  const terms = add(program);
  program.addCost(terms.cost.with(priceRevenue(terms, prices, model.periodHours), -1));
  const solution = solve(program);
  return solution && { profit: -solution.objective, schedule: readSchedule(model, terms, solution.values) };
}

function expectTrue(unit, prices, response) {
  expect(checkSchedule(unit, response.schedule)).toEqual([]);
  expect(profitAt(unit, prices, response.schedule)).toBeCloseTo(response.profit, 3);
}

/** Often with a limit on reserve, and with fuel whose price changes by period. */
function operatorsUnit(roll, periods) {
  const unit = randomUnit(roll, periods, roll.chance(0.5) ? { maxReserveMw: roll.int(0, 15) } : {});
  if (roll.chance(0.6)) return unit;
  const fuel = {
    risePerHeat: roll.series(periods, -4, 6),
    heatPerHour: unit.costCurve.map(({ costPerHour }) => costPerHour / 10),
    startHeat: unit.startCosts.map(({ cost }) => cost / 4),
  };
  return { ...unit, fuel };
}

describe("the best response", () => {
  test("equals enumeration and the MILP on small units, with unequal start-up and shut-down limits", () => {
    forSeeds(70, (roll) => {
      const periods = roll.int(1, 6);
      const [unit, prices] = [operatorsUnit(roll, periods), randomPrices(roll, periods)];
      const model = unitModel(unit, periods);
      const expected = maxProfitByEnumeration(unit, prices);
      for (const response of [bestResponse(model, prices), bySolver(model, prices)]) {
        expectTrue(unit, prices, response);
        expect(response.profit).toBeCloseTo(expected, 3);
      }
    });
  });

  test("equals the MILP over long days with some statuses forced, and the LP of its own commitment", () => {
    forSeeds(140, (roll) => {
      const periods = roll.int(6, 24);
      const [unit, prices] = [operatorsUnit(roll, periods), randomPrices(roll, periods)];
      const model = withStatus(
        unitModel(unit, periods),
        prices.energy.map(() => (roll.chance(0.07) ? roll.int(0, 1) : -1)),
      );
      if (!model) return;
      const [response, expected] = [bestResponse(model, prices), bySolver(model, prices)];
      if (!expected) return expect(response).toBeUndefined();
      expectTrue(unit, prices, response);
      expect(response.profit).toBeCloseTo(expected.profit, 3);
      expect(responderFor(periods).respond(model, prices, response.profit)).toBeCloseTo(response.profit, 8);
      for (const form of ["headroom", "column"] as const) {
        const fixed = bySolver(model, prices, (program) =>
          addCommittedUnit(program, model, response.schedule.on, () => form),
        );
        expectTrue(unit, prices, fixed);
        expect(fixed.profit).toBeCloseTo(response.profit, 4);
      }
    });
  });

  test("heeds a charge on each period's start, and a limit on each period's reserve", () => {
    forSeeds(60, (roll) => {
      const periods = roll.int(2, 12);
      const model = withReserveCap(unitModel(operatorsUnit(roll, periods), periods), roll.series(periods, 0, 20));
      const [prices, charges] = [randomPrices(roll, periods), roll.series(periods, -400, 400)];
      const expected = bySolver(model, prices, (program) => {
        const columns = addUnit(program, model);
        columns.start.forEach((column, t) => columns.cost.add(column, charges[t]));
        return columns;
      });
      const packed = packModel(model);
      packed.startCharge.set(charges);
      const paid = new PackedPrices(periods).fill(prices, model.periodHours);
      expect(responderFor(periods).respondPacked(packed, paid, -Infinity)).toBeCloseTo(expected.profit, 3);
    });
  });

  test("keeps to a minimum down time begun the day before", () => {
    const unit = thermal({ minDownPeriods: 6, initial: { on: false, periods: 2, outputMw: 0 } });
    const prices = { energy: Array(6).fill(50), reserve: Array(6).fill(0) };
    expect(bestResponse(unitModel(unit, 6), prices).schedule.on).toEqual([0, 0, 0, 0, 1, 1]);
  });

  test("covers renewables and both kinds of bid", () => {
    const prices = { energy: [-5, 40, 10], reserve: [3, 3, 3] };
    const cases = [
      [renewable([10, 20, 30]), [0, 20, 30], 1100],
      [renewable([10, 20, 30], { costPerMwh: [-25, -25, 15] }), [10, 20, 0], 1500],
      [bid([1, 2, 3], 20), [-1, 0, -3], 55],
      [bid([1, 2, 3], 20, { divisible: false }), [-1, -2, -3], 15],
      [bid([1, 2, 3], 15, { divisible: false }), [0, 0, 0], 0],
    ];
    for (const [unit, outputMw, profit] of cases) {
      for (const response of [bestResponse(unitModel(unit, 3), prices), bySolver(unitModel(unit, 3), prices)]) {
        expectTrue(unit, prices, response);
        expect(response.schedule.outputMw).toEqual(outputMw);
        expect(response.profit).toBeCloseTo(profit, 6);
      }
    }
  });
});
