import { beforeAll, describe, expect, it } from "vitest";
import { lookAhead } from "../../agents/look-ahead.js";
import { NO_DEVIATION_RULES } from "../../src/market/deviation.js";
import { choiceFor } from "../../src/settlement/choice.js";
import { UNPAID } from "../../src/payments/payment.js";
import { position } from "../../src/payments/position.js";
import { payments } from "../../src/payments/table.js";
import { loadSolver } from "../../src/solver/highs.js";
import { runDays, scenarioOf } from "../support/runs.js";
import { schedule, thermal } from "../support/units.js";
import { playing, unitOf } from "./cases.js";

const FAMILIES = ["indicator", "hull", "output-hull", "commitment", "all-commitments", "constant-profit"];

beforeAll(() => loadSolver());

describe("look-ahead", () => {
  const units = [
    thermal({ name: "Base", maxMw: 80, price: 10 }),
    thermal({ name: "Peaker", minMw: 10, maxMw: 20, price: 30, minUpPeriods: 3 }),
  ];
  const lateStart = scenarioOf(units, [50, 95, 50, 50], { periods: 2 });

  it.each(FAMILIES)("under %s, refuses the late start for which nobody repays a rational peaker", async (payment) => {
    const profit = async (strategy, options = {}) =>
      (await runDays(lateStart, { payment, ...playing(strategy, ["Peaker"], options) })).at(-1).carry.ownerProfits
        .Peaker;
    expect(await profit("rational")).toBeCloseTo(-400, 4);
    expect(await profit("look-ahead", { prices: [10, 30, 10, 10] })).toBeCloseTo(0, 4);
  });

  it("expects today's prices again, unless it is given a forecast", async () => {
    const starts = async (options) =>
      unitOf((await runDays(lateStart, playing("look-ahead", ["Peaker"], options)))[0], "Peaker").actual.on[1];
    expect(await starts({})).toBe(0);
    expect(await starts({ prices: [10, 30, 35, 35] })).toBe(1);
    expect(await starts({ prices: [10, 30, 10, 90], periods: 1 })).toBe(0);
  });

  it("holds reserve in the last period before stopping at midnight, as only output is carried", () => {
    const initial = { on: true, periods: 1, outputMw: 10 };
    const unit = thermal({ minMw: 10, maxMw: 50, price: 30, shutdownLimitMw: 10, initial });
    const revenue = { prices: { energy: [40], reserve: [5] } };
    const place = position(unit, { revenue, dispatch: schedule([50]), rules: NO_DEVIATION_RULES });
    // 10 MW earns 100 and 40 MW of reserve 200. Full output earns 500, and then loses 300 before it can stop.
    expect(choiceFor(place, UNPAID, unit).best({ energy: [0], reserve: [0] })).toEqual({
      schedule: schedule([10], [1], [40]),
      payoff: 300,
      exact: true,
    });
  });

  it.each(FAMILIES)("under %s, starts early only if the start is refunded", (name) => {
    const unit = thermal({ minMw: 10, maxMw: 20, price: 30, startCost: 100 });
    const revenue = { prices: { energy: [40, 10], reserve: [0, 0] } };
    const place = position(unit, { revenue, dispatch: schedule([0, 0]), rules: NO_DEVIATION_RULES });
    const payment = payments.entries.find((entry) => entry.name === name);
    const choice = choiceFor(place, payment.publish(place, payment.options?.safeParse({}).data), unit);
    const [chosen] = lookAhead.decide([choice], {
      day: 1,
      periods: 2,
      options: { prices: [40, 10, 50, 50] },
    } as any).schedules;
    const refunded = ["constant-profit", "all-commitments"].includes(name);
    expect(chosen.on[1]).toBe(refunded ? 1 : 0);
    expect(choice.payoff(chosen, { energy: [50, 50], reserve: [0, 0] })).toBeCloseTo(refunded ? 900 : 800, 4);
  });
});
