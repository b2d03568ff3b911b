import { beforeAll, describe, expect, test } from "vitest";
import { explainUnitDay, loadScenario } from "../../src/index.js";
import { profitCurves } from "../../src/paper/curves.js";
import { payments } from "../../src/payments/table.js";
import { runDays, scenarioOf } from "../support/runs.js";
import { bid, renewable, thermal } from "../support/units.js";

let scarf, medTech, linked;
beforeAll(async () => {
  [scarf] = await runDays(await loadScenario("scarf"), {
    pricing: "convex-hull",
    payment: "hull",
    bandMw: 0.5,
    days: 1,
  });
  medTech = scarf.units.find((unit) => unit.lostOpportunity > 0).offer.name;
  const units = [
    thermal({ name: "base", maxMw: 80, price: 10 }),
    thermal({ name: "peaker", minMw: 10, maxMw: 20, price: 30, minUpPeriods: 3, startupLimitMw: 15, rampDownMw: 4 }),
    renewable([0, 5, 5, 5]),
    bid([5, 5, 5, 5], 9, { divisible: false }),
  ];
  [linked] = await runDays(scenarioOf(units, [95, 50, 50, 50]), { gap: 0, payment: "indicator" });
});

describe("an explanation", () => {
  test("tells the payment, its repair and the ties", async () => {
    const told = await explainUnitDay(scarf, medTech, "commitment");
    expect(told.sentences.join(" ")).toMatch(
      /loses 2\.14.*rather stay off.*1\.43 as an amendment, and 0\.71 .*only ties/,
    );
    expect(told.options.map(({ schedule, verdict }) => [schedule.outputMw[0], verdict])).toEqual([
      [3, "follows"],
      [0, "ties"],
      [2, "ties"],
    ]);
  });

  test("tells a reason to deviate where there is one", async () => {
    const told = await explainUnitDay(scarf, medTech, "lost-opportunity");
    expect(told.sentences.join(" ")).toMatch(/earns 0\.36 more, so it has a reason to deviate/);
  });

  test("names the limits that bind", async () => {
    expect((await explainUnitDay(linked, "peaker", "hull")).periods.map(({ limits }) => limits)).toEqual([
      ["start-up limit"],
      ["minimum up time", "ramp-down limit"],
      ["minimum up time", "minimum output"],
      [],
    ]);
  });

  test("refuses an unknown unit or period", async () => {
    await expect(explainUnitDay(linked, "peeker", "hull")).rejects.toThrow(/Did you mean "peaker"/);
    await expect(profitCurves(linked, "peaker", "hull", 5)).rejects.toThrow(/Give 1 to 4/);
  });
});

describe("profit curves", () => {
  test("are the paper's for Med Tech", async () => {
    for (const [payment, amended] of [
      ["hull", (g) => (-10 / 7) * Math.abs(g - 3)],
      ["output-hull", (g) => (10 / 7) * Math.min(3 - g, 0)],
    ] as const) {
      const { output } = await profitCurves(scarf, medTech, payment, 1);
      expect([output.points[0].mw, output.points.at(-1).mw]).toEqual([2, 6]);
      for (const { mw, before, after } of output.points)
        expect([before, after]).toEqual([(-5 / 7) * mw, amended(mw)].map((value) => expect.closeTo(value, 5)));
      expect(output.infeasible).toMatchObject([{ fromMw: 0, toMw: 2 }]);
      expect(output.off.after).toBeCloseTo(0, 6);
      expect(output.dispatch).toMatchObject({ mw: 3, before: expect.closeTo(-15 / 7, 6), after: expect.closeTo(0, 6) });
    }
  });

  test("mark what ramps and minimum times forbid", async () => {
    const { output } = await profitCurves(linked, "peaker", "indicator", 2);
    expect(output.infeasible.map(({ fromMw, toMw }) => [fromMw, toMw])).toEqual([
      [0, 11],
      [14, 20],
    ]);
    expect(output.off).toMatchObject({ after: null, breaks: expect.stringMatching(/stops after 1 of 3/) });
  });

  test("are plain JSON that runs from the dispatch to the maximum, for every payment and kind of unit", async () => {
    for (const { name, amendment } of payments.entries) {
      for (const { offer, profit, maxProfit } of linked.units) {
        const curves = await profitCurves(linked, offer.name, name, 2);
        const told = await explainUnitDay(linked, offer.name, name);
        expect(JSON.stringify([curves, told])).not.toMatch(/NaN|undefined|Infinity/);
        const { points } = curves.path;
        expect([points[0].before, points.at(-1).before]).toEqual(
          [profit, maxProfit].map((value) => expect.closeTo(value, 4)),
        );
        if (!amendment) continue;
        expect(Math.max(...[...points, ...curves.output.points].map(({ after }) => after ?? -Infinity))).toBeCloseTo(
          maxProfit,
          4,
        );
        expect(told.options.map(({ verdict }) => verdict)).not.toContain("gains");
      }
    }
  });
});
