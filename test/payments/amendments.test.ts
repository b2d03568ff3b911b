import { beforeAll, describe, expect, test } from "vitest";
import { isFeasible } from "../../src/market/check.js";
import { NO_DEVIATION_RULES } from "../../src/market/deviation.js";
import { loadSolver } from "../../src/solver/highs.js";
import { choiceFor } from "../../src/settlement/choice.js";
import { position } from "../../src/payments/position.js";
import { TrueSide } from "../../src/payments/support/true-side.js";
import { commitments } from "../support/enumerate.js";
import { bid, forSeeds, randomPrices, renewable, schedule, thermal } from "../support/units.js";
import { corners, FAMILIES, grid, mix, paid, pick, publish, randomDay } from "./amendments-support.js";

beforeAll(loadSolver);

const RUNS = Number(process.env.UPLIFT_TEST_RUNS ?? 40);

function expectConditions(place, name, schedules) {
  const payment = publish(name, place);
  expect(paid(payment, place.dispatch), name).toBeCloseTo(place.lostOpportunity, 6);
  expect(payment.at(place.dispatch).uplift, name).toBe(payment.repair);
  return [place.preferred, ...schedules].map((x) => {
    const { uplift, amendment } = payment.at(x);
    expect(Math.min(uplift, amendment), name).toBeGreaterThanOrEqual(0);
    expect(place.profitAt(x) + uplift + amendment, name).toBeLessThanOrEqual(place.maxProfit + 1e-4);
    if (place.lostOpportunity === 0) expect(uplift + amendment).toBe(0);
    return uplift + amendment;
  });
}

describe("every family", () => {
  test("meets (2)-(5), and they are ordered pointwise", () => {
    const chains = [
      ["indicator", "hull", "output-hull", "constant-profit"],
      ["indicator", "commitment", "all-commitments", "constant-profit"],
      ["indicator", "capped-band", "constant-profit"],
    ];
    const strictly = new Set();
    forSeeds(RUNS, (roll) => {
      const { place, schedules } = randomDay(roll);
      const values = Object.fromEntries(FAMILIES.map(({ name }) => [name, expectConditions(place, name, schedules)]));
      for (const chain of chains) {
        chain.slice(1).forEach((upper, k) =>
          values[upper].forEach((value, i) => {
            expect(values[chain[k]][i], `${chain[k]} <= ${upper}`).toBeLessThanOrEqual(value + 1e-4);
            if (values[chain[k]][i] < value - 1) strictly.add(`${chain[k]} < ${upper}`);
          }),
        );
      }
    });
    expect(strictly.size).toBe(8);
  });

  test("that takes non-linear revenue meets (2)-(5) with it", () => {
    forSeeds(RUNS, (roll) => {
      const { place, schedules } = randomDay(roll, { nonlinear: true });
      for (const { name } of FAMILIES.filter((family) => !family.needsLinearRevenue))
        expectConditions(place, name, schedules);
    });
  });

  test("pays nothing outside the offer", () => {
    const [revenue, rules] = [{ prices: { energy: [5], reserve: [0] } }, { ...NO_DEVIATION_RULES, bandMw: 5 }];
    const place = position(thermal({ minMw: 10, maxMw: 20 }), { revenue, dispatch: schedule([11]), rules });
    for (const { name } of FAMILIES) expect(paid(publish(name, place), schedule([9]))).toBe(0);
  });
});

/** Small enough for every schedule of whole MW to be tried. */
function smallUnit(roll, periods) {
  const minMw = roll.int(0, 2);
  const on = roll.chance(0.5);
  const maxMw = minMw + (periods === 3 ? 3 : 5);
  return withCosts(
    roll,
    withLimits(roll, thermal({ minMw, maxMw, initial: { on, periods: roll.int(1, 3), outputMw: on ? minMw + 1 : 0 } })),
  );
}

