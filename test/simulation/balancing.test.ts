import { describe, expect, test } from "vitest";
import { Memo } from "../../src/base/memo.js";
import { busPrices } from "../../src/clearing/coupling/bus-prices.js";
import { scheduleCost } from "../../src/market/check.js";
import { sum } from "../../src/market/schedule.js";
import { netReceipts } from "../../src/settlement/account.js";
import { balanceOf } from "../../src/settlement/ledger.js";
import { loadDayInputs } from "../../src/simulation/day-inputs.js";
import { clearDay, decideDay, priceDay, runDay, settleDay } from "../../src/simulation/run-day.js";
import { addUp, figureOf } from "../../src/simulation/totals.js";
import { playing, runWith, shifting, unitOf } from "../agents/cases.js";
import { runDays, scenarioOf } from "../support/runs.js";
import { randomStore, store } from "../support/stores.js";
import { bid, forSeedsAsync, randomUnit, renewable, thermal } from "../support/units.js";

const near = (values) => values.map((value) => expect.closeTo(value, 5));
const outputs = (day) => day.units.map(({ actual }) => actual.outputMw[0]);
const small = thermal({ name: "Small", maxMw: 10, price: 5, mustRun: true });
const [A, B] = [thermal({ name: "A", price: 10 }), thermal({ name: "B", price: 30, mustRun: true })];
const MISS = { miss: [true] };

describe.each([false, true])("after a deviation, with real time %s", (realTime) => {
  test("a ramp towards tomorrow stays", async () => {
    const slow = thermal({ name: "Slow", maxMw: 200, price: 30, mustRun: true, rampUpMw: 50, rampDownMw: 50 });
    const scenario = scenarioOf([small, { ...A, mustRun: true }, slow], [100, 100, 210, 210]);
    const [, { carry }] = await runWith(
      scenario,
      { realTime, periods: 2, lookAheadPeriods: 2 },
      { Small: shifting([-0.01]) },
    );
    expect(carry.totals).toMatchObject({ unservedMwh: 0, productionCost: expect.closeTo(11_000.05, 5), deviations: 1 });
  });

  test("an offer above the scarcity price still serves load", async () => {
    const scenario = scenarioOf([small, thermal({ price: 12_000, mustRun: true })], [50]);
    const [{ totals }] = await runWith(scenario, { realTime }, { Small: shifting([-0.01]) });
    expect(totals).toMatchObject({ unservedMwh: 0, productionCost: expect.closeTo(480_169.95, 4) });
  });

  test("a follower whose offer clipped its carried output is held to both descriptions", async () => {
    const truth = thermal({
      name: "G",
      rampUpMw: 60,
      rampDownMw: 60,
      initial: { on: true, periods: 5, outputMw: 100 },
    });
    const offer = thermal({ name: "G", maxMw: 50, rampUpMw: 5, rampDownMw: 5 });
    const G = { ...shifting([]), offer: () => ({ offers: [offer] }) };
    const [day] = await runWith(scenarioOf([truth, A], [60]), { realTime }, { G, A: shifting([-5]) });
    expect(outputs(day)).toEqual([50, 10]);
    const [surplus] = await runWith(scenarioOf([truth, A], [60]), { realTime }, { G, A: shifting([5]) });
    expect([...outputs(surplus), surplus.totals.spilledMwh]).toEqual([45, 20, 5]);
  });
});

