import { lastValueFrom, toArray } from "rxjs";
import { describe, expect, test } from "vitest";
import { netReceipts } from "../../src/settlement/account.js";
import { balanceOf } from "../../src/settlement/ledger.js";
import { simulate } from "../../src/simulation/simulate.js";
import { playing, runWith, unitOf } from "../agents/cases.js";
import { runDays, scenarioOf } from "../support/runs.js";
import { bid, renewable, schedule, thermal } from "../support/units.js";

const operator = async (scenario, settings = {}) => (await runDays(scenario, { rulebook: "operator", ...settings }))[0];
const prices = (day) => [day.pricing.prices.energy[0], day.realTime.prices.energy[0]];
const outputs = (day) => day.units.map(({ actual }) => actual.outputMw[0]);

const A = thermal({ name: "A", price: 10 });
const B = thermal({ name: "B", price: 30 });
const wind = renewable([40], { actualMw: [10] });
const lumpy = thermal({ name: "B", minMw: 20, maxMw: 50, price: 30, startCost: 200 });
const worked = [thermal({ name: "S1", maxMw: 30, price: 10 }), thermal({ name: "S2", minMw: 90, noLoad: 1000 })];
const S3 = thermal({ name: "S3", price: 25, startCost: 1000 });

describe("the worked cases", () => {
  test("1: wind that fails buys back at the real-time price", async () => {
    const day = await operator(scenarioOf([A, B, wind], [120]));
    expect(prices(day)).toEqual([10, 30]);
    expect(day.units.map(({ account }) => netReceipts(account))).toEqual([1400, 300, -500]);
    expect(day.totals).toMatchObject({ consumerPayment: 1200, productionCost: 1300, deviations: 0 });
    expect(day.breakdown.forecastErrorMwh).toBe(30);
  });

  test("2: a unit started in real time is made whole", async () => {
    const day = await operator(scenarioOf([A, lumpy, wind], [120]));
    expect([...prices(day), day.breakdown.realTimeUplift]).toEqual([10, 10, 600]);
    expect(day.totals).toMatchObject({ consumerPayment: 1800, productionCost: 1700 });
  });

  test("3: real time is priced by the same rule", async () => {
    const day = await operator(scenarioOf([A, lumpy, wind], [120]), { pricing: "convex-hull" });
    expect([...prices(day), day.breakdown.realTimeUplift, day.totals.consumerPayment]).toEqual([10, 34, 120, 1320]);
  });

  test("4: a unit that would buy back at the scarcity price follows", async () => {
    const scenario = scenarioOf(worked, [110], { payment: "none" });
    const day = await operator(scenario);
    expect(unitOf(day, "S2")).toMatchObject({ deviated: false, reason: "lost-in-rehearsal", hopedGain: 1900 });
    expect(unitOf(day, "S2").rehearsedGain).toBe(2800 - 90 * 10_000);
    expect([day.realTime.cleared, day.totals.unservedMwh]).toEqual([false, 0]);
    expect((await runDays(scenario))[0].units[1].reason).toBe("gains");
    const taker = await operator(scenario, { strategyOptions: { rehearse: false } });
    expect(taker.breakdown).toMatchObject({ deviationGainHoped: 1900, deviationGain: -897_200, unservedCost: 800_000 });
  });

  test("5: it stays off where it can buy back cheaply, unless an amendment pays it", async () => {
    const scenario = scenarioOf([...worked, S3], [110]);
    const day = await operator(scenario, { payment: "none" });
    expect(prices(day)).toEqual([10, 25]);
    expect(day.totals).toMatchObject({ deviations: 1, consumerPayment: 2100, productionCost: 3300 });
    expect(day.breakdown).toMatchObject({ deviationGainHoped: 1900, deviationGain: 550 });
    expect((await operator(scenario, { payment: "hull" })).totals.deviations).toBe(0);
  });

  test("6: buy-back beats an amendment", async () => {
    const units = [A, thermal({ name: "M", maxMw: 50, price: 30 }), thermal({ name: "P", minMw: 60, price: 31 })];
    const scenario = scenarioOf(units, [140], { payment: "hull" });
    expect((await operator(scenario)).totals.deviations).toBe(0);
    const attack = playing("attack", ["M"], { conduct: "buy-back" });
    const day = await operator(scenario, attack);
    expect([...prices(day), ...outputs(day)]).toEqual([30, 10, 80, 0, 60]);
    expect(unitOf(day, "M")).toMatchObject({ settledProfit: 800, realisedGain: 800, hopedGain: 0 });
    await expect(runDays(scenario, attack)).rejects.toThrow("realTime=true");
  });
});

