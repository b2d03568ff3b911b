import { describe, expect, it } from "vitest";
import { runToEnd } from "../../../src/simulation/simulate.js";
import { sharedClearing } from "../../../src/study/shared-clearing.js";
import { searchLines } from "../../../src/study/stress/line-search.js";
import { replayScenario } from "../../../src/study/stress/replay.js";
import { searchedLines } from "../../../src/study/stress/wording.js";
import { baseAndPeaker, scarf } from "../../agents/cases.js";
import { scenarioOf } from "../../support/runs.js";
import { thermal } from "../../support/units.js";
import { stress } from "./in-thread.js";

const BOTH = { pricing: ["marginal", "convex-hull"], payment: ["lost-opportunity"] };

/** The matrix's gains, each of which must be exact and must replay through a plain run. */
async function gains(scenario, spec) {
  const { cells, findings, searches } = await stress(scenario, spec);
  expect(searches.flatMap(({ errors }) => errors)).toEqual([]);
  for (const finding of findings) {
    const replay = replayScenario(scenario, finding);
    const profit = async (settings) => (await runToEnd(replay, settings)).ownerProfits[finding.owner];
    expect((await profit({})) - (await profit({ assignments: [] }))).toBeCloseTo(finding.gain, 6);
    expect(finding.status).toBe("exact");
  }
  return cells.map(({ gain }) => gain);
}

const near = (...values) => values.map((value) => expect.closeTo(value, 2));

describe("the search finds the known gains", () => {
  const lone = scarf(10, { medTechs: 1 });

  it("5/14 at the band's edge, which capped-band and marginal prices remove", async () => {
    const spec = {
      ...BOTH,
      payment: ["lost-opportunity", "capped-band"],
      attacks: ["band-edge"],
      settings: { bandMw: 0.5 },
    };
    expect(await gains(lone, spec)).toEqual(near(0, 0, 5 / 14, 0));
  });

  it("up to 15 for a lone Med Tech that overstates its cost, and nothing beside a twin", async () => {
    const spec = { attacks: ["markup"], owners: ["Med Tech 1"], payment: ["lost-opportunity"] };
    expect(await gains(lone, spec)).toEqual(near(15));
    expect(await gains(scarf(10), { ...spec, trials: 10 })).toEqual([0]);
  });

  const huaBaldick = scenarioOf(
    [
      thermal({ name: "G1", minMw: 10, maxMw: 50, price: 50, startCost: 100 }),
      thermal({ name: "Block", minMw: 50, maxMw: 50, price: 10, startCost: 100 }),
    ],
    [35],
  );

  it("100 for a block that can never run and offers no start-up cost, at marginal prices only", async () => {
    expect(await gains(huaBaldick, { ...BOTH, attacks: ["self-commit"], owners: ["Block"] })).toEqual(near(100, 0));
    expect(await gains(huaBaldick, { ...BOTH, attacks: ["paid-idle"], owners: ["Block"] })).toEqual(near(500, 0));
  });

  it("600 for an idle block that understates its minimum up time, at marginal prices only", async () => {
    const units = [
      thermal({ name: "Cheap", maxMw: 80, price: 10 }),
      thermal({ name: "Dear", maxMw: 50, price: 50 }),
      thermal({ name: "Block", minMw: 30, maxMw: 30, price: 30, minUpPeriods: 3 }),
    ];
    const spec = { ...BOTH, attacks: ["false-limits"], owners: ["Block"] };
    expect(await gains(scenarioOf(units, [20, 90, 20]), spec)).toEqual(near(600, 0));
  });

  it("1,600 for the owner of both units whose peaker overstates its minimum up time", async () => {
    const spec = { ...BOTH, pricing: ["convex-hull"], attacks: ["false-limits"] };
    expect(await gains(baseAndPeaker(1, { owner: "Both" }), { ...spec, trials: 1 })).toEqual(near(1600));
    // A longer search finds far more: a slow ramp leaves demand unserved, and the price goes to the scarcity price.
    expect((await gains(baseAndPeaker(1, { owner: "Both" }), { ...spec, trials: 20 }))[0]).toBeGreaterThan(100_000);
    expect(await gains(baseAndPeaker(), { ...spec, owners: ["Peaker"], trials: 1 })).toEqual([0]);
  });

  it("the least withholding that brings in a dearer unit", async () => {
    const scenario = scenarioOf([thermal({ name: "Cheap", price: 10 }), thermal({ name: "Dear", price: 30 })], [73]);
    const [gain] = await gains(scenario, { attacks: ["withhold"], owners: ["Cheap"] });
    expect(gain).toBeGreaterThan(1459.5);
    expect(gain).toBeLessThanOrEqual(73 * 20);
  });

  it("a ramp across midnight, which only make-whole pays for", async () => {
    const units = [
      thermal({ name: "Base", price: 10 }),
      thermal({ name: "Slow", minMw: 10, maxMw: 20, price: 30, minUpPeriods: 3 }),
    ];
    const spec = {
      payment: ["make-whole", "lost-opportunity"],
      attacks: ["midnight-ramp"],
      owners: ["Slow"],
      trials: 6,
    };
    // Two held periods at 10 MW and a premium of 120, less a loss of 20 on 20 MWh.
    expect(await gains(scenarioOf(units, new Array(6).fill(50), { periods: 3 }), spec)).toEqual(near(2000, 0));
  });

  it("pay for staying off after a low offer, under a constant profit but not the indicator", async () => {
    const units = [
      thermal({ name: "Base", maxMw: 200, price: 20 }),
      thermal({ name: "Dear", minMw: 50, maxMw: 100, price: 25 }),
      thermal({ name: "Block", minMw: 150, maxMw: 150, price: 5 }),
    ];
    const { findings } = await stress(scenarioOf(units, [210]), {
      pricing: ["convex-hull"],
      payment: ["constant-profit", "indicator"],
      attacks: ["paid-idle"],
      owners: ["Dear"],
    });
    expect(findings.map(({ payment, beyondBandMwh }) => [payment, beyondBandMwh > 0])).toEqual([
      ["constant-profit", true],
    ]);
  });
});

