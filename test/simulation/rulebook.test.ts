// One case by hand for each setting of a rulebook, given alone.
import { describe, expect, test } from "vitest";
import { misreported, offerFault } from "../../src/resources/kinds.js";
import { settingsSchema } from "../../src/scenario/settings.js";
import { screenOffers } from "../../src/simulation/mitigation/conduct.js";
import { playing, runWith, unitOf } from "../agents/cases.js";
import { runDays, scenarioOf } from "../support/runs.js";
import { store } from "../support/stores.js";
import { forSeeds, market, randomUnit, renewable, thermal } from "../support/units.js";

const first = async (scenario, settings = {}) => (await runDays(scenario, settings))[0];
const A = thermal({ name: "A", price: 10 });
const backup = thermal({ name: "backup", maxMw: 200, price: 500 });
const running = (outputMw) => ({ on: true, periods: 1, outputMw });

describe("deviating", () => {
  const scenario = scenarioOf([A, thermal({ name: "G", minMw: 10, maxMw: 10, price: 18 }), backup], [105], {
    payment: "none",
  });

  test("minGain: a loss of 80 is borne if deviating must gain 100", async () => {
    expect(unitOf(await first(scenario), "G")).toMatchObject({ deviated: true, realisedGain: 80 });
    expect(unitOf(await first(scenario, { minGain: 100 }), "G")).toMatchObject({
      deviated: false,
      reason: "gain-too-small",
      hopedGain: 80,
    });
  });

  test("quickStartHours: balancing starts a unit whose minimum times are no longer", async () => {
    const slow = { ...scenario, units: scenario.units.with(2, { ...backup, minMw: 5, minUpPeriods: 3 }) };
    const unserved = async (quickStartHours) =>
      (await first(slow, { balancingStarts: "quick", quickStartHours })).totals.unservedMwh;
    expect([await unserved(1), await unserved(3)]).toEqual([5, 0]);
  });

  test("reserveSettlement: reserve that nobody bought is not paid", async () => {
    const extra = {
      name: "extra",
      decide: ([{ dispatch }]) => ({ schedules: [{ ...dispatch, outputMw: [50], reserveMw: [50] }] }),
    };
    // G can hold only 5 of the 20 MW, so A gives up 20 per MWh to hold the rest.
    const units = [A, thermal({ name: "G", price: 30, maxReserveMw: 5 })];
    const paid = async (reserveSettlement) =>
      (await runWith(scenarioOf(units, [120], {}, [20]), { reserveSettlement }, { A: extra }))[0].units[0].account
        .reserve;
    expect([await paid("delivered"), await paid("awarded")]).toEqual([50 * 20, 15 * 20]);
  });

  test("bandMw and bandShare: make-whole survives a miss within the larger band", async () => {
    const lumpy = scenarioOf([thermal({ name: "G", maxMw: 300, startCost: 700 }), { ...backup, mustRun: true }], [200]);
    const G = { name: "short", decide: ([{ dispatch }]) => ({ schedules: [{ ...dispatch, outputMw: [192] }] }) };
    const day = async (band) => (await runWith(lumpy, band, { G }))[0];
    expect((await day({ bandMw: 5 })).breakdown.forfeited).toBe(700);
    expect((await day({ bandMw: 5, bandShare: 0.05 })).totals.upliftPaid).toBe(700);
  });

  test("spillPerMwh: the operator counts spill at 250", async () => {
    const surplus = scenarioOf([thermal({ minMw: 60, price: 10, mustRun: true })], [50], { strategy: "follow" });
    const cost = async (settings) => (await first(surplus, settings)).totals.systemCost;
    expect([await cost({}), await cost({ rulebook: "operator" })]).toEqual([100_600, 3100]);
    expect(await cost({ rulebook: "operator", spillPerMwh: 1 })).toBe(610);
  });
});

