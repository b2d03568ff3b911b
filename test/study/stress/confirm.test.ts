import { describe, expect, it } from "vitest";
import { clearMarket } from "../../../src/clearing/clear.js";
import { atGap } from "../../../src/study/repeats.js";
import { sharedClearing } from "../../../src/study/shared-clearing.js";
import { verdict } from "../../../src/study/stress/confirm.js";
import { scenarioOf } from "../../support/runs.js";
import { thermal } from "../../support/units.js";
import { stress } from "./in-thread.js";

const runs = (gain, proven = false): any => ({
  truthful: { profit: 100, sidePayments: 0, proven, dispatchHash: "true", systemCost: 1000 },
  attacked: { profit: 100 + gain, sidePayments: gain / 4, proven, dispatchHash: null },
});
const judge = (searched, again, proven = false) =>
  verdict(
    "markup",
    runs(searched),
    again.map((gain) => runs(gain, proven)),
  );

describe("a gain at a nonzero gap", () => {
  it.each([
    [84_056, [84_014], "confirmed"],
    [12_453_210, [12_453_210], "confirmed"],
    [800, [400, 500], "confirmed"],
    [800, [399], "unresolved"],
    [800, [1700], "unresolved"],
    [800, [800, 790, -1], "unresolved"],
    [800, [], "unresolved"],
  ])("of %d, and then %j, is %s", (searched, again, status) => {
    expect(judge(searched, again).status).toBe(status);
  });

  it("is given at the tighter gap, with its range", () => {
    expect(judge(800, [700, 900])).toMatchObject({
      gain: { value: 700, low: 700, high: 900 },
      paymentGain: { value: 175, low: 175, high: 225 },
    });
  });

  it("is settled either way by proven optima, unless they tie and disagree", () => {
    expect([[1], [0], [1, 0]].map((again) => judge(800, again, true).status)).toEqual([
      "exact",
      undefined,
      "unresolved",
    ]);
  });

  it("is sought again with a tighter target too", () => {
    expect(atGap({ gap: 0.004, targetGap: 0.0004 } as any, 0.001)).toEqual({ gap: 0.001, targetGap: 0.0001 });
  });
});

describe("a market in which the gap alone makes a gain", () => {
  // On its usual dispatch and at a wide gap, this operator leaves out the small unit if it sees any misreport. That costs
  // 1 of 1,101, and lifts the price from 11 to 12. Its bounds are honest.
  const units = [
    thermal({ name: "Big", price: 10 }),
    thermal({ name: "Small", maxMw: 5, price: 11 }),
    thermal({ name: "Dear", price: 12 }),
  ];
  const scenario = scenarioOf(units, [101]);
  const sloppy = (downTo) => ({
    ...sharedClearing(),
    clear(market, options) {
      const exactly = { scarcityPrices: options.scarcityPrices, gap: 0 };
      const best = clearMarket(market, exactly);
      if (options.gap <= downTo || options.variant || !market.units[0].mustRun) return best;
      const without = market.units.with(1, { ...market.units[1], availableMw: [0] });
      const worse = clearMarket({ ...market, units: without }, exactly);
      return { ...worse, lowerBound: best.cost, gap: 1 - best.cost / worse.cost };
    },
  });
  const spec = { attacks: ["self-commit"], owners: ["Big"] };

  it.each([
    [{ confirm: 0 }, 0, ["unresolved"]],
    [{ confirmGap: 0.0005 }, 0.0005, []],
    [{}, 0, []],
    [{ confirmGap: 0.0025, dispatches: 2 }, 0, ["unresolved"]],
  ])("never has it confirmed, with %j", async (options, downTo, statuses) => {
    const { findings, cells } = await stress(scenario, { ...spec, ...options }, { clearing: sloppy(downTo) });
    expect(findings.map(({ status }) => status)).toEqual(statuses);
    expect(cells[0]).toMatchObject({ gain: 0, unresolvedGain: expect.closeTo(100 * statuses.length, 4) });
  });
});
