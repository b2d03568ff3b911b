import { lastValueFrom, toArray } from "rxjs";
import { describe, expect, test } from "vitest";
import { sum } from "../../src/market/schedule.js";
import { loadScenario } from "../../src/scenario/load.js";
import { balanceOf } from "../../src/settlement/ledger.js";
import { runToEnd, simulate } from "../../src/simulation/simulate.js";
import { describeShared, shared } from "../shared.js";
import { runDays, scenarioOf } from "../support/runs.js";
import { thermal } from "../support/units.js";

const flat = (periods, mw) => Array(periods).fill(mw);
const worked = [thermal({ name: "S1", maxMw: 30, price: 10 }), thermal({ name: "S2", minMw: 90, noLoad: 1000 })];
const backup = thermal({ name: "backup", maxMw: 200, price: 90 });

describe("linked days", () => {
  test("a minimum down time runs on past midnight", async () => {
    const demand = [...flat(22, 50), 0, 0, ...flat(24, 50)];
    const [, second] = await runDays(scenarioOf([thermal({ minMw: 10, minDownPeriods: 6 }), backup], demand), {
      strategy: "follow",
    });
    for (const { on } of [second.units[0].dispatch, second.units[0].preferred])
      expect(on.slice(0, 4)).toEqual([0, 0, 0, 0]);
    expect(second.units[0].dispatch.on[4]).toBe(1);
  });

  test.each([
    [3, 1],
    [30, 24],
  ])("a minimum up time of %i outlasts days of %i periods", async (minUpPeriods, periods) => {
    const units = [thermal({ minMw: 10, price: 95, minUpPeriods }), backup];
    const days = await runDays(scenarioOf(units, [250, ...flat(4 * periods - 1, 50)]), { periods, strategy: "follow" });
    expect(days.flatMap((day) => day.units[0].actual.on)).toEqual([
      ...flat(minUpPeriods, 1),
      ...flat(4 * periods - minUpPeriods, 0),
    ]);
  });

  test("tomorrow opens in the state in which today really ended", async () => {
    const units = [
      worked[0],
      { ...worked[1], minDownPeriods: 2, initial: { on: true, periods: 5, outputMw: 90 } },
      backup,
    ];
    const [first, second] = await runDays(scenarioOf(units, [110, 110]), { periods: 1, payment: "none" });
    expect([first.units[1].dispatch.on, first.units[1].actual.on, second.units[1].dispatch.on]).toEqual([
      [1],
      [0],
      [0],
    ]);
  });

  test("a look-ahead prepares for tomorrow, and prices today alone", async () => {
    const slow = thermal({ name: "slow", minMw: 10, price: 30, startupLimitMw: 10 });
    const scenario = scenarioOf([thermal({ price: 10 }), slow, backup], [50, 200]);
    const [blind] = await runDays(scenario, { periods: 1 });
    const [ahead] = await runDays(scenario, {
      periods: 1,
      lookAheadPeriods: 1,
      pricing: "convex-hull",
      payment: "hull",
    });
    expect([blind.units[1].dispatch.outputMw, ahead.units[1].dispatch.outputMw]).toEqual([[0], [10]]);
    expect([ahead.pricing.prices.energy, ahead.totals.lostOpportunity]).toEqual([[10], 200]);
  });
});