describe("control error", () => {
  const scenario = scenarioOf([A, B], [150]);

  test.each([false, true])("is covered at the marginal price with no clearing, with real time %s", async (realTime) => {
    const memo = new Memo(1e6);
    const [day] = await runWith(scenario, { realTime }, { A: shifting([-4], MISS) });
    expect([...outputs(day), day.totals.deviations, day.totals.productionCost]).toEqual(near([96, 50, 1, 2580]));
    expect(day.breakdown).toMatchObject({ misses: 1, regulationMwh: expect.closeTo(4), deviationGain: 0 });
    expect(balanceOf(day.ledger, "regulation")).toBeCloseTo(120);
    expect(day.totals.consumerPayment).toBeCloseTo(4500);
    await runDays(scenario, { realTime, strategy: "noisy", strategyOptions: { sdMw: 0.1 } }, { memo });
    expect(memo.misses).toBe(0);
  });

  test("is netted, and only its excess is balanced", async () => {
    const [netted] = await runWith(scenario, {}, { A: shifting([-10], MISS), B: shifting([12], MISS) });
    expect([netted.regulation.mw[0], netted.regulation.cost]).toEqual(near([-2, -60]));
    const [excess] = await runWith(scenario, {}, { A: shifting([-10], MISS) });
    expect([...outputs(excess), excess.breakdown.regulationMwh]).toEqual(near([90, 55.5, 4.5]));
    const [unregulated] = await runWith(scenario, { regulationShare: 0 }, { A: shifting([-10], MISS) });
    expect([...outputs(unregulated), unregulated.breakdown.regulationMwh]).toEqual([90, 60, 0]);
  });

  test("does not stop a unit from covering a forecast error", async () => {
    const windy = scenarioOf([A, B, renewable([40], { actualMw: [10] })], [150]);
    const [day] = await runWith(windy, { realTime: true }, { A: shifting([-2], MISS), B: shifting([1], MISS) });
    expect([day.totals.unservedMwh, day.totals.deviatedMwh, sum(outputs(day))]).toEqual(near([0, 3, 149]));
  });

  test("does not start a peaker in place of the unit that missed", async () => {
    const peaker = thermal({ name: "B", price: 300 });
    const windy = scenarioOf([A, peaker, renewable([40], { actualMw: [10] })], [100]);
    const [day] = await runWith(windy, { realTime: true }, { A: shifting([-1], MISS) });
    expect([...outputs(day), day.realTime.prices.energy[0]]).toEqual(near([89, 0, 10, 10]));
    const [excess] = await runWith(windy, { realTime: true }, { A: shifting([-5], MISS) });
    expect(outputs(excess)).toEqual(near([55, 32, 10]));
  });
});

/** Buses 1 and 2 supply the load at bus 3, over a triangle whose line 1-3 is limited to 80 MW. */
function triangle(units, demandMw) {
  const line = (from, to, limit = {}) => ({ name: `${from}-${to}`, from, to, reactance: 1, ...limit });
  const network = {
    buses: ["1", "2", "3"].map((name) => ({ name })),
    lines: [line("1", "2"), line("2", "3"), line("1", "3", { limitMw: 80 })],
    links: [],
    loads: [{ mw: demandMw, shares: { 3: 1 } }],
  };
  return { ...scenarioOf(units, demandMw), network };
}

describe("on a network", () => {
  const units = [
    { ...A, bus: "1" },
    { ...B, bus: "2" },
  ];

  test("the rent goes back to consumers, and a strategy learns its own price", async () => {
    const learner = { ...shifting([]), learn: ([{ prices }]) => prices.energy };
    const [day] = await runWith(triangle(units, [150]), {}, { B: learner });
    expect([day.breakdown.congestionRent, day.totals.consumerPayment, day.flows["1-3"][0]]).toEqual(
      near([4800, 2700, 80]),
    );
    expect(day.carry.memory[1]).toEqual([[30]]);
  });

  test("real time keeps to the lines, and its prices are weighted by the real load", async () => {
    const scenario = triangle([...units, { ...small, bus: "3" }], [160]);
    const [day] = await runWith(scenario, { realTime: true }, { Small: shifting([-5]) });
    const { prices } = day.realTime;
    expect([...outputs(day), day.actualFlows["1-3"][0], prices.energy[0]]).toEqual(near([85, 70, 5, 80, 50]));
    expect(busPrices(day, prices.energy, prices.congestion)).toEqual({ 1: [10], 2: [30], 3: [50] });
    expect(unitOf(day, "Small").account.balancing).toBeCloseTo(-250);
  });

  test("a miss is balanced only if it overloads a line by more than regulation's share", async () => {
    const [within] = await runWith(triangle(units, [150]), {}, { A: shifting([3], MISS) });
    expect([...outputs(within), within.actualFlows["1-3"][0]]).toEqual(near([93, 60, 82]));
    const pocket = thermal({ name: "C", bus: "3", price: 60, mustRun: true });
    const [beyond] = await runWith(triangle([...units, pocket], [150]), {}, { A: shifting([4], MISS) });
    expect([...outputs(beyond), beyond.actualFlows["1-3"][0]]).toEqual(near([94, 52, 8, 80]));
  });
});

