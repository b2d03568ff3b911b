// What explain and verify say beyond the paper's market.
import { describe, expect, test } from "vitest";
import { explainUnitDay, verifyDay } from "../../src/index.js";
import { profitCurves } from "../../src/paper/curves.js";
import { reasonSentences } from "../../src/paper/outcome.js";
import { FAMILIES } from "../payments/amendments-support.js";
import { runDays, scenarioOf } from "../support/runs.js";
import { store } from "../support/stores.js";
import { renewable, thermal } from "../support/units.js";

const operator = { rulebook: "operator", gap: 0 };
const dayOf = async (scenario, settings) => (await runDays(scenario, settings))[0];
const told = async (day, unit, payment) => (await explainUnitDay(day, unit, payment)).sentences.join("\n");

const S1 = thermal({ name: "S1", maxMw: 30, price: 10 });
const S2 = thermal({ name: "S2", minMw: 90, price: 20, noLoad: 1000 });
const S3 = thermal({ name: "S3", price: 25, startCost: 1000 });

describe("with a real-time market", () => {
  test("verify says where the rule itself sets real-time prices apart", async () => {
    const noted = async (pricing) => {
      const day = await dayOf(scenarioOf([S1, S2], [110]), { ...operator, pricing, payment: "indicator" });
      return (await verifyDay(day, "indicator")).notes.some(({ setting }) => setting === "pricing");
    };
    expect([await noted("zero-sum"), await noted("marginal")]).toEqual([true, false]);
  });

  test("explain gives both settlements, and verify the limit of the guarantee", async () => {
    const units = [
      thermal({ name: "A", price: 10 }),
      thermal({ name: "B", minMw: 20, maxMw: 50, price: 30, startCost: 200 }),
      renewable([40], { actualMw: [10] }),
    ];
    const day = await dayOf(scenarioOf(units, [120]), { ...operator, pricing: "convex-hull", payment: "hull" });
    expect(await told(day, "B", "hull")).toMatch(
      /real-time market then told it to run[^]*680\.00 for its difference in energy and 120\.00 as uplift/,
    );
    expect(await told(day, "W", "hull")).toMatch(
      /lack 30 MWh[^]*day-ahead settlement it received 400\.00[^]*paid 1,020\.00/,
    );
    expect((await explainUnitDay(day, "W", "hull")).periods).toMatchObject([{ energyPrice: 10, realTimePrice: 34 }]);
    const { holds, notes } = await verifyDay(day, "hull");
    expect(holds).toBe(true);
    expect(notes[0]).toMatchObject({ canBreak: [2], text: expect.stringMatching(/on 1 of 1 day.*buy-back/) });
    expect((await verifyDay(await dayOf(scenarioOf(units, [120]), { gap: 0 }), "hull")).notes).toEqual([]);
  });

  test("explain says why a unit that hoped to gain followed, and what a deviator really got", async () => {
    const under = async (units) =>
      told(await dayOf(scenarioOf(units, [110]), { ...operator, payment: "none" }), "S2", "none");
    expect(await under([S1, S2])).toMatch(
      /S2 followed, as its deviation would have gained too little[^]*gain of 1,900\.00[^]*a loss of/,
    );
    expect(await under([S1, S2, S3])).toMatch(
      /S2 deviated[^]*gain of 1,900\.00[^]*turned out, it brought a gain of 550\.00/,
    );
  });
});

test("a miss is never given a rational reason, and nor is a day that recorded none", async () => {
  const day = await dayOf(scenarioOf([S1, S2], [110]), { gap: 0, strategy: "noisy" });
  const unit = day.units.find(({ deviated }) => deviated);
  expect(reasonSentences(unit)).toEqual([expect.stringMatching(/noisy.*control error/)]);
  expect(reasonSentences({ ...unit, reason: undefined, strategy: undefined })[0]).toMatch(/did not record/);
});

