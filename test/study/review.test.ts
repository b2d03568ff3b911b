import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { loadScenario } from "../../src/scenario/load.js";
import { runToEnd } from "../../src/simulation/simulate.js";
import { run as followAll } from "../../src/study/jobs/review.js";
import { assembler } from "../../src/study/review/assemble.js";
import { briefOf } from "../../src/study/review/brief.js";
import { readReview } from "../../src/study/review/folder.js";
import { planReview } from "../../src/study/review/plan.js";
import { rank } from "../../src/study/review/ranking.js";
import { review } from "../../src/study/review/run-review.js";
import { parseSpec } from "../../src/study/review/spec.js";
import { answerTable, beatenTable } from "../../src/study/review/tables.js";
import { sharedClearing } from "../../src/study/shared-clearing.js";
import { scratch } from "../support/cli.js";
import { ruleModule, smallScenario } from "./fixtures.js";

const QUICK = { stress: false, dispatches: 2, settings: { gap: 0 } };
const ONE_THREAD = { threads: 1 };

const designOf = ({ designs }, pricing, payment) =>
  designs.find((own) => own.pricing === pricing && own.payment === payment);

function scenarioFile(folder, fields) {
  const file = join(folder, "market.yaml");
  writeFileSync(file, JSON.stringify({ version: 1, ...fields }));
  return file;
}

test("in a convex market nothing differs, and all forty designs share one row", async () => {
  const units = [10, 30].map((costPerMwh) => ({ name: `G${costPerMwh}`, capacityMw: 100, costPerMwh }));
  const source = scenarioFile(scratch(), { units, demand: [50, 150], settings: { periods: 2 } });
  const found = await review({ source, ...QUICK }, ONE_THREAD);
  expect(found).toMatchObject({ format: "uplift-review", version: 1, rulebook: "operator", failures: [] });
  expect(found.designs.map(({ consumerPayment }) => consumerPayment.value)).toEqual(
    new Array(40).fill(expect.closeTo(5000)),
  );
  expect(found.designs.every((own) => own.keptUnderNoise === null && own.deviations === 0)).toBe(true);
  expect(found.verdict.ties.map(({ length }) => length)).toEqual([40]);
  expect(found.verdict.sentences[0]).toMatch(/^Keep the baseline.*nothing differs/);
  expect(answerTable(found).rows).toHaveLength(1);
});

test("where make-whole is enough the baseline is kept, and each figure is that of a run of its own", async () => {
  const folder = scratch();
  const name = "<img src=x onerror=alert(1)>";
  const units = [
    { name: `${name} 1`, owner: name, capacityMw: 30, costPerMwh: 10 },
    { name: "S2", capacityMw: 100, minMw: 90, costPerMwh: 20, noLoadCostPerHour: 1000 },
  ];
  const source = scenarioFile(folder, {
    name,
    currency: "EUR",
    firstDate: "2025-03-03",
    units,
    demand: [110],
    settings: { periods: 1 },
  });
  const asked = {
    source,
    ...QUICK,
    pricing: ["marginal", "convex-hull"],
    payment: ["make-whole", "indicator", "commitment"],
  };
  const out = join(folder, "out");
  const found = await review(asked, { ...ONE_THREAD, folder: out });
  expect(found.designs[0]).toMatchObject({
    consumerPayment: { value: 3000, low: 3000, high: 3000 },
    deviations: 0,
    keptUnderNoise: 1,
  });
  expect(found.verdict.designs).toContainEqual({ pricing: "marginal", payment: "make-whole" });
  expect(found.verdict.sentences[0]).toContain("among the best");
  expect(designOf(found, "marginal", "indicator").beatenBy).toEqual(found.baseline);

  const scenario = await loadScenario(source);
  for (const design of found.designs) {
    const settings = { ...found.settings, ...design.settings };
    const [followed, played] = [
      await runToEnd(scenario, settings),
      await runToEnd(scenario, { ...settings, strategy: "rational" }),
    ];
    expect(design).toMatchObject({
      consumerPayment: { value: followed.totals.consumerPayment },
      billParts: {
        uplift: expect.closeTo(followed.totals.upliftPaid),
        amendments: expect.closeTo(followed.totals.amendmentPaid),
      },
      unrecoveredCost: followed.breakdown.unrecoveredCost,
      profitByOwner: followed.ownerProfits,
      incentiveLeft: played.totals.incentiveLeft,
      deviations: played.totals.deviations,
      deviationCost: played.totals.systemCost - followed.totals.systemCost,
    });
  }
  // The price rises from 10 to 30 on 110 MWh, and make-whole falls from 1,900 to 100.
  expect(designOf(found, "convex-hull", "make-whole").why).toMatchObject({
    amount: expect.closeTo(400),
    parts: { energy: expect.closeTo(2200), uplift: expect.closeTo(-1800) },
    units: [{ unit: `${name} 1`, amount: expect.closeTo(400) }],
    periods: [{ setter: { unit: "S2", how: "break-even" }, baselineSetter: { unit: `${name} 1`, how: "margin" } }],
  });

  expect(await readReview(out)).toEqual(JSON.parse(JSON.stringify(found)));
  const brief = readFileSync(join(out, "brief.html"), "utf8");
  for (const text of ["<svg", "€3,000", "3 March 2025", "&#60;img src=x"]) expect(brief).toContain(text);
  expect(brief).not.toMatch(/<img|<script|<link|NaN|undefined|null|consumerPayment|keptUnderNoise/);
});