function withCosts(roll, unit) {
  const costCurve = [{ mw: unit.minMw, costPerHour: roll.int(0, 40) + 25 * unit.minMw }];
  for (let slope = roll.int(10, 35); costCurve.at(-1).mw < unit.maxMw; slope += roll.int(0, 20)) {
    const last = costCurve.at(-1);
    const width = Math.min(roll.int(1, 3), unit.maxMw - last.mw);
    costCurve.push({ mw: last.mw + width, costPerHour: last.costPerHour + slope * width });
  }
  const hot = { offPeriods: 1, cost: roll.int(0, 40) };
  return { ...unit, costCurve, startCosts: [hot, { offPeriods: roll.int(2, 4), cost: hot.cost + roll.int(0, 60) }] };
}

function withLimits(roll, unit) {
  const limit = () => roll.int(unit.minMw + 1, unit.maxMw + 2);
  const [rampUpMw, rampDownMw] = roll.chance(0.5) ? [9, 9] : roll.series(2, 1, 4);
  const [minUpPeriods, minDownPeriods] = roll.series(2, 1, 2);
  return {
    ...unit,
    rampUpMw,
    rampDownMw,
    startupLimitMw: limit(),
    shutdownLimitMw: limit(),
    minUpPeriods,
    minDownPeriods,
  };
}

function withFalseLimits(roll, unit, periods) {
  if (roll.chance(0.3)) return { ...unit, availableMw: roll.series(periods, 0, unit.maxMw) };
  if (roll.chance(0.3)) return { ...unit, mustRun: true };
  const range = roll.chance(0.5) && {
    minMw: Math.max(0, unit.minMw + roll.int(-1, 1)),
    maxMw: unit.maxMw + roll.int(-1, 1),
  };
  return withLimits(roll, range ? withCosts(roll, { ...unit, ...range }) : unit);
}

describe.each(FAMILIES.map((family) => [family.name, family] as const))("the best response to %s", (name, family) => {
  test("is no worse than brute force, with false costs and limits, charges and a forecast", () => {
    let deviations = 0;
    forSeeds(name === "output-hull" ? RUNS / 2 : RUNS, (roll) => {
      const periods = roll.int(1, 3);
      const offer = smallUnit(roll, periods);
      const costed = roll.chance(0.8) ? withCosts(roll, offer) : offer;
      const truth = roll.chance(0.4) ? withFalseLimits(roll, costed, periods) : costed;
      const dispatch = pick(roll, grid(offer, periods));
      const charges = roll.chance(0.3) && { overChargePerMwh: roll.int(0, 8), underChargePerMwh: roll.int(0, 8) };
      const revenue = {
        prices: { energy: roll.series(periods, 5, 60), reserve: roll.series(periods, 0, roll.chance(0.3) ? 10 : 0) },
        ...(roll.chance(0.3) && { statusPrices: roll.series(periods, -30, 30), lumpSum: roll.int(-50, 50) }),
        ...(!family.needsLinearRevenue && roll.chance(0.3) && { withinBand: roll.int(1, 40) }),
      };
      const rules = { ...NO_DEVIATION_RULES, bandMw: roll.int(0, 2), ...charges };
      const place = position(offer, { revenue, dispatch, rules });
      const forecast = roll.chance(0.3) ? randomPrices(roll, 2) : undefined;
      const choice = choiceFor(place, publish(name, place), truth);
      const best = choice.best(forecast);
      const whole = grid(truth, periods);
      const tried = [...whole, ...whole.map((x) => mix(x, dispatch, 0.5)).filter((x) => isFeasible(truth, x))];
      expect(best.exact).toBe(true);
      expect(isFeasible(truth, best.schedule)).toBe(true);
      expect(best.payoff).toBeGreaterThanOrEqual(Math.max(...tried.map((x) => choice.payoff(x, forecast))) - 1e-4);
      if (best.schedule !== dispatch) deviations++;
    });
    expect(deviations).toBeGreaterThan(2);
  });

  test("is no worse than brute force for a renewable or a bid that is not what it offered", () => {
    forSeeds(Math.ceil(RUNS / 5), (roll) => {
      const make = pick(roll, [
        renewable,
        (mw) => bid(mw, roll.int(10, 50)),
        (mw) => bid(mw, roll.int(10, 50), { divisible: false }),
      ]);
      const quantities = roll.series(2, 1, 4);
      const [offer, truth] = [make(quantities), make(roll.chance(0.5) ? quantities : roll.series(2, 1, 4))];
      const levels = [-4, -3, -2, -1, 0, 1, 2, 3, 4];
      const all = levels.flatMap((a) => levels.flatMap((b) => [0, 1].map((u) => schedule([a, b], [u, u]))));
      const dispatch = pick(
        roll,
        all.filter((x) => isFeasible(offer, x)),
      );
      const rules = { ...NO_DEVIATION_RULES, bandMw: 1, underChargePerMwh: roll.int(0, 5) };
      const place = position(offer, { revenue: { prices: randomPrices(roll, 2) }, dispatch, rules });
      const choice = choiceFor(place, publish(name, place), truth);
      const most = Math.max(...all.filter((x) => isFeasible(truth, x)).map((x) => choice.payoff(x)));
      expect(choice.best().exact).toBe(true);
      expect(choice.best().payoff).toBeGreaterThanOrEqual(most - 1e-4);
    });
  });

  test("runs when the truth forbids the dispatched commitment", () => {
    const offer = thermal({ minMw: 2, maxMw: 6, price: 7 });
    const place = position(offer, {
      revenue: { prices: { energy: [8], reserve: [0] } },
      dispatch: schedule([0]),
      rules: NO_DEVIATION_RULES,
    });
    const best = choiceFor(place, publish(name, place), { ...offer, mustRun: true }).best();
    expect(best).toMatchObject({ exact: true, payoff: expect.closeTo(6, 6), schedule: { on: [1] } });
  });
});

