import { beforeAll, describe, expect, it } from "vitest";
import { withControlError } from "../../agents/noisy.js";
import { checkSchedule } from "../../src/market/check.js";
import { NO_DEVIATION_RULES } from "../../src/market/deviation.js";
import { randomStream } from "../../src/base/random.js";
import { bestResponse } from "../../src/resources/response/best-response.js";
import { unitModel } from "../../src/resources/unit-model.js";
import { choiceFor } from "../../src/settlement/choice.js";
import { UNPAID } from "../../src/payments/payment.js";
import { position } from "../../src/payments/position.js";
import { loadSolver } from "../../src/solver/highs.js";
import { runDays, scenarioOf } from "../support/runs.js";
import { forSeeds, randomPrices, randomUnit, thermal } from "../support/units.js";
import { playing } from "./cases.js";

beforeAll(() => loadSolver());

describe("noisy", () => {
  const units = [thermal({ name: "A", price: 10, noLoad: 5, maxMw: 200 }), thermal({ name: "B", price: 20 })];
  const scenario = scenarioOf(units, new Array(160).fill(100), { periods: 8 });

  it.each([
    [{}, 2],
    [{ sdMw: 1 }, 1],
    [{ sdMw: 1, sdShare: 0.05 }, 5],
  ])("with %j misses a dispatch of 100 MW by %d MW", async (options, sd) => {
    const days = await runDays(scenario, { balancingStarts: "none", ...playing("noisy", ["A"], options) });
    const errors = days.flatMap(({ units: [a] }) => a.actual.outputMw.map((mw) => (mw - 100) / sd));
    expect(Math.abs(errors.reduce((a, b) => a + b) / 160)).toBeLessThan(0.25);
    expect(Math.abs(Math.sqrt(errors.reduce((a, b) => a + b * b, 0) / 160) - 1)).toBeLessThan(0.17);
  });

  it("loses its make-whole payment unless the band covers its error", async () => {
    const paid = async (bandMw) =>
      (await runDays(scenario, { days: 1, bandMw, balancingStarts: "none", ...playing("noisy", ["A"]) }))[0].totals
        .upliftPaid;
    expect(await paid(0)).toBe(0);
    expect(await paid(12)).toBeCloseTo(40, 4);
  });

  it("keeps to the dispatched commitment and to every true limit, however large the error", () =>
    forSeeds(400, (roll) => {
      const [unit, prices] = [randomUnit(roll, 5), randomPrices(roll, 5)];
      const dispatch = bestResponse(unitModel(unit, 5), prices).schedule;
      const place = position(unit, { revenue: { prices }, dispatch, rules: NO_DEVIATION_RULES });
      const error = { sdMw: roll.int(1, 40), sdShare: 0 };
      const missed = withControlError(choiceFor(place, UNPAID, unit), error, randomStream(roll.int(0, 1e6)));
      expect(missed.on).toEqual(dispatch.on);
      expect(checkSchedule(unit, missed)).toEqual([]);
    }));
});
