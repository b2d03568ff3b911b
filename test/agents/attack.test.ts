import { describe, expect, it } from "vitest";
import { heldPeriods } from "../../agents/midnight.js";
import { endState, misreported, offerFault } from "../../src/resources/kinds.js";
import { checkSchedule, isFeasible, scheduleCost } from "../../src/market/check.js";
import { bestResponse } from "../../src/resources/response/best-response.js";
import { unitModel } from "../../src/resources/unit-model.js";
import { runDays, scenarioOf } from "../support/runs.js";
import { bid, forSeeds, forSeedsAsync, randomUnit, renewable, schedule, thermal } from "../support/units.js";
import { playing, unitOf } from "./cases.js";

function randomMisreport(roll) {
  const all = {
    energyFactor: roll.int(0, 20) / 10,
    extraPerMwh: roll.int(-20, 20),
    noLoadFactor: roll.int(0, 3),
    extraStartCost: roll.int(-200, 200),
    extraMinUpPeriods: roll.int(-3, 3),
    extraMinDownPeriods: roll.int(-3, 3),
    rampFactor: [0, 0.3, 3][roll.int(0, 2)],
    mustRun: roll.chance(0.6),
    capacityFactor: roll.int(0, 14) / 10,
  };
  return Object.fromEntries(Object.entries(all).filter(() => roll.chance(0.35)));
}

describe("a misreport", () => {
  const unit = thermal({ minMw: 10, maxMw: 50, price: 20, noLoad: 100, startCost: 300 });

  it.each([
    [{ energyFactor: 1.5 }, 1200 + 100 + 300],
    [{ extraPerMwh: -5 }, 600 + 100 + 300],
    [{ noLoadFactor: 0, startFactor: 2 }, 800 + 600],
    [{ extraNoLoadPerHour: -500, extraStartCost: -500 }, 800],
    [{ startFactor: 2, extraStartCost: 1 }, 800 + 100 + 601],
  ])("%j changes just its own part of the cost", (change, cost) => {
    expect(scheduleCost(misreported(unit, change, 1), schedule([40]))).toBeCloseTo(cost, 9);
  });

  it("is the unit itself where it changes nothing", () => {
    const wind = renewable([5]);
    expect(misreported(wind, { energyFactor: 2 }, 1)).toBe(wind);
    expect(misreported(unit, { rampFactor: 2, extraMinUpPeriods: -1, capacityFactor: 1.5 }, 1)).toBe(unit);
  });

  it("is always a valid offer", () =>
    forSeeds(500, (roll) => {
      const truth = [randomUnit(roll, 4), renewable(roll.series(4, 0, 9)), bid(roll.series(4, 0, 9), 30)][
        roll.int(0, 2)
      ];
      expect(offerFault(misreported(truth, randomMisreport(roll), 4), truth, { least: 4, most: 4 })).toBeUndefined();
    }));
});

describe("an offer across midnight", () => {
  it("counts the periods for which a unit cannot be stopped", () =>
    forSeeds(300, (roll) => {
      const unit = randomUnit(roll, 60, { mustRun: false, availableMw: undefined, adderPerMwh: undefined });
      const ruinous = { energy: new Array(60).fill(-1000), reserve: new Array(60).fill(0) };
      const { on } = bestResponse(unitModel(unit, 60), ruinous).schedule;
      expect(heldPeriods(unit)).toBe(on.indexOf(0));
    }));

  it("loses 400 to get running, and is then made whole at its premium", async () => {
    const units = [
      thermal({ name: "Base", price: 10 }),
      thermal({ name: "Slow", minMw: 10, maxMw: 20, price: 30, minUpPeriods: 3 }),
    ];
    const midnight = { discountPerMwh: 25, premiumPerMwh: 100, lastDay: 2 };
    const days = await runDays(
      scenarioOf(units, new Array(6).fill(50), { periods: 3 }),
      playing("attack", ["Slow"], { midnight }),
    );
    const slow = days.map((day) => unitOf(day, "Slow"));
    expect(slow.map(({ actual }) => actual.on)).toEqual([
      [0, 0, 1],
      [1, 1, 0],
    ]);
    expect(slow.map(({ settledProfit }) => settledProfit)).toEqual([expect.closeTo(-400, 4), expect.closeTo(2000, 4)]);
  });
});

describe("false offers, through balancing and over linked days", () => {
  it("never make a unit do what it truly cannot, and leave every day balanced and truly costed", () =>
    forSeedsAsync(25, async (roll) => {
      const [periods, total] = [3, 9];
      const periodHours = roll.chance(0.2) ? 0.25 : 1;
      const fleet = ["A", "B", "C"].map((name) => randomUnit(roll, total, { name, owner: name, periodHours }));
      const units = [
        ...fleet,
        renewable(roll.series(total, 0, 20), { periodHours, minMw: roll.series(total, 0, 0) }),
        bid(roll.series(total, 0, 10), 40, { name: "Load", owner: "Load", periodHours, divisible: roll.chance(0.5) }),
      ];
      const attack = ({ name }) => ({
        strategy: "attack",
        units: [name],
        options: {
          ...randomMisreport(roll),
          conduct: ["follow", "follow", "band-edge", "idle"][roll.int(0, 3)],
          ...(roll.chance(0.2) && { midnight: { discountPerMwh: 50, premiumPerMwh: 80 } }),
        },
      });
      const settings = {
        periods,
        rulebook: roll.chance(0.4) ? "operator" : "paper",
        strategy: ["follow", "rational", "noisy", "drift", "look-ahead", "learner"][roll.int(0, 5)],
        assignments: units.filter(() => roll.chance(0.6)).map(attack),
        pricing: roll.chance(0.5) ? "marginal" : "convex-hull",
        payment: ["make-whole", "lost-opportunity", "capped-band", "constant-profit"][roll.int(0, 3)],
        balancingStarts: ["any", "any", "quick", "none"][roll.int(0, 3)],
        lookAheadPeriods: roll.chance(0.2) ? 2 : 0,
        bandMw: roll.int(0, 2),
      };
      const days = await runDays(scenarioOf(units, roll.series(total, 20, 90), {}, roll.series(total, 0, 4)), settings);
      days.forEach((day, d) => {
        day.units.forEach(({ truth, offer, dispatch, actual, deviated, trueCost }, i) => {
          expect(checkSchedule(offer, dispatch)).toEqual([]);
          expect(checkSchedule(truth, actual)).toEqual([]);
          expect(trueCost).toBeCloseTo(scheduleCost(truth, actual), 6);
          if (!isFeasible(truth, dispatch)) expect(deviated).toBe(true);
          if (!deviated) expect(checkSchedule(offer, actual)).toEqual([]);
          const before = days[d - 1]?.units[i];
          if (before && truth.kind === "thermal") expect(truth.initial).toEqual(endState(before.truth, before.actual));
        });
        day.demandMw.forEach((mw, t) => {
          const supply = day.units.reduce((sum, { actual }) => sum + actual.outputMw[t], 0);
          expect(
            supply + (day.regulation?.mw[t] ?? 0) + day.scarcity.unservedMw[t] - day.scarcity.spilledMw[t],
          ).toBeCloseTo(mw, 4);
        });
      });
    }));
});
