import { describe, expect, it } from "vitest";
import { bestArm, chooseArm, rewarded } from "../../agents/bandit.js";
import { randomStream } from "../../src/base/random.js";
import { loadDayInputs } from "../../src/simulation/day-inputs.js";
import { lessonsOf } from "../../src/simulation/lessons.js";
import { runDays, scenarioOf } from "../support/runs.js";
import { thermal } from "../support/units.js";
import { baseAndPeaker, playing, unitOf } from "./cases.js";

const share = (items, holds) => items.filter(holds).length / items.length;

describe("the bandit", () => {
  const lateShareOfBest = (exploration) => {
    const runs = Array.from({ length: 40 }, (_, seed) => {
      const random = randomStream(seed);
      let bandit;
      const arms = Array.from({ length: 1000 }, () => {
        bandit = chooseArm(bandit, 4, exploration, random);
        bandit = rewarded(bandit, [0, 0.5, 1, 0.2][bandit.arm] + random.normal());
        return bandit.arm;
      });
      return share(arms.slice(-200), (arm) => arm === 2);
    });
    return runs.reduce((a, b) => a + b) / runs.length;
  };

  it("converges on the best of noisy arms, which it does not without exploring", () => {
    expect(lateShareOfBest(8)).toBeGreaterThan(0.93);
    expect(lateShareOfBest(0)).toBeLessThan(0.8);
  });

  it("gives ties to the first arm, which is the truth", () => {
    expect(bestArm({ plays: [1, 1, 1], meanProfit: [5, 5 + 1e-9, 4] })).toBe(0);
  });

  it("never prefers an arm that it has not played", () => {
    expect(bestArm({ plays: [0, 1, 0], meanProfit: [0, -5, 0] })).toBe(1);
  });
});

describe("learner", () => {
  const lastDays = async (scenario, name, settings, options) =>
    (await runDays(scenario, { ...settings, ...playing("learner", [name], options) }))
      .slice(-20)
      .map((day) => unitOf(day, name));

  it("learns the highest mark-up that still undercuts its rival", async () => {
    const units = [thermal({ name: "Cheap", price: 10 }), thermal({ name: "Rival", price: 16 })];
    const scenario = scenarioOf(units, new Array(60).fill(50), { periods: 1, demandNoise: 0.05 });
    const offers = [1.2, 1.5, 2].map((energyFactor) => ({ energyFactor }));
    const days = await lastDays(scenario, "Cheap", { overChargePerMwh: 50 }, { offers });
    expect(share(days, ({ offer }) => offer.costCurve[1].costPerHour === 1500)).toBeGreaterThanOrEqual(0.8);
  });

  it("learns to refuse a loss that is not made whole, and to follow when it is", async () => {
    const units = [
      thermal({ name: "Base", maxMw: 80, price: 10 }),
      thermal({ name: "Block", minMw: 30, maxMw: 30, price: 30 }),
    ];
    const scenario = scenarioOf(units, new Array(40).fill(90), { periods: 1 });
    const refusals = async (payment) =>
      share(await lastDays(scenario, "Block", { payment }, { offers: [] }), (day) => day.deviated);
    expect(await refusals("none")).toBeGreaterThanOrEqual(0.9);
    expect(await refusals("make-whole")).toBe(0);
  });

  it("tries every offer once, in an order of its own", async () => {
    const units = Array.from({ length: 8 }, (_, k) => thermal({ name: `G${k}`, price: 10 + k }));
    const days = await runDays(scenarioOf(units, new Array(10).fill(50), { periods: 1 }), { strategy: "learner" });
    const orders = units.map((_, k) => days.map(({ carry }) => carry.memory[k][0][0].arm));
    for (const order of orders) expect(new Set(order).size).toBe(10);
    expect(new Set(orders.map(String)).size).toBe(8);
  });

  it.each(["learner", "portfolio"])("says what %s has learnt, and whether it has settled", async (strategy) => {
    const units = [thermal({ name: "Cheap", price: 10 }), thermal({ name: "Rival", price: 16 })];
    const settings = playing(strategy, ["Cheap"], { offers: [{ energyFactor: 1.5 }] });
    const scenario = scenarioOf(units, new Array(12).fill(50), { periods: 1, overChargePerMwh: 50, ...settings });
    const [days, inputs] = [await runDays(scenario), await loadDayInputs(scenario)];
    expect(lessonsOf(inputs, days[0].carry)).toMatchObject([
      { owner: "Cheap", best: expect.stringContaining("nothing yet"), settled: false },
    ]);
    expect(lessonsOf(inputs, days[11].carry)).toMatchObject([
      { best: expect.stringContaining("energy cost at 150%"), truthful: false, meanProfit: 250, settled: true },
    ]);
  });

  it("goes on from a stored day as if it had never stopped", async () => {
    const settings = { strategy: "learner", strategyOptions: { offers: [{ energyFactor: 1.5 }] } };
    const whole = await runDays(baseAndPeaker(7), settings);
    const rest = await runDays(baseAndPeaker(7), settings, { after: JSON.parse(JSON.stringify(whole[2].carry)) });
    expect(JSON.stringify(rest.at(-1).carry)).toBe(JSON.stringify(whole.at(-1).carry));
  });
});

describe("portfolio", () => {
  it("has its peaker overstate its minimum time for the other unit's sake, which learners do not", async () => {
    const scenario = baseAndPeaker(40, { owner: "Both" }, [95, 50, 50, 50]);
    const strategyOptions = { offers: [{ extraMinUpPeriods: 2 }] };
    const claims = async (strategy) => {
      const days = await runDays(scenario, {
        pricing: "convex-hull",
        payment: "lost-opportunity",
        overChargePerMwh: 100,
        underChargePerMwh: 100,
        strategy,
        strategyOptions,
      });
      const gains = days.map((day) => day.units[0].settledProfit + day.units[1].settledProfit - 1600);
      return share(gains.slice(-20), (gain) => Math.abs(gain - 1600) < 0.01);
    };
    expect(await claims("portfolio")).toBeGreaterThanOrEqual(0.85);
    expect(await claims("learner")).toBeLessThanOrEqual(0.15);
  });
});