describe("a store", () => {
  const cases = [1, 0.25].flatMap((hours) => [
    [hours, {}],
    [hours, { realTime: true, demandError: 0.1, lookAheadPeriods: 2 }],
  ]);

  test.each(cases)(
    "keeps its energy balance over days of %d-hour periods, with %j",
    async (periodHours: number, more: any) => {
      const units = [A, B, store()].map((unit) => ({ ...unit, periodHours }));
      const scenario = scenarioOf(units, [60, 70, 130, 140, 130, 50, 60, 140, 50, 130, 60, 135]);
      const settings = { periods: 4, ...playing("noisy", ["S"], { sdMw: 6 }), ...more };
      const days = await runDays(scenario, settings);
      const mwh = days.flatMap((day) => unitOf(day, "S").actual.outputMw.map((mw) => mw * periodHours));
      const [charged, discharged] = [-1, 1].map((sign) => sum(mwh.map((own) => Math.max(0, sign * own))));
      const losses = 0.1 * charged + discharged / 0.9 - discharged;
      expect(Math.min(charged, discharged, days[2].carry.totals.deviations)).toBeGreaterThan(0);
      expect(charged).toBeCloseTo(discharged + losses + unitOf(days[2], "S").levelMwh[3] - 20, 5);
      const after = JSON.parse(JSON.stringify(days[0].carry));
      expect(JSON.stringify(await runDays(scenario, settings, { after }))).toBe(JSON.stringify(days.slice(1)));
    },
  );

  test("is moved in real time, and can withhold or mark up", async () => {
    const scenario = { ...scenarioOf([A, B, store()], [60, 100]), actualDemandMw: [60, 110] };
    const discharged = async (options) =>
      unitOf((await runDays(scenario, { realTime: true, ...playing("attack", ["S"], options) }))[0], "S").actual
        .outputMw[1];
    expect([
      await discharged({}),
      await discharged({ capacityFactor: 0.25 }),
      await discharged({ extraPerMwh: 20 }),
    ]).toEqual(near([10, 5, 0]));
  });
});

function randomScenario(roll, { errors = true } = {}) {
  const length = 6;
  const bus = () => ({ bus: String(roll.int(1, 3)), periodHours: 1 });
  const units = [
    ...[0, 1, 2].map((k) => randomUnit(roll, length, { name: `G${k}`, owner: `O${k % 2}`, ...bus() })),
    thermal({ name: "dear", price: 150, startCost: 100, ...bus() }),
    renewable(roll.series(length, 0, 40), { ...bus(), ...(errors && { actualMw: roll.series(length, 0, 40) }) }),
    ...(roll.chance(0.5) ? [randomStore(roll, length, bus())] : []),
    ...(roll.chance(0.3) ? [bid(roll.series(length, 0, 15), 40, { ...bus(), divisible: roll.chance(0.5) })] : []),
  ];
  const demandMw = roll.series(length, 40, 140);
  const market = roll.chance(0.4) ? triangle(units, demandMw) : scenarioOf(units, demandMw);
  const pick = (...choices) => choices[roll.int(0, choices.length - 1)];
  const settings = {
    rulebook: "operator",
    periods: 3,
    minGain: 0,
    pricing: pick("marginal", "convex-hull", "relaxed", "average-incremental", "ip", "zero-sum", "pay-as-bid"),
    payment: pick("none", "make-whole", "lost-opportunity", "capped-band"),
    strategy: pick("rational", "drift", "noisy", "learner", "portfolio", "look-ahead"),
    balancingStarts: pick("any", "any", "quick", "none"),
    lookAheadPeriods: pick(0, 0, 2),
    demandError: errors ? pick(0, 0.1) : 0,
  };
  return { ...market, reserveMw: roll.series(length, 0, 5), settings };
}