describe("make-whole", () => {
  const uplift = async (scenario, settings) =>
    (await first(scenario, { strategy: "follow", ...settings })).totals.upliftPaid;

  test("makeWholeWindow: losses net over the day, each run or nothing", async () => {
    // G earns 100 at a price of 40, and loses 200 at a price of 10. It has a run of two periods, and one of one.
    const units = [
      A,
      thermal({ name: "G", minMw: 10, maxMw: 10, price: 30 }),
      thermal({ name: "P", price: 40, noLoad: 500 }),
    ];
    const scenario = scenarioOf(units, [150, 105, 50, 150]);
    const paid = async (makeWholeWindow) =>
      unitOf(await first(scenario, { strategy: "follow", makeWholeWindow }), "G").account.uplift;
    expect([await paid("day"), await paid("run"), await paid("period")]).toEqual([0, 100, 200]);
  });

  test("selfCommitted: a must-run offer may be refused it", async () => {
    const scenario = scenarioOf([A, thermal({ minMw: 10, price: 30, mustRun: true })], [50]);
    expect([await uplift(scenario, {}), await uplift(scenario, { selfCommitted: "ineligible" })]).toEqual([200, 0]);
    expect((await first(scenario, { selfCommitted: "ineligible" })).breakdown.unrecoveredCost).toBe(200);
  });

  test("forcedLosses: a loss that no schedule avoids is added to an amendment", async () => {
    const scenario = scenarioOf([A, thermal({ minMw: 10, price: 30, minUpPeriods: 3, initial: running(10) })], [50], {
      payment: "hull",
    });
    expect(await uplift(scenario, {})).toBe(0);
    expect((await first(scenario, { forcedLosses: "paid" })).breakdown).toMatchObject({
      forcedLosses: 200,
      unrecoveredCost: 0,
    });
  });

  test("carriedOffers: midnight-ramp pays only while they are free", async () => {
    const G = thermal({ name: "G", minMw: 20, price: 12, rampDownMw: 20, shutdownLimitMw: 20 });
    const scenario = scenarioOf([A, G], [100, 100, 100, 100], { periods: 2 });
    const midnight = { periods: 1, discountPerMwh: 5, premiumPerMwh: 100, lastDay: 2 };
    const profit = async (carriedOffers) =>
      (await runDays(scenario, { carriedOffers, ...playing("attack", ["G"], { midnight }) }))[1].carry.ownerProfits.G;
    expect(await profit("free")).toBeGreaterThan(10_000);
    expect(await profit("frozen")).toBeLessThanOrEqual(0);
  });
});

