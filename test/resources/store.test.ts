import { beforeAll, describe, expect, test } from "vitest";
import { checkSchedule } from "../../src/market/check.js";
import { hingeAt } from "../../src/resources/curve.js";
import {
  derated,
  endingAs,
  endState,
  levelsMwh,
  misreported,
  offerFault,
  withState,
} from "../../src/resources/kinds.js";
import { addUnit, priceRevenue, readSchedule } from "../../src/resources/program/formulation.js";
import { bestResponse } from "../../src/resources/response/best-response.js";
import { bestResponseNear, nearestSchedule } from "../../src/resources/response/nearest.js";
import { withCharges, withReserveCap } from "../../src/resources/terms.js";
import { unitModel } from "../../src/resources/unit-model.js";
import { loadSolver } from "../../src/solver/highs.js";
import { Linear } from "../../src/solver/linear.js";
import { Program } from "../../src/solver/program.js";
import { solve } from "../../src/solver/solver.js";
import { profitAt } from "../support/enumerate.js";
import { randomStore, store } from "../support/stores.js";
import { forSeeds, schedule } from "../support/units.js";

beforeAll(loadSolver);

const running = (outputMw, reserveMw = undefined) =>
  schedule(
    outputMw,
    outputMw.map(() => 1),
    reserveMw,
  );

function wildPrices(roll, periods) {
  const energy = roll.chance(0.2) ? roll.series(periods, -2, 0).map((p) => 20 * p) : roll.series(periods, -60, 60);
  return { energy, reserve: roll.series(periods, -20, 40).map((p) => Math.max(0, p)) };
}

/** The best profit with each period's mode given (or left open), by an LP written from the store's own fields. */
function profitInModes(unit, prices, charges: (t: number) => boolean | undefined) {
  const program = new Program();
  const hours = unit.periodHours;
  let [level, fullest] = [new Linear(unit.openingMwh), unit.openingMwh];
  prices.energy.forEach((price, t) => {
    const [mostIn, mostOut] = [unit.maxChargeMw, unit.maxDischargeMw].map((mw) =>
      Math.min(mw, unit.availableMw?.[t] ?? mw),
    );
    const inflow = hours * (unit.inflowMw?.[t] ?? 0);
    const charge = program.addColumn(hours * price, 0, charges(t) === false ? 0 : mostIn);
    const discharge = program.addColumn(hours * (unit.dischargeCostPerMwh - price), 0, charges(t) ? 0 : mostOut);
    const reserve = program.addColumn(-hours * prices.reserve[t], 0, unit.holdsReserve ? Infinity : 0);
    level = level.with(Linear.of(program.addColumn(0, 0, inflow)));
    level.add(charge, hours * unit.chargeEfficiency).add(discharge, -hours / unit.dischargeEfficiency);
    program.addRow(0, level, unit.capacityMwh);
    program.atMost(Linear.of(reserve).add(discharge).add(charge, -1), mostOut);
    program.atMost(Linear.of(reserve, hours / unit.dischargeEfficiency).plus(level, -1), 0);
    fullest = Math.min(unit.capacityMwh, fullest + inflow + hours * unit.chargeEfficiency * mostIn);
  });
  program.addRow(Math.min(fullest, unit.endMinimumMwh), level, Infinity);
  return -(solve(program)?.objective ?? Infinity);
}

/** The model's own program, with a binary for each period's mode. */
function byMilp(model, prices) {
  const program = new Program();
  const terms = addUnit(program, model);
  for (const [charge, discharge] of program.exclusive.splice(0)) {
    const mode = program.addColumn(0, 0, 1, true);
    program.atMost(Linear.of(charge).add(mode, -program.upper[charge]), 0);
    program.atMost(Linear.of(discharge).add(mode, program.upper[discharge]), program.upper[discharge]);
  }
  program.addCost(terms.cost.with(priceRevenue(terms, prices, model.periodHours), -1));
  const solution = solve(program, { mip_feasibility_tolerance: 1e-9 });
  return solution && { profit: -solution.objective, schedule: readSchedule(model, terms, solution.values) };
}