describe("clearing again", () => {
  const slow = { ...lumpy, minUpPeriods: 4 };
  const dear = thermal({ name: "dear", price: 200 });

  test("starts a slow unit only for load that would go unserved", async () => {
    expect(outputs(await operator(scenarioOf([A, slow, wind, dear], [120])))).toEqual([100, 0, 10, 10]);
    const scenario = scenarioOf([A, slow, wind], [120]);
    expect(outputs(await operator(scenario))).toEqual([90, 20, 10]);
    expect((await operator(scenario, { balancingStarts: "quick" })).totals.unservedMwh).toBe(10);
    expect(outputs(await operator(scenario, { balancingStarts: "quick", quickStartHours: 4 }))).toEqual([90, 20, 10]);
  });

  test("with no starts, a quick unit may still stop", async () => {
    const none = { balancingStarts: "none" };
    expect((await operator(scenarioOf([A, lumpy, wind], [120]), none)).totals.unservedMwh).toBe(10);
    const windy = renewable([10], { actualMw: [40] });
    expect(outputs(await operator(scenarioOf([A, lumpy, windy], [120]), none))).toEqual([80, 0, 40]);
  });

  test("fixed load settles its own difference, and bids keep their quantities", async () => {
    const day = await operator({ ...scenarioOf([A, B, bid([10], 20)], [80]), actualDemandMw: [105] });
    expect([...prices(day), ...outputs(day)]).toEqual([10, 30, 100, 15, -10]);
    expect(day.ledger).toContainEqual({ kind: "loadDifference", payer: "consumers", payee: "operator", amount: 750 });
    expect([day.totals.consumerPayment, balanceOf(day.ledger, "operator")]).toEqual([1650, 0]);
  });

  test("reserve stays required, and what is missing has a cost", async () => {
    const day = await operator(scenarioOf([A, wind], [100], {}, [25]));
    expect(day.totals).toMatchObject({ shortReserveMwh: 0, systemCost: 900 + 15 * 1000 });
    expect(day.breakdown.realTimeShortReserveMwh).toBe(15);
  });

  test.each(["ip", "zero-sum", "pay-as-bid"])("%s uses marginal prices", async (pricing) => {
    const { realTime } = await operator(scenarioOf([A, B, wind], [120]), { pricing });
    expect([realTime.rule, realTime.prices.energy]).toEqual(["marginal", [30]]);
  });

  test("is held to the actuals by the independent checker", async () => {
    const onForecast = (_, work) => ({ ...work(), schedules: [80, 0, 40].map((mw) => schedule([mw], [1])) });
    const run = runDays(scenarioOf([A, B, wind], [120]), { realTime: true }, { memo: { get: onForecast } });
    await expect(run).rejects.toThrow("failed the independent check: W");
  });

  test("actuals need real time, and can be turned off", async () => {
    const scenario = scenarioOf([A, B, wind], [120]);
    for (const settings of [{}, { realTime: true, actuals: false }]) {
      expect(outputs((await runDays(scenario, settings))[0])).toEqual([80, 0, 40]);
    }
    expect(outputs((await runDays(scenario, { realTime: true }))[0])).toEqual([100, 10, 10]);
  });
});

describe("rehearsal", () => {
  test("is a stage of the day, and a state of the producer", async () => {
    const run = simulate(scenarioOf([...worked, S3], [110]), { rulebook: "operator", payment: "none" });
    const stages: any[] = (await lastValueFrom(run.pipe(toArray()))).filter(({ type }) => type === "stage");
    expect(stages.map(({ stage }) => stage).join(" ")).toBe(
      "offer mitigate clear price publish decide rehearse real-time settle carry",
    );
    expect([stages[5].producers, stages[6].producers]).toEqual([
      { following: 2, rehearsing: 1 },
      { following: 2, deviating: 1 },
    ]);
  });

  test.each(["rational", "drift", "look-ahead", "portfolio", "learner"])("holds %s back", async (strategy) => {
    const options = { drift: { sd: 0 }, portfolio: { offers: [] }, learner: { offers: [] } }[strategy] ?? {};
    const scenario = scenarioOf(worked, [110, 110], { periods: 1, payment: "none", rulebook: "operator", strategy });
    const deviations = async (rehearse) =>
      (await runDays(scenario, { strategyOptions: { ...options, rehearse } }))[1].carry.totals.deviations;
    expect([await deviations(true), (await deviations(false)) > 0]).toEqual([0, true]);
  });

  test("holds back a user's schedule only if it is marked", async () => {
    const run = async (marks) => {
      const S2 = { name: "own", decide: ([choice]) => ({ schedules: [choice.best().schedule], ...marks }) };
      return (await runWith(scenarioOf(worked, [110]), { realTime: true, payment: "none" }, { S2 }))[0].units[1].reason;
    };
    expect([await run({}), await run({ rehearse: [true] })]).toEqual(["chosen", "lost-in-rehearsal"]);
    await expect(run({ rehearse: true })).rejects.toThrow('"rehearse" does not match its units');
  });

  test("takes units in turn, largest hope first, and at most twenty", async () => {
    // Each block loses its no-load cost. The spare unit can replace one, and a second would cause scarcity.
    const blocks = Array.from({ length: 22 }, (_, k) =>
      thermal({ name: `G${k}`, minMw: 10, maxMw: 10, price: 10, noLoad: 200 + k, minUpPeriods: 4 }),
    );
    const others = [
      thermal({ maxMw: 8, price: 10 }),
      thermal({ name: "spare", maxMw: 10, price: 10, startCost: 1000 }),
    ];
    const day = await operator(scenarioOf([...blocks, ...others], [225]), { payment: "none" });
    expect(day.units.map(({ reason }) => reason)).toEqual([
      ...Array(2).fill("not-rehearsed"),
      ...Array(19).fill("lost-in-rehearsal"),
      "gains-in-rehearsal",
      "no-gain",
      "no-gain",
    ]);
    expect(day.breakdown).toMatchObject({ searched: 2, deviationGain: 221 });
  });
});