describe("checking offers", () => {
  const G = thermal({ name: "G", minMw: 20, price: 20, noLoad: 100, startCost: 1000 });
  const needed = scenarioOf([A, G, backup], [150]);
  const offering = async (options, settings, scenario = needed, name = "G") => {
    const day = await first(scenario, { ...settings, ...playing("attack", [name], options) });
    return { day, unit: unitOf(day, name), price: day.pricing.prices.energy[0] };
  };
  const conduct = { mitigation: "conduct" };

  test("offerCapPerMwh: cuts an offer, but never below its true cost", async () => {
    const cut = await offering({ extraPerMwh: 300 }, { offerCapPerMwh: 200 });
    expect([cut.price, cut.day.breakdown.cappedOffers, cut.day.breakdown.mitigated]).toEqual([200, 1, 0]);
    expect(cut.unit.offer.costCurve[0]).toEqual({ mw: 20, costPerHour: 4100 });
    expect((await offering({ extraPerMwh: 300 }, { offerCapPerMwh: 15 })).price).toBe(20);
    expect((await offering({ extraPerMwh: 300 }, { offerCapPerMwh: 80, ...conduct })).price).toBe(80);
  });

  test.each([
    ["energy", { extraPerMwh: 60 }, { extraPerMwh: 60.1 }],
    ["no-load", { noLoadFactor: 3 }, { noLoadFactor: 3.01 }],
    ["start", { startFactor: 3 }, { startFactor: 3.01 }],
    ["minimum up time", { extraMinUpPeriods: 3 }, { extraMinUpPeriods: 4 }],
    ["minimum down time", { extraMinDownPeriods: 3 }, { extraMinDownPeriods: 4 }],
    ["ramp", { rampFactor: 0.5 }, { rampFactor: 0.49 }],
    ["capacity", { capacityFactor: 0.9 }, { capacityFactor: 0.89 }],
  ])("conduct: %s passes at its threshold, and goes back to the reference beyond it", async (part, at, beyond) => {
    expect((await offering(at, conduct)).unit.mitigation).toBeUndefined();
    const { unit, day } = await offering(beyond, conduct);
    expect([unit.mitigation.failed, day.breakdown.mitigated]).toEqual([[part], 1]);
    expect(unit.offer).toBe(unit.truth);
  });

  test("conduct: a start-cost mark-up is held to its threshold, and parts that pass stay", async () => {
    const gain = async (startFactor, settings) => (await offering({ startFactor }, settings)).unit.settledProfit;
    expect([await gain(10, {}), await gain(10, conduct), await gain(3, conduct)]).toEqual([9000, 0, 2000]);
    const { unit } = await offering({ energyFactor: 9, noLoadFactor: 2, startFactor: 0 }, conduct);
    expect([unit.offer.costCurve[0].costPerHour, unit.offer.startCosts[0].cost]).toEqual([600, 0]);
  });

  test("conduct: no threshold on a price is below 5 or above 100", async () => {
    const fails = async (unit, extraPerMwh) =>
      Boolean((await offering({ extraPerMwh }, conduct, scenarioOf([A, unit], [50]), unit.name)).unit.mitigation);
    for (const [unit, threshold] of [
      [store(), 5],
      [renewable([9], { costPerMwh: [-10] }), 30],
      [backup, 100],
    ]) {
      expect([await fails(unit, threshold), await fails(unit, threshold + 0.01)]).toEqual([false, true]);
    }
  });

  test("conduct: withholding is summed over an owner", async () => {
    const owned = scenarioOf(
      [{ ...A, maxMw: 900, costCurve: thermal({ maxMw: 900 }).costCurve, owner: "G" }, G],
      [150],
    );
    expect((await offering({ capacityFactor: 0.5 }, conduct, owned)).unit.mitigation).toBeUndefined();
    const both = await first(owned, { ...conduct, strategy: "attack", strategyOptions: { capacityFactor: 0.89 } });
    expect(both.breakdown.mitigated).toBe(2);
  });

  test("conduct and the cap: an offer that varies within the day is checked in each period", async () => {
    const varying = {
      name: "varying",
      offer: ([unit]) => ({ offers: [{ ...unit, adderPerMwh: [-5, 400] }] }),
      decide: ([choice]) => ({ schedules: [choice.dispatch] }),
    };
    const adders = async (settings) =>
      (await runWith(scenarioOf([A, G], [150, 150]), settings, { G: varying }))[0].units[1].offer.adderPerMwh;
    expect([await adders(conduct), await adders({ offerCapPerMwh: 100 })]).toEqual([
      [-5, 0],
      [-5, 80],
    ]);
  });

  test("conduct-impact: the references stand only if they lower a price or the owner's make-whole", async () => {
    const impact = { mitigation: "conduct-impact" };
    const mitigated = async (options, scenario = needed) =>
      (await offering(options, impact, scenario)).unit.mitigation.mitigated;
    expect([await mitigated({ extraPerMwh: 200 }), await mitigated({ startFactor: 10 })]).toEqual([true, true]);
    expect(await mitigated({ extraPerMwh: 200 }, scenarioOf([A, G], [50]))).toBe(false);
    const rival = thermal({ name: "rival", price: 55 });
    expect(await mitigated({ extraPerMwh: 200 }, scenarioOf([A, G, rival], [150]))).toBe(false);
  });

  test("any false offer comes out valid, within the cap, and passing the test", () =>
    forSeeds(250, (roll) => {
      const plain = randomUnit(roll, 3);
      const heatPerHour = plain.costCurve.map(({ mw }) => 20 + 2 * mw);
      const fuel = { risePerHeat: roll.series(3, 0, 5), heatPerHour, startHeat: plain.startCosts.map(() => 9) };
      const truth = roll.chance(0.3) ? { ...plain, fuel } : plain;
      const fields = [
        "energyFactor",
        "extraPerMwh",
        "noLoadFactor",
        "startFactor",
        "extraMinUpPeriods",
        "rampFactor",
        "capacityFactor",
      ];
      const sizes = [roll.int(0, 12), roll.int(-20, 300), roll.int(0, 6), roll.int(0, 6), roll.int(0, 20), 0.3, 0.5];
      const change = Object.fromEntries(fields.map((field, k) => [field, sizes[k]]).filter(() => roll.chance(0.4)));
      const settings = settingsSchema.parse({ ...conduct, offerCapPerMwh: roll.int(0, 300) });
      const screened = (offer) => screenOffers([offer], market([truth], [0, 0, 0]), settings)[0];
      const { capped, restored } = screened(misreported(truth, change, 3));
      for (const offer of [capped, restored]) expect(offerFault(offer, truth, { least: 3, most: 3 })).toBeUndefined();
      expect(screened(restored).failed).toEqual([]);
      expect(screened(capped).capped).toBe(capped);
    }));

  test("a cost that drifts after the offer is not held against it", async () => {
    const day = await first(needed, { ...conduct, strategy: "drift", strategyOptions: { extraStartCost: -990 } });
    expect(day.breakdown.mitigated).toBe(0);
  });
});
