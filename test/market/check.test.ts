import { describe, expect, test } from "vitest";
import { bid, market, renewable, schedule, thermal } from "../support/units.js";
import { checkDispatch } from "../../src/market/check-dispatch.js";
import { checkSchedule, scheduleCost } from "../../src/market/check.js";
import { endState } from "../../src/resources/kinds.js";

const running = (outputMw, periods = 9) => ({ initial: { on: true, periods, outputMw } });

describe("the checker", () => {
  test.each([
    [/below the minimum/, { minMw: 10 }, [5], [10]],
    [/above the capacity/, { availableMw: [40] }, [41], [40]],
    [/ramp-up/, { minMw: 10, rampUpMw: 5 }, [16], [15]],
    [/ramp-down/, { rampDownMw: 5, ...running(50) }, [44], [45]],
    [/in stopping/, { minMw: 10, rampDownMw: 5 }, [16, 0], [15, 0]],
    [/start-up limit/, { startupLimitMw: 20 }, [21], [20]],
    [/shut-down limit/, { shutdownLimitMw: 20 }, [21, 0], [20, 0]],
    [/stops after 2 of 3/, { minUpPeriods: 3, ...running(9, 1) }, [9, 0, 0], [9, 9, 0]],
    [/starts after 1 of 2/, { minDownPeriods: 2 }, [9, 0, 9, 9], [9, 0, 0, 9]],
    [/must run/, { mustRun: true }, [0], [1]],
    [
      /outage/,
      { minMw: 50, minUpPeriods: 9, rampDownMw: 1, mustRun: true, availableMw: [0], ...running(90, 1) },
      [50],
      [0],
    ],
  ])("rejects %s, and accepts the schedule next to it", (message, fields, bad, good) => {
    expect(checkSchedule(thermal(fields), schedule(bad))[0].message).toMatch(message);
    expect(checkSchedule(thermal(fields), schedule(good))).toEqual([]);
  });

  test("counts reserve against capacity and the ramp-up limit, and rejects what is not a number", () => {
    expect(checkSchedule(thermal(running(90)), schedule([90], [1], [11]))).toHaveLength(1);
    expect(checkSchedule(thermal({ rampUpMw: 5, ...running(50) }), schedule([50], [1], [6]))).toHaveLength(1);
    expect(checkSchedule(thermal(), schedule([NaN], [1]))).not.toEqual([]);
  });

  test("holds renewables and bids to their limits, and the market to its balance", () => {
    expect(checkSchedule(renewable([10]), schedule([11]))).toHaveLength(1);
    expect(checkSchedule(bid([10], 5, { divisible: false }), schedule([-4], [1]))).toHaveLength(1);
    const none = { unservedMw: [0], spilledMw: [0], shortReserveMw: [0] };
    expect(checkDispatch(market([thermal()], [50], [5]), [schedule([49])], none)).toHaveLength(2);
  });

  test("costs a start by the periods off, across midnight too", () => {
    const startCosts = [
      { offPeriods: 1, cost: 10 },
      { offPeriods: 4, cost: 100 },
    ];
    const unit = thermal({ price: 0, startCosts, initial: { on: false, periods: 3, outputMw: 0 } });
    expect(
      [
        [1, 0, 0],
        [0, 1, 0],
        [0, 1, 0, 1],
      ].map((mw) => scheduleCost(unit, schedule(mw))),
    ).toEqual([10, 100, 110]);
  });
});

test("a carried output snaps to a limit that it all but equals", () => {
  const unit = thermal({ minMw: 10, shutdownLimitMw: 10, ...running(10, 4) });
  expect(endState(unit, schedule([20, 10.0000005]))).toEqual({ on: true, periods: 6, outputMw: 10 });
});

test.each([
  [thermal(), { ...schedule([10, 10]), reserveMw: [0] }, "reserveMw has 1 value, but on has 2"],
  [thermal(), { on: [1] }, "outputMw is undefined"],
  [thermal(), schedule([]), "on is empty"],
  [renewable([5]), schedule([5, 5]), "it has 2 periods, but a series of the unit has 1"],
  [{ name: "G" }, schedule([5]), "its kind is undefined"],
])("a schedule that does not fit its unit is bad input: case %#", (unit, given, message) => {
  expect(() => checkSchedule(unit, given)).toThrow(
    expect.objectContaining({ name: "InputError", message: expect.stringContaining(message) }),
  );
});

test("fuel whose price changes is charged by period, for starts too, and reserve keeps to its limit", () => {
  const fuel = { risePerHeat: [0, 2], heatPerHour: [0, 1000], startHeat: [30] };
  const unit = thermal({ price: 20, startCost: 100, fuel, maxReserveMw: 5 });
  expect([schedule([10, 0]), schedule([0, 10])].map((x) => scheduleCost(unit, x))).toEqual([300, 560]);
  expect(checkSchedule(unit, schedule([10, 10], [1, 1], [5, 6]))).toMatchObject([{ period: 2 }]);
});
