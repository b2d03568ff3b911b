import { beforeAll, expect, test } from "vitest";
import { Memo } from "../../src/base/memo.js";
import { resolveSettings } from "../../src/scenario/resolve.js";
import { runToEnd } from "../../src/simulation/simulate.js";
import { loadSolver } from "../../src/solver/highs.js";
import { groupRuns } from "../../src/study/compare/groups.js";
import { run } from "../../src/study/jobs/compare.js";
import { sharedClearing } from "../../src/study/shared-clearing.js";
import { RULES } from "../pricing/cases.js";
import { scenarioOf } from "../support/runs.js";
import { thermal } from "../support/units.js";

beforeAll(loadSolver);

const scenario = scenarioOf(
  [
    thermal({ name: "S1", maxMw: 30, price: 10 }),
    thermal({ name: "S2", minMw: 90, price: 20, noLoad: 1000, startCost: 70 }),
    thermal({ name: "S3", maxMw: 200, price: 90 }),
  ],
  [110, 20, 125],
  { periods: 1 },
);

async function job(designs, mostBytes = undefined, on = scenario) {
  const clearing = sharedClearing(mostBytes);
  const runs = designs.map((design) => resolveSettings(on, design));
  const context = { scenario: () => on, localise: (given) => given, clearing, progress() {} };
  return { figures: await run({ kind: "compare", source: "", runs }, context), clearings: clearing.count() };
}

test("with truthful followers, twelve rules cost one clearing a day, even with room for only one", async () => {
  const designs = RULES.map((pricing) => ({ pricing, strategy: "follow" }));
  expect(designs).toHaveLength(12);
  expect((await job(designs, 1500)).clearings).toBe(3);
  expect((await job(designs, 0)).clearings).toBe(36);
});

test("designs that part ways clear apart, and each equals a run of its own", async () => {
  const designs = [{ payment: "none" }, { payment: "hull" }, { strategy: "noisy" }, { strategy: "learner" }];
  const { figures, clearings } = await job(designs);
  expect(clearings).toBeGreaterThan(3);
  expect(figures[0].totals.deviations).toBeGreaterThan(0);
  for (const [k, design] of designs.entries())
    expect(figures[k].totals).toEqual((await runToEnd(scenario, design)).totals);
});

test("a run's statistics in a worked case", async () => {
  const { figures } = await job(["none", "make-whole"].map((payment) => ({ payment, strategy: "follow" })));
  // Prices are 10, 10 and 20. S2 starts twice, and loses 1,970 and then 1,070.
  expect(figures[0].statistics).toMatchObject({
    meanPrice: expect.closeTo((1100 + 200 + 2500) / 255),
    priceVolatility: expect.closeTo(Math.sqrt(200 / 9)),
    highestPrice: 20,
    largestIncentive: expect.closeTo(1970),
    unitsWithIncentive: 1,
    topThreeShare: null,
  });
  expect(figures[1].statistics).toMatchObject({ largestIncentive: 0, unitsWithIncentive: 0, topThreeShare: 1 });
  expect((await job([{ pricing: "pay-as-bid" }])).figures[0].statistics.meanPrice).toBeNull();
  const free = scenarioOf([thermal({ minMw: 10, noLoad: 5 })], [10]);
  expect((await job([{ pricing: "ip" }], undefined, free)).figures[0].statistics.meanPrice).toBe(0);
});

test("the top three owners' share adds up each owner's units", async () => {
  const units = ["a", "a", "b", "c", "d"].map((owner, k) =>
    thermal({ name: `G${k}`, owner, mustRun: true, noLoad: 10 * (k + 1) }),
  );
  const { figures } = await job([{}], undefined, scenarioOf(units, [50]));
  expect(figures[0].statistics.topThreeShare).toBeCloseTo((50 + 40 + 30) / 150);
  const merged = scenarioOf(
    units.map((unit) => ({ ...unit, owner: unit.owner === "b" ? "a" : unit.owner })),
    [50],
  );
  expect((await job([{}], undefined, merged)).figures[0].statistics.topThreeShare).toBe(1);
});

test("a memo stays within its bytes, keeps what was used last, and hands out copies", () => {
  const memo = new Memo(3000);
  const get = (key) => memo.get(key, () => Array.from({ length: 100 }, () => key + 0.5));
  for (let key = 1; key <= 50; key++) {
    get(0)[0] = -1;
    get(key);
  }
  expect([memo.misses, get(0)[0]]).toEqual([51, 0.5]);
  expect(memo.bytes).toBeLessThanOrEqual(3000);
});

test("jobs keep followers together, and are halved only for idle threads", () => {
  const sizes = (designs, lanes) => {
    const runs = designs
      .map((design) => resolveSettings(scenario, design))
      .map((settings) => ({ ...settings, source: "s", settings }));
    const groups = groupRuns(runs, { scenarios: { s: scenario } }, lanes);
    expect(groups.flat().sort((a, b) => a - b)).toEqual([...runs.keys()]);
    return groups.map(({ length }) => length);
  };
  const followers = (more) => RULES.map((pricing) => ({ pricing, strategy: "follow", ...more }));
  expect(sizes(followers({}), 1)).toEqual([12]);
  expect(sizes(followers({}), 2)).toEqual([6, 6]);
  expect(
    sizes(
      [1, 2].flatMap((seed) => followers({ seed })),
      1,
    ),
  ).toEqual([24]);
  expect(
    sizes(
      [1, 2].flatMap((seed) => followers({ seed, demandNoise: 0.1 })),
      2,
    ),
  ).toEqual([12, 12]);
  expect(sizes([{ payment: "none" }, { payment: "make-whole" }], 2)).toEqual([1, 1]);
});