describe("controls", () => {
  it("a convex market of many identical small units has no finding, and says what was searched", async () => {
    const units = Array.from({ length: 12 }, (_, k) => thermal({ name: `G${k}`, maxMw: 10 }));
    const scenario = scenarioOf(units, [55, 72], { periods: 1, bandMw: 1 });
    const result = await stress(scenario, { ...BOTH, owners: ["G0", "G11"], trials: 6 });
    expect(result.findings).toEqual([]);
    expect(searchedLines(result).filter(([, text]) => /^[1-9]\d* moves by 2 owners/.test(text))).toHaveLength(7);
    const pivotal = await stress(
      { ...scenario, demandMw: [55, 115] },
      { attacks: ["markup"], owners: ["G0"], trials: 2 },
    );
    expect(pivotal.findings[0].gain).toBeGreaterThan(1);
  });

  it("more designs need no more clearings", async () => {
    const clearings = async (designs) => {
      const clearing = sharedClearing();
      await stress(
        baseAndPeaker(),
        { ...designs, attacks: ["self-commit", "withhold"], owners: ["Peaker"], trials: 1 },
        { clearing },
      );
      return clearing.count();
    };
    expect(await clearings({ ...BOTH, payment: ["none", "make-whole", "hull"] })).toBe(3);
    expect(await clearings({})).toBe(3);
  });
});

describe("the line search", () => {
  const climb = async (trials) => {
    const [best, line] = [[0, 0], { values: [1, 10, 100, 1000], neutral: 0, at: (value) => value }];
    let tried = 0;
    const { cutShort } = await searchLines([line], { trials, objectives: 2, leastGain: 0.01 }, async (value) => {
      const gains = [value < 3.3 ? value : 0, value < 777 ? 2 * value : -5];
      gains.forEach((gain, k) => (best[k] = Math.max(best[k], gain)));
      tried++;
      return { gains, fresh: true };
    });
    return { best, tried, cutShort };
  };

  it("closes in on each objective's own cliff, and keeps to its trials", async () => {
    expect(await climb(100)).toMatchObject({
      best: [expect.closeTo(3.3, 2), expect.closeTo(1554, 0)],
      cutShort: false,
    });
    expect(await climb(6)).toMatchObject({ tried: 6, cutShort: true });
  });
});