describe("one worked day", () => {
  const day = async (settings, units = worked) => (await runDays(scenarioOf(units, [110]), settings))[0];

  test("an amendment pays the lost opportunity, and nobody deviates", async () => {
    const { totals } = await day({ pricing: "convex-hull", payment: "hull" });
    expect(totals).toMatchObject({
      productionCost: 3000,
      consumerPayment: 3600,
      amendmentPaid: 300,
      upliftPaid: 0,
      deviations: 0,
      incentiveLeft: 0,
    });
  });

  test("with no payment the loser stays off, and balancing starts another unit at its cost", async () => {
    const { totals, units, ledger } = await day({ payment: "none" }, [...worked, backup]);
    expect(units.map(({ actual }) => actual.outputMw[0])).toEqual([30, 0, 80]);
    expect(units.map(({ account }) => account.balancing)).toEqual([100, 0, 7200]);
    expect(totals).toMatchObject({
      deviations: 1,
      deviatedMwh: 90,
      incentiveLeft: 1900,
      productionCost: 7500,
      consumerPayment: 7500,
    });
    expect([balanceOf(ledger, "operator"), balanceOf(ledger, "consumers")]).toEqual([0, -7500]);
  });

  test("what balancing cannot cover is unserved, and counts in the system cost alone", async () => {
    const { totals } = await day({ payment: "none" });
    expect(totals).toMatchObject({ unservedMwh: 80, productionCost: 300, systemCost: 800_300, consumerPayment: 300 });
  });
});

describe("the event stream", () => {
  const scenario = scenarioOf(worked, flat(1000, 110), { periods: 1 });

  test("tells the eight stages in order, with the machines' states", async () => {
    const events = await lastValueFrom(simulate(scenario, { days: 1, payment: "none" }).pipe(toArray()));
    expect(events.map((event: any) => event.stage ?? event.type).join(" ")).toBe(
      "start offer clear price publish decide balance settle carry day end",
    );
    expect(events.find((event: any) => event.stage === "decide")).toMatchObject({
      producers: { following: 1, deviating: 1 },
    });
  });

  test("ends early when cancelled or unsubscribed", async () => {
    const cancel = new AbortController();
    const beforeDay = (day) => (day === 3 ? cancel.abort() : undefined);
    expect(await lastValueFrom(simulate(scenario, {}, { signal: cancel.signal, beforeDay }))).toMatchObject({
      cancelled: true,
      carry: { day: 2 },
    });
    const opened = [];
    const subscription = simulate(scenario, {}, { beforeDay: (day) => void opened.push(day) }).subscribe(
      (event) => event.type === "day" && subscription.unsubscribe(),
    );
    await runToEnd(scenario, { days: 5 });
    expect(opened).toEqual([1]);
  });

  test("does not stall over many days", async () => {
    expect((await runToEnd(scenario)).totals.productionCost).toBe(1000 * 3000);
  });

  test("repeats exactly, from the start or from any day's carry", async () => {
    const demo = await loadScenario("demo");
    const days = await runDays(demo, { days: 2, gap: 0.01, payment: "none" });
    const after = JSON.parse(JSON.stringify(days[0].carry));
    expect(JSON.stringify(await runDays(demo, { days: 2, gap: 0.01, payment: "none" }, { after }))).toBe(
      JSON.stringify(days.slice(1)),
    );
  });
});

describeShared("a July week of RTS-GMLC", () => {
  test("costs what the trial run did, and deviates only without a payment", async () => {
    const scenario = await loadScenario(shared("data/rts-gmlc"));
    const week = await runDays(scenario, {
      start: "2020-07-01",
      days: 7,
      gap: 0.005,
      pricing: "convex-hull",
      payment: "hull",
    });
    const { totals } = week.at(-1).carry;
    expect(Math.abs(totals.productionCost / 14.94e6 - 1)).toBeLessThan(0.01);
    expect(totals).toMatchObject({ deviations: 0, unservedMwh: 0, shortReserveMwh: 0, upliftPaid: 0 });
    expect(totals.amendmentPaid).toBeCloseTo(totals.lostOpportunity, 4);
    expect(Math.max(...week.map((day) => day.totals.lostOpportunity))).toBeLessThan(25_000);
    const unpaid = await runDays(scenario, { start: "2020-07-01", days: 1, gap: 0.005, payment: "none" });
    expect(Math.min(...unpaid.map((day) => day.totals.deviations))).toBeGreaterThan(4);
    expect(sum(unpaid.map((day) => day.breakdown.balancingPaid))).toBeGreaterThan(0);
  });
});