test("where only an amendment stops deviation, the verdict names it", async () => {
  const settings = { gap: 0, rulebook: "paper" as const, bandMw: 5 };
  const payment = ["make-whole", "lost-opportunity", "capped-band", "indicator"];
  const asked = {
    ...QUICK,
    settings,
    pricing: ["convex-hull"],
    baseline: ["convex-hull", "lost-opportunity"],
    payment,
  };
  const found = await review({ source: smallScenario(scratch(), { days: 1 }), ...asked }, ONE_THREAD);
  expect(found.designs.map((own) => [own.payment, own.deviations > 0, own.deviationCost > 0])).toEqual([
    ["lost-opportunity", true, true],
    ["make-whole", true, true],
    ["capped-band", false, false],
    ["indicator", false, false],
  ]);
  expect(found.verdict.designs).toContainEqual({ pricing: "convex-hull", payment: "capped-band" });
  expect(found.verdict.sentences.join(" ")).toMatch(/capped-band[^.]*the cost of deviations falls/);
  expect(designOf(found, "convex-hull", "indicator").keptUnderNoise).toBeLessThan(0.5);
});

test("a difference that changes sign between dispatches is not coloured, ranked or put into a sentence", async () => {
  const source = smallScenario(scratch(), { days: 1 });
  const plan = await planReview(parseSpec({ source, ...QUICK, pricing: ["marginal"], payment: ["lost-opportunity"] }));
  const context: any = {
    scenario: () => plan.scenario,
    localise: (own) => own,
    clearing: sharedClearing(),
    progress() {},
  };
  const [real] = await followAll({ kind: "review", source, runs: [plan.designs[0]], burnIn: 0 }, context);
  const withSavings = (savings) => {
    const bill = ({ design, repeat }) => real.totals.consumerPayment - design * savings[repeat];
    const ends = new Map(
      plan.runs.map((run) => [run, { ...real, totals: { ...real.totals, consumerPayment: bill(run) } }]),
    );
    const found = assembler(plan)({ ends }, true);
    const tones = [answerTable(found), beatenTable(found)].flatMap(({ rows }) =>
      rows.flat().flatMap(({ tone }) => tone ?? []),
    );
    return { found, tones, text: found.verdict.sentences.join(" ") };
  };
  const [flips, holds] = [withSavings([777, -5]), withSavings([777, 5])];
  expect(flips.found.designs[1].differences.consumerPayment).toMatchObject({ low: -777, high: 5, resolved: false });
  expect([flips.tones, flips.found.verdict.designs.length]).toEqual([[], 2]);
  expect(flips.text).toMatch(/^Nothing is resolved/);
  expect(flips.text).not.toContain("777");
  expect(briefOf(flips.found)).not.toMatch(/class="whole (good|bad)"/);
  expect([holds.tones, holds.found.verdict.designs.length]).toEqual([["good"], 1]);
  expect(holds.text).toMatch(/is beaten.*pay 777 less \(26%; range 5.00 to 777\)/);
});

