import { beforeAll, describe, expect, it } from "vitest";
import { isFeasible, scheduleCost } from "../../src/market/check.js";
import { NO_DEVIATION_RULES } from "../../src/market/deviation.js";
import { bestResponse } from "../../src/resources/response/best-response.js";
import { unitModel } from "../../src/resources/unit-model.js";
import { settleUnit } from "../../src/settlement/account.js";
import { choiceFor } from "../../src/settlement/choice.js";
import { position } from "../../src/payments/position.js";
import { payments } from "../../src/payments/table.js";
import { loadSolver } from "../../src/solver/highs.js";
import { misreported } from "../../src/resources/kinds.js";
import { runDays, scenarioOf } from "../support/runs.js";
import { forSeeds, schedule, thermal } from "../support/units.js";

beforeAll(() => loadSolver());

function published(name, offer, energy, dispatch, rules, reserve = energy.map(() => 0)) {
  const place = position(offer, {
    revenue: { prices: { energy, reserve } },
    dispatch,
    rules: { ...NO_DEVIATION_RULES, ...rules },
  });
  const payment = payments.entries.find((entry) => entry.name === name);
  return [place, payment.publish(place, payment.options?.safeParse({}).data)] as const;
}

describe("deviation rules, in worked cases", () => {
  // Dispatched for 40 and 60 MW at a loss of 10 a MWh, so the make-whole payment is 1,000 for hourly periods.
  const account = (outputMw, rules, fields = {}) =>
    settleUnit(
      ...published("make-whole", thermal({ price: 30, ...fields }), [20, 20], schedule([40, 60]), rules),
      schedule(outputMw),
    );

  it.each([
    [{}, [40, 60], 1000],
    [{}, [40, 59.99], 0],
    [{ bandMw: 5 }, [35, 65], 1000],
    [{ bandMw: 5 }, [35, 65.01], 0],
    [{ bandShare: 0.1 }, [36, 66], 1000],
    [{ bandShare: 0.1 }, [35, 60], 0],
    [{ bandMw: 5, bandShare: 0.1 }, [35, 66], 1000],
    [{ bandMw: 50 }, [0, 60], 0],
    [{ bandMw: 5, eligibility: "sliding" }, [25, 80], 750],
    [{ eligibility: "sliding" }, [100, 0], 0],
  ])("under %j, producing %j keeps %d", (rules, outputMw, uplift) => {
    expect(account(outputMw, rules).uplift).toBeCloseTo(uplift, 9);
  });

  it("charges each side at its own rate, beyond the band only, and by the MWh", () => {
    const rules = { bandMw: 5, overChargePerMwh: 2, underChargePerMwh: 7 };
    expect(account([45, 55], rules).charge).toBe(0);
    expect(account([25, 80], rules).charge).toBe(-(10 * 7 + 15 * 2));
    expect(account([25, 80], rules, { periodHours: 0.25 }).charge).toBe(-25);
  });

  it("lets the band's edge win once there is a charge", () => {
    const unit = thermal({ price: 30 });
    const best = (rules) => choiceFor(...published("none", unit, [20], schedule([40]), rules), unit).best();
    expect(best({ bandMw: 5, underChargePerMwh: 9 }).schedule.outputMw[0]).toBeCloseTo(0, 6);
    expect(best({ bandMw: 5, underChargePerMwh: 11 })).toMatchObject({ payoff: expect.closeTo(-350, 4), exact: true });
  });
});

