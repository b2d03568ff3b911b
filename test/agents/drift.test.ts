import { describe, expect, it } from "vitest";
import { drift } from "../../agents/drift.js";
import { scheduleCost } from "../../src/market/check.js";
import { choiceFor } from "../../src/settlement/choice.js";
import { payments } from "../../src/payments/table.js";
import { positionOn } from "../../src/simulation/unit-day.js";
import { runDays, scenarioOf } from "../support/runs.js";
import { thermal } from "../support/units.js";
import { playing, scarf, unitOf } from "./cases.js";

const FAMILIES = ["indicator", "hull", "output-hull", "commitment", "all-commitments", "constant-profit"];

async function medTech(payment, options) {
  const settings = { pricing: "convex-hull", payment, ...playing("drift", ["Med Tech 1"], options) };
  return unitOf((await runDays(scarf(10, { medTechs: 1 }), settings))[0], "Med Tech 1");
}

describe("drift", () => {
  it.each(FAMILIES)("under %s, Med Tech truly at 6.5 runs flat out only for a constant profit", async (payment) => {
    const { dispatch, actual, settledProfit } = await medTech(payment, { extraPerMwh: -0.5 });
    const [mw, profit] = payment === "constant-profit" ? [6, 3] : [3, 1.5];
    expect(dispatch.outputMw[0]).toBeCloseTo(3, 6);
    expect(actual.outputMw[0]).toBeCloseTo(mw, 5);
    expect(settledProfit).toBeCloseTo(profit, 4);
  });

  it.each(FAMILIES)("under %s, Med Tech truly at 7.5 shuts down", async (payment) => {
    expect(await medTech(payment, { extraPerMwh: 0.5 })).toMatchObject({ deviated: true, actual: { on: [0] } });
  });

  it.each(FAMILIES)("under %s, an idle High Tech whose start truly costs 29 starts", async (payment) => {
    const scenario = scarf(40, { smokestacks: 2, highTechs: 4, medTechs: 1 }, { pricing: "convex-hull", payment });
    const [truthful] = await runDays(scenario, { strategy: "follow" });
    const idle = truthful.units.find(({ truth, dispatch }) => truth.name.startsWith("High") && !dispatch.on[0]);
    const [day] = await runDays(scenario, playing("drift", [idle.truth.name], { extraStartCost: -1 }));
    expect(idle.settledProfit).toBeCloseTo(3 / 16, 4);
    expect(unitOf(day, idle.truth.name).settledProfit).toBeCloseTo(19 / 16, 4);
  });

  it("follows the indicator with a kinked true cost, but gains 2/7 at the kink under the hull", async () => {
    const [day] = await runDays(scarf(10, { medTechs: 1 }), { pricing: "convex-hull", strategy: "follow" });
    const unit = unitOf(day, "Med Tech 1");
    const costCurve = [
      [2, 14],
      [2.5, 16.5],
      [6, 48],
    ].map(([mw, costPerHour]) => ({ mw, costPerHour }));
    const outcome = (name) => {
      const place = positionOn(day, unit);
      const published = payments.entries.find((entry) => entry.name === name).publish(place, {});
      const choice = choiceFor(place, published, { ...unit.offer, costCurve });
      const [chosen] = drift.decide([choice], { options: {} } as any).schedules;
      return [chosen.outputMw[0], choice.payoff(chosen) - choice.payoff(unit.dispatch)];
    };
    expect(outcome("indicator")).toEqual([expect.closeTo(3, 5), 0]);
    expect(outcome("hull")).toEqual([expect.closeTo(2.5, 5), expect.closeTo(2 / 7, 4)]);
  });

  it("draws a seeded cost that is right on average, and never changes the offer", async () => {
    const scenario = scenarioOf([thermal({ price: 20 })], new Array(80).fill(1), { periods: 1, payment: "none" });
    const factors = async (settings) =>
      (await runDays(scenario, { strategy: "drift", ...settings })).map(({ units: [{ offer, truth, dispatch }] }) => {
        expect(scheduleCost(offer, dispatch)).toBeCloseTo(20, 9);
        return scheduleCost(truth, dispatch) / 20;
      });
    const drawn = await factors({});
    expect(drawn.reduce((a, b) => a + b) / 80).toBeCloseTo(1, 1);
    expect(Math.abs(Math.sqrt(drawn.reduce((a, b) => a + (b - 1) ** 2, 0) / 80) - 0.1)).toBeLessThan(0.02);
    expect(await factors({ days: 3 })).toEqual(drawn.slice(0, 3));
    expect(await factors({ days: 3, seed: 2 })).not.toEqual(drawn.slice(0, 3));
  });
});