test("the longest path under all-commitments finds the best of every commitment, over several runs", () => {
  let restarts = 0;
  forSeeds(RUNS, (roll) => {
    const offer = smallUnit(roll, 5);
    const truth = withCosts(roll, offer);
    const dispatch = pick(roll, corners(roll, offer, 5, 1));
    const place = position(offer, { revenue: { prices: randomPrices(roll, 5) }, dispatch, rules: NO_DEVIATION_RULES });
    const forecast = roll.chance(0.5) ? randomPrices(roll, 3) : undefined;
    const choice = choiceFor(place, publish("all-commitments", place), truth);
    const side = new TrueSide(place, truth, false, forecast);
    const each = commitments(5).flatMap((on) => side.bestWithCommitment(on) ?? []);
    const { payoff, schedule: best } = choice.best(forecast);
    expect(payoff).toBeGreaterThanOrEqual(Math.max(...each.map((x) => choice.payoff(x, forecast))) - 1e-4);
    if (/10+1/.test(best.on.join(""))) restarts++;
  });
  expect(restarts).toBeGreaterThan(1);
});

describe("the worked figures", () => {
  const medTech = thermal({ minMw: 2, maxMw: 6, price: 7 });
  const at = (unit, energy, dispatch, rules = {}) =>
    position(unit, {
      revenue: { prices: { energy, reserve: energy.map(() => 0) } },
      dispatch,
      rules: { ...NO_DEVIATION_RULES, ...rules },
    });
  const scarf = (rules = {}) => at(medTech, [44 / 7], schedule([3]), rules);
  const respond = (name, truth, place = scarf()) => choiceFor(place, publish(name, place), truth).best();

  test.each([
    ["indicator", [0, -10 / 7, -25 / 14, 0, -30 / 7]],
    ["hull", [0, -10 / 7, -5 / 7, 0, -30 / 7]],
    ["output-hull", [0, 0, 0, 0, -30 / 7]],
    ["commitment", [0, 0, -5 / 14, 0, -20 / 7]],
    ["all-commitments", [0, 0, -5 / 14, 0, -20 / 7]],
    ["constant-profit", [0, 0, 0, 0, 0]],
    ["linear", [0, 0, 0, 0, 0]],
  ])("Med Tech's amended profit under %s", (name, profits) => {
    const place = scarf();
    [0, 2, 2.5, 3, 6].forEach((mw, k) =>
      expect(place.profitAt(schedule([mw])) + paid(publish(name, place), schedule([mw]))).toBeCloseTo(profits[k], 6),
    );
  });

  test("a band pays 5/14 at its edge, and capping it makes that a tie", () => {
    const place = scarf({ bandMw: 0.5 });
    expect(respond("lost-opportunity", medTech, place).payoff).toBeCloseTo(5 / 14, 5);
    expect(respond("capped-band", { ...medTech }, place).payoff).toBeCloseTo(0, 5);
    expect(paid(publish("capped-band", place), schedule([2.5]))).toBeCloseTo(25 / 14, 9);
  });

  test("a true cost other than the offer", () => {
    const truly = (price) => thermal({ minMw: 2, maxMw: 6, price });
    for (const { name } of FAMILIES) {
      const flat = ["constant-profit", "linear"].includes(name);
      expect(respond(name, truly(6.5)).payoff, name).toBeCloseTo(flat ? 3 : 1.5, 5);
      expect(respond(name, truly(7.5)).schedule.on, name).toEqual([0]);
    }
    const costCurve = [
      [2, 14],
      [2.5, 16.5],
      [6, 48],
    ].map(([mw, costPerHour]) => ({ mw, costPerHour }));
    expect(respond("indicator", { ...medTech, costCurve }).schedule.outputMw).toEqual([3]);
    const underHull = respond("hull", { ...medTech, costCurve });
    expect(underHull.schedule.outputMw[0]).toBeCloseTo(2.5, 6);
    expect(underHull.payoff).toBeCloseTo(2 / 7, 6);
    const highTech = (startCost) => thermal({ maxMw: 7, price: 2, startCost });
    for (const { name } of FAMILIES)
      expect(respond(name, highTech(29), at(highTech(30), [101 / 16], schedule([0]))).payoff).toBeCloseTo(19 / 16, 5);
  });

  test("plant A is paid 3,000 for staying off by two families, and linear leaves it no uplift", () => {
    const costCurve = [
      [0, 0],
      [100, 6500],
      [200, 17500],
    ].map(([mw, costPerHour]) => ({ mw, costPerHour }));
    const place = at(thermal({ maxMw: 200, costCurve }), [95], schedule([150]));
    const off = (name) => paid(publish(name, place), schedule([0]));
    expect(["constant-profit", "all-commitments"].map(off)).toEqual([3000, 3000]);
    for (const name of ["indicator", "commitment", "hull", "output-hull"]) expect(off(name)).toBeCloseTo(0, 6);
    expect(publish("linear", place).repair).toBe(0);
  });

  test("the worst period sets the hull's payment", () => {
    const place = at(thermal({ minMw: 10, maxMw: 20, price: 30 }), [10, 10], schedule([15, 19.9]));
    expect(place.lostOpportunity).toBeCloseTo(698, 9);
    expect(paid(publish("hull", place), schedule([15, 20]))).toBeCloseTo(0, 6);
  });

  test("no linear multiplier removes any uplift of the smallest failing unit", () => {
    const unit = thermal({ minMw: 10, maxMw: 20, price: 10, noLoad: 10, rampUpMw: 5, startupLimitMw: 10 });
    expect(publish("linear", at(unit, [10, 12], schedule([10, 10]))).repair).toBeCloseTo(10, 6);
  });

  test("two families refund a start that only serves tomorrow", () => {
    const unit = thermal({ minMw: 10, maxMw: 20, price: 30, startCost: 100 });
    const place = at(unit, [40, 10], schedule([0, 0]));
    const best = (name) => choiceFor(place, publish(name, place), unit).best({ energy: [50, 50], reserve: [0, 0] });
    for (const name of ["constant-profit", "all-commitments"]) expect(best(name).payoff).toBeCloseTo(900, 4);
    for (const name of ["indicator", "commitment", "hull", "output-hull"])
      expect(best(name).payoff).toBeCloseTo(800, 4);
  });
});