describe("a store's best response", () => {
  test("equals enumeration of its modes, with negative prices and reserve", () => {
    let wouldBurn = 0;
    forSeeds(80, (roll) => {
      const periods = roll.int(1, 4);
      const [unit, prices] = [randomStore(roll, periods), wildPrices(roll, periods)];
      const profits = Array.from({ length: 2 ** periods }, (_, modes) =>
        profitInModes(unit, prices, (t) => ((modes >> t) & 1) === 1),
      );
      const response = bestResponse(unitModel(unit, periods), prices);
      expect(checkSchedule(unit, response.schedule)).toEqual([]);
      expect(response.profit).toBeCloseTo(Math.max(...profits), 5);
      expect(profitAt(unit, prices, response.schedule)).toBeCloseTo(response.profit, 6);
      if (profitInModes(unit, prices, () => undefined) > response.profit + 1) wouldBurn++;
    });
    expect(wouldBurn).toBeGreaterThan(10);
  });

  test("equals the MILP over long days, with charges on its output and narrowed limits", () => {
    forSeeds(60, (roll) => {
      const periods = roll.int(5, 16);
      const [unit, prices] = [randomStore(roll, periods), wildPrices(roll, periods)];
      const hinges = roll
        .series(roll.chance(0.5) ? periods : 0, -20, 20)
        .map((low) => ({ low, high: low + roll.int(0, 5), under: roll.int(0, 30), over: roll.int(0, 30) }));
      let model = withCharges(unitModel(unit, periods), hinges);
      if (roll.chance(0.4))
        model = withReserveCap(
          model,
          roll.series(periods, -3, 20).map((mw) => Math.max(0, mw)),
        );
      if (roll.chance(0.3)) {
        const near = bestResponse(model, wildPrices(roll, periods)).schedule.outputMw;
        const [width, shift] = [roll.int(0, 4), roll.chance(0.2) ? 2 : 0];
        const high = model.high.map((mw, t) => Math.min(mw, near[t] + shift + width));
        model = {
          ...model,
          high,
          low: model.low.map((mw, t) => Math.min(high[t], Math.max(mw, near[t] + shift - width))),
        };
      }
      const [response, expected] = [bestResponse(model, prices), byMilp(model, prices)];
      if (!expected) return expect(response).toBeUndefined();
      for (const { schedule, profit } of [response, expected]) {
        const charged = hinges.reduce((total, hinge, t) => total + hingeAt(hinge, schedule.outputMw[t]), 0);
        expect(checkSchedule(unit, schedule)).toEqual([]);
        expect(profitAt(unit, prices, schedule) - charged).toBeCloseTo(profit, 4);
      }
      expect(response.profit).toBeCloseTo(expected.profit, 4);
    });
  });

  test("keeps its dispatch where moving gains nothing, and comes as near as it can to what it cannot run", () => {
    const model = unitModel(store({ chargeEfficiency: 1, dischargeEfficiency: 1 }), 3);
    const flat = { energy: [30, 30, 30], reserve: [0, 0, 0] };
    expect(bestResponseNear(model, flat, running([7, -12, 5])).outputMw).toEqual([7, -12, 5]);
    expect(bestResponse(model, flat).schedule.outputMw).toEqual([0, 0, 0]);
    expect(nearestSchedule(model, running([25, -20, 0])).outputMw).toEqual([20, -20, 0]);
  });
});

describe("a store's level", () => {
  test("rises by 9 MWh in a quarter of an hour at 40 MW, and spills only what would overflow", () => {
    expect(levelsMwh(store({ periodHours: 0.25, maxChargeMw: 40 }), running([-40]))).toEqual([29]);
    const hydro = store({ maxChargeMw: 0, dischargeEfficiency: 1, inflowMw: [15, 15, 0] });
    expect(levelsMwh(hydro, running([0, 5, 20]))).toEqual([35, 40, 20]);
  });

  test("is carried across midnight, and binds the settled periods of a longer horizon", () => {
    const [unit, settled] = [store(), running([-10, 0])];
    expect(withState(unit, endState(unit, settled))).toMatchObject({ openingMwh: 29, endMinimumMwh: 20 });
    expect(endingAs(unit, settled)).toMatchObject({ openingMwh: 20, endMinimumMwh: 29 });
  });

  test.each([
    [store(), running([-20, -20]), "above the capacity"],
    [store({ endMinimumMwh: 0 }), running([19]), "below 0"],
    [store(), running([1]), "below the end minimum 20"],
    [store({ openingMwh: 0, endMinimumMwh: 40 }), running([-19]), "below the end minimum 18"],
    [store(), running([0], [1]), "cannot hold reserve"],
    [store({ holdsReserve: true }), running([0], [19]), "could deliver"],
    [store({ holdsReserve: true, openingMwh: 40 }), running([5], [16]), "above the limit 20"],
    [derated(store(), [5]), running([-6]), "outside -5 to 5"],
  ])("is checked: case %#", (unit, given, message) => {
    expect(checkSchedule(unit, given).map((violation) => violation.message)).toEqual([
      expect.stringContaining(message),
    ]);
  });
});

test("a store may misreport its power and cost, but not what decides its level", () => {
  const [unit, lengths] = [store(), { least: 2, most: 2 }];
  const offer = misreported(unit, { capacityFactor: 0.5, extraPerMwh: 7 }, 2);
  expect(offer).toMatchObject({ maxChargeMw: 20, maxDischargeMw: 10, dischargeCostPerMwh: 7 });
  expect(offerFault(offer, unit, lengths)).toBeUndefined();
  expect(offerFault({ ...unit, chargeEfficiency: 1 }, unit, lengths)).toBe("chargeEfficiency is 1, and must stay 0.9");
  expect(offerFault({ ...unit, dischargeCostPerMwh: -1 }, unit, lengths)).toContain("at least 0");
});