test("a unit that deviates for tomorrow's sake is not said to gain today", async () => {
  const unit = thermal({ name: "P", minMw: 10, maxMw: 20, price: 30, startCost: 100 });
  const strategyOptions = { prices: [0, 0, 50, 50] };
  const settings = { gap: 0, periods: 2, payment: "constant-profit", strategy: "look-ahead", strategyOptions };
  const units = [
    thermal({ name: "base", price: 20, adderPerMwh: [20, -10] }),
    { ...unit, minMw: 20, costCurve: unit.costCurve.slice(1) },
  ];
  const day = await dayOf(scenarioOf(units, [15, 15]), settings);
  expect(reasonSentences(day.units[1]).join(" ")).toMatch(
    /sake of later days.*gain of 0\.00 on the day.*gain of 100\.00 afterwards/,
  );
});

test("under a band, a gain is not called a tie", async () => {
  const day = await dayOf(scenarioOf([S1, S2], [110]), {
    gap: 0,
    pricing: "convex-hull",
    bandMw: 5,
    strategy: "follow",
  });
  const words = await told(day, "S1", "lost-opportunity");
  expect(words).toMatch(/within 5 MW of its dispatch[^]*earns 100\.00 more/);
  expect(words).not.toMatch(/ties/);
});

test("explain tells what mitigation did to an offer", async () => {
  const strategyOptions = { startFactor: 10 };
  const scenario = scenarioOf([S1, S3], [110]);
  const day = await dayOf(scenario, { gap: 0, mitigation: "conduct", strategy: "attack", strategyOptions });
  expect(await told(day, "S3", "make-whole")).toMatch(
    /start cost failed the conduct test, and went back[^]*12,000\.00.*3,000\.00/,
  );
});

test("on a network, a price is split by line, and the amended problem keeps the network's gap", async () => {
  const units = [
    thermal({ name: "A", bus: "1", price: 10 }),
    thermal({ name: "B", bus: "2", minMw: 40, maxMw: 50, price: 30 }),
  ];
  const network = {
    buses: [{ name: "1" }, { name: "2" }],
    lines: [{ name: "tie", from: "1", to: "2", reactance: 1, limitMw: 60 }],
    links: [],
    loads: [{ mw: [80], shares: { 2: 1 } }],
  };
  const day = await dayOf({ ...scenarioOf(units, [80]), network }, { gap: 0, pricing: "convex-hull", payment: "hull" });
  expect(await told(day, "A", "hull")).toMatch(
    /averaged 10\.00: 30\.00 for energy and -20\.00 for congestion[^]*line tie/,
  );
  // The line carries 40 of its 60 MW across a difference of 20.
  const { holds, systemWide, notes } = await verifyDay(day, "hull");
  expect([holds, systemWide.amended.dualityGap]).toEqual([true, expect.closeTo(400, 6)]);
  expect(notes[0].text).toMatch(/lost opportunity is 400\.00/);
});

test("a store's day is told with its level, drawn within it, and verified under every amendment", async () => {
  const units = [
    thermal({ name: "base", price: 10 }),
    thermal({ name: "peak", minMw: 40, maxMw: 50, price: 50 }),
    store(),
  ];
  const day = await dayOf(scenarioOf(units, [50, 145]), { gap: 0, pricing: "convex-hull", payment: "hull" });
  expect(day.units[2].lostOpportunity).toBeGreaterThan(1);
  const { sentences, periods } = await explainUnitDay(day, "S", "hull");
  expect(sentences.join("\n")).toMatch(/charge 6\.173 MWh and discharge 5 MWh[^]*level opened at 20 of 40 MWh/);
  expect(periods[1]).toMatchObject({ levelMwh: expect.closeTo(20, 6), limits: ["end minimum"] });
  const { points } = (await profitCurves(day, "S", "hull", 2)).output;
  expect([points[0].mw, points.at(-1).mw]).toEqual([-130 / 8.1, 5].map((mw) => expect.closeTo(mw, 5)));
  for (const { name } of FAMILIES) expect((await verifyDay(day, name)).holds, name).toBe(true);
  expect((await verifyDay(day, "make-whole")).holds).toBe(false);
});