describe("best responses under deviation rules", () => {
  /** Every figure is whole, so for lump sums a best response lies on the grid of whole MW. */
  function wholeUnit(roll) {
    const minMw = roll.int(0, 3);
    const [middle, maxMw, slope, on] = [
      minMw + roll.int(1, 2),
      minMw + roll.int(3, 4),
      roll.int(10, 30),
      roll.chance(0.5),
    ];
    const first = roll.int(0, 40) + slope * minMw;
    const second = first + slope * (middle - minMw);
    const costs = [first, second, second + (slope + roll.int(0, 15)) * (maxMw - middle)];
    return thermal({
      minMw,
      maxMw,
      costCurve: [minMw, middle, maxMw].map((mw, k) => ({ mw, costPerHour: costs[k] })),
      startCost: roll.int(0, 60),
      rampUpMw: roll.int(1, 5),
      rampDownMw: roll.int(1, 5),
      shutdownLimitMw: roll.int(minMw, maxMw),
      minUpPeriods: roll.int(1, 3),
      minDownPeriods: roll.int(1, 2),
      periodHours: roll.chance(0.3) ? 0.5 : 1,
      initial: { on, periods: roll.int(1, 2), outputMw: on ? roll.int(minMw, maxMw) : 0 },
    });
  }

  function grid(unit, periods, withReserve) {
    const levels = [[0, 0, 0]];
    for (let mw = unit.minMw; mw <= unit.maxMw; mw++)
      for (let held = 0; held <= (withReserve ? unit.maxMw - mw : 0); held++) levels.push([1, mw, held]);
    let all = [[]];
    for (let t = 0; t < periods; t++) all = all.flatMap((steps) => levels.map((level) => [...steps, level]));
    const column = (steps, k) => steps.map((level) => level[k]);
    return all
      .map((steps) => schedule(column(steps, 1), column(steps, 0), column(steps, 2)))
      .filter((x) => isFeasible(unit, x));
  }

  /** The payoff of a lump sum, written from the definition of the rules. */
  function payoffByDefinition({ dispatch, rules, revenue: { prices } }, amount, truth, x) {
    const apart = x.outputMw.map((mw, t) => mw - dispatch.outputMw[t]);
    const [over, under] = [1, -1].map((side) => apart.reduce((mw, d) => mw + Math.max(0, side * d - rules.bandMw), 0));
    const dispatched = dispatch.outputMw.reduce((a, b) => a + b);
    const steady = x.on.every(
      (on, t) => on === dispatch.on[t] && Math.abs(x.reserveMw[t] - dispatch.reserveMw[t]) <= rules.bandMw,
    );
    const slides = rules.eligibility === "sliding" && dispatched > 0;
    const kept = slides ? Math.max(0, 1 - (over + under) / dispatched) : Number(steady && over + under === 0);
    const sales = x.outputMw.reduce(
      (money, mw, t) => money + mw * prices.energy[t] + x.reserveMw[t] * prices.reserve[t],
      0,
    );
    const charges = over * rules.overChargePerMwh + under * rules.underChargePerMwh;
    return truth.periodHours * (sales - charges) + kept * amount - scheduleCost(truth, x);
  }

  function randomCase(roll, name) {
    const withReserve = roll.chance(0.4);
    const periods = withReserve ? 2 : 3;
    const truth = wholeUnit(roll);
    const lie = { extraPerMwh: roll.int(-8, 8), extraStartCost: roll.int(-30, 30), extraMinUpPeriods: roll.int(-2, 1) };
    const offer = roll.chance(0.5) ? truth : { ...misreported(truth, lie, periods), rampUpMw: roll.int(1, 5) };
    const offered = grid(offer, periods, withReserve);
    const rules = {
      bandMw: roll.int(0, 2),
      eligibility: roll.chance(0.5) ? "sliding" : "all-or-nothing",
      overChargePerMwh: Math.max(0, roll.int(-10, 20)),
      underChargePerMwh: Math.max(0, roll.int(-10, 20)),
    };
    const reserve = roll.series(periods, 0, withReserve ? 10 : 0);
    const [place, payment] = published(
      name,
      offer,
      roll.series(periods, 0, 50),
      offered[roll.int(0, offered.length - 1)],
      rules,
      reserve,
    );
    return { place, truth, choice: choiceFor(place, payment, truth), all: grid(truth, periods, withReserve) };
  }

  it.each(["none", "make-whole", "lost-opportunity"])("equal brute force under %s", (name) => {
    let neitherShortcut = 0;
    forSeeds(200, (roll) => {
      const { place, truth, choice, all } = randomCase(roll, name);
      const amount = { none: 0, "make-whole": place.makeWhole, "lost-opportunity": place.lostOpportunity }[name];
      const value = (x) => payoffByDefinition(place, amount, truth, x);
      const most = Math.max(...all.map(value));
      const best = choice.best();
      expect(isFeasible(truth, best.schedule)).toBe(true);
      expect(best).toMatchObject({ exact: true, payoff: expect.closeTo(most, 3) });
      const unruled = bestResponse(unitModel(truth, place.dispatch.on.length), place.revenue.prices).schedule;
      neitherShortcut += Number(most > Math.max(value(place.dispatch), value(unruled)) + 0.01);
    });
    expect(neitherShortcut).toBeGreaterThan(20);
  });

  const amendments = payments.entries.filter(({ amendment }) => amendment).map(({ name }) => name);

  it.each(amendments)("are beaten by no schedule of the grid where they claim to be exact, under %s", (name) =>
    forSeeds(name === "output-hull" ? 5 : 20, (roll) => {
      const { truth, choice, all } = randomCase(roll, name);
      const best = choice.best();
      expect(isFeasible(truth, best.schedule)).toBe(true);
      expect(choice.payoff(best.schedule)).toBeCloseTo(best.payoff, 5);
      if (best.exact) expect(Math.max(...all.map((x) => choice.payoff(x)))).toBeLessThan(best.payoff + 1e-3);
    }),
  );

  it.each(payments.entries.map(({ name }) => name))("are beaten by none with a forecast either, under %s", (name) =>
    forSeeds(name === "output-hull" ? 50 : 300, (roll) => {
      const { choice, all } = randomCase(roll, name);
      const forecast = { energy: roll.series(2, -20, 40), reserve: roll.series(2, 0, 3) };
      const best = choice.best(forecast);
      expect(best.exact).toBe(true);
      expect(Math.max(...all.map((x) => choice.payoff(x, forecast)))).toBeLessThan(best.payoff + 1e-3);
    }),
  );
});

describe("which units balancing may start", () => {
  // The block refuses its unpaid loss, which leaves 20 MW that the base unit cannot cover.
  const units = [
    thermal({ name: "Base", maxMw: 80, price: 10 }),
    thermal({ name: "Block", minMw: 30, maxMw: 30, price: 20 }),
    thermal({ name: "Slow", minMw: 5, maxMw: 50, price: 40, minUpPeriods: 2 }),
    thermal({ name: "Quick", minMw: 5, maxMw: 15, price: 60 }),
  ];

  it.each([
    ["any", [80, 0, 20, 0], 0],
    ["quick", [80, 0, 0, 15], 5],
    ["none", [80, 0, 0, 0], 20],
  ])("%s", async (balancingStarts, outputs, unserved) => {
    const [day] = await runDays(scenarioOf(units, [100]), { payment: "none", balancingStarts, underChargePerMwh: 1 });
    expect(day.units.map(({ actual }) => actual.outputMw[0])).toEqual(outputs.map((mw) => expect.closeTo(mw, 6)));
    expect(day.totals.unservedMwh).toBeCloseTo(unserved, 6);
    expect(day.units.map(({ settledProfit }) => settledProfit)).toEqual(
      [0, -30, 0, 0].map((sum) => expect.closeTo(sum, 4)),
    );
  });
});