const SEEDS = 25;

describe("on random markets", () => {
  test("the ledger sums to zero, the bill adds up, and no instruction lowers a follower's profit", () =>
    forSeedsAsync(SEEDS, async (roll) => {
      for (const { ledger, units, totals, breakdown: parts } of await runDays(randomScenario(roll))) {
        expect(balanceOf(ledger, "operator")).toBeCloseTo(0, 4);
        const paid = parts.energyPaid + parts.reservePaid + parts.transferPaid + parts.balancingPaid;
        const bill = paid + totals.upliftPaid + totals.amendmentPaid - parts.chargesCollected - parts.paidToBids;
        expect(totals.consumerPayment).toBeCloseTo(bill, 4);
        for (const { offer, dispatch, actual, account } of units.filter(
          (unit) => !unit.deviated && !unit.availableMw,
        )) {
          const dayAhead = netReceipts(account) - account.balancing - scheduleCost(offer, dispatch);
          expect(netReceipts(account) - scheduleCost(offer, actual)).toBeGreaterThan(dayAhead - 1e-4);
        }
      }
    }));

  test("with no deviation and no forecast error real time moves no money, and no true offer is mitigated", () =>
    forSeedsAsync(SEEDS, async (roll) => {
      // A copy of the truth is put to the tests, which the truth itself is spared.
      const copying = {
        name: "copying",
        offer: (units) => ({ offers: structuredClone(units) }),
        decide: (choices) => ({ schedules: choices.map(({ dispatch }) => dispatch) }),
      };
      const strict = {
        offerCapPerMwh: 0,
        conductFixedShare: 0,
        conductHours: 0,
        conductRampShare: 1,
        conductWithheldMw: 0,
      };
      const everyone = new Proxy({}, { get: () => copying });
      const scenario = randomScenario(roll, { errors: false });
      for (const day of await runWith(scenario, { ...strict, mitigation: "conduct" }, everyone)) {
        expect(day.units.filter(({ account, mitigation }) => account.balancing !== 0 || mitigation)).toEqual([]);
        expect(day.realTime).toMatchObject({ cleared: false, prices: day.pricing.prices });
      }
    }));
});

describe("a study", () => {
  const lumpy = thermal({ name: "L", minMw: 30, price: 20, startCost: 300 });
  const scenario = scenarioOf([A, lumpy, B, renewable([20], { actualMw: [5] })], [135], { realTime: true });

  test.each(["noisy", "drift"])("finishes a cleared day under %s as a run of its own would", async (strategy) => {
    const base = await loadDayInputs(scenario, { strategy: "follow" });
    const other = await loadDayInputs(scenario, { strategy, payment: "hull", seed: 4 });
    const priced = priceDay(clearDay({ day: 1 }, base), base);
    expect(settleDay(decideDay(priced, other), other)).toEqual(runDay({ day: 1 }, other));
  });

  test("shares one real-time clearing among rules and payments", async () => {
    const memo = new Memo(1e6);
    await runDays(scenario, { strategy: "follow" }, { memo });
    await runDays(scenario, { strategy: "follow", pricing: "convex-hull", payment: "hull" }, { memo });
    expect(memo.misses).toBe(1);
  });

  test("reads a figure that earlier days lack as missing", async () => {
    const [{ totals, breakdown }] = await runDays(scenario);
    const added = { totals, breakdown: addUp({ demandMwh: 5 }, breakdown) };
    expect([figureOf(added, "demandMwh"), figureOf(added, "realTimeUplift")]).toEqual([140, undefined]);
  });
});