test("designs that beat each other in a circle all remain, and one that lacks an answer beats none", () => {
  const on = (...values) => ({ repeats: values.map((value) => new Map([[1, value]])), proven: false });
  const [low, high, wide] = [on(1, 1), on(2, 2), on(0, 3)];
  const scores = (consumerPayment, unrecoveredCost, deviationCost) => ({
    consumerPayment,
    unrecoveredCost,
    deviationCost,
  });
  const circle = [
    scores(low, wide, high),
    scores(high, low, wide),
    scores(wide, high, low),
    scores(on(9, 9), on(9, 9), on(9, 9)),
  ];
  expect(rank(circle, 0.005).unbeaten).toEqual([[0], [1], [2]]);
  expect(rank([scores(high, low, low), scores(low, low, undefined)], 0.005).unbeaten).toEqual([[0], [1]]);
});

test("a part that fails is named in the brief, the rest is kept, and a resume does only that part", async () => {
  const folder = scratch();
  const [broken, out] = [join(folder, "broken"), join(folder, "out")];
  const failing = ruleModule(
    folder,
    "failing",
    `if (fs.existsSync(${JSON.stringify(broken)})) throw new Error("no coffee")`,
  );
  const source = smallScenario(folder, { days: 1 });
  const asked = { source, ...QUICK, dispatches: 1, pricing: [failing, "convex-hull"], payment: ["hull"] };
  writeFileSync(broken, "");
  const seen = [];
  const first = await review(asked, {
    ...ONE_THREAD,
    folder: out,
    onUpdate: (own) => seen.push([own.designs.length, own.finished]),
  });
  expect([seen[0], seen.at(-1)]).toEqual([
    [0, false],
    [2, true],
  ]);
  expect(first.verdict.sentences.at(-1)).toContain("could not be finished");
  expect(readFileSync(join(out, "brief.html"), "utf8")).toContain("day 1: no coffee");

  rmSync(broken);
  const resumed = [];
  const second = await review(asked, { ...ONE_THREAD, folder: out, onProgress: (own) => resumed.push(own.resumed) });
  expect([second.designs.length, second.failures, Math.max(...resumed)]).toEqual([3, [], 2]);
  await expect(review({ ...asked, seeds: 2 }, { folder: out })).rejects.toThrow("cannot resume");
});

test("the search for gaming is part of it, and it can be cancelled", async () => {
  const source = smallScenario(scratch(), { days: 1 });
  const asked = { source, dispatches: 1, settings: { gap: 0 }, pricing: ["marginal"], payment: ["none"], trials: 2 };
  const shares = [];
  const found = await review(asked, { ...ONE_THREAD, onProgress: ({ share }) => shares.push(share) });
  expect(found.designs.map(({ gaming }) => gaming.owner)).toEqual(["S2", null]);
  expect(found.designs[0].ranges.gaming.low).toBeGreaterThan(0);
  expect(shares.at(-1)).toBe(1);
  const stop = new AbortController();
  const stopped = review(asked, {
    ...ONE_THREAD,
    signal: stop.signal,
    onUpdate: () => stop.abort(new Error("enough")),
  });
  await expect(stopped).rejects.toThrow("enough");
});

test.each([
  [{ pricing: ["convex-hul"] }, /Did you mean "convex-hull"/],
  [{ pricing: ["zero-sum"], payment: ["hull"] }, /needs revenue that is linear/],
  [{ baseline: ["hull", "linear"] }, /two of a kind/],
  [{ pricing: ["marginal"], settings: { pricingOptions: { minUpHours: 4 } } }, /no design of this review takes them/],
  [{ dispatches: 0 }, /dispatches/],
  [{ burnIn: 1, settings: { days: 1 } }, /leaves nothing/],
])("%j is refused before any work starts", async (fields, message) => {
  const folder = join(scratch(), "out");
  const refusal = review({ source: "scarf", ...fields }, { folder });
  await expect(refusal).rejects.toMatchObject({ name: "InputError", message: expect.stringMatching(message) });
  expect(existsSync(folder)).toBe(false);
});
