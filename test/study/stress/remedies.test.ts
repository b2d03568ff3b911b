import { describe, expect, it } from "vitest";
import { resolveSettings } from "../../../src/scenario/resolve.js";
import { runToEnd } from "../../../src/simulation/simulate.js";
import { findRemedies } from "../../../src/study/stress/remedies.js";
import { scarf } from "../../agents/cases.js";
import { runDays, scenarioOf } from "../../support/runs.js";
import { dice, randomUnit, thermal } from "../../support/units.js";

async function remedies(scenario, given, noise = 0.02): Promise<any> {
  const settings = resolveSettings(scenario, { ...given, strategy: "follow" });
  return findRemedies(await runDays(scenario, settings), settings, noise);
}
const deviations = async (scenario, settings) =>
  (await runToEnd(scenario, { ...settings, strategy: "rational" })).totals.deviations;
const charging = (charge) => ({ overChargePerMwh: charge, underChargePerMwh: charge });

describe("the smallest charge", () => {
  const lone = scarf(10, { medTechs: 1 });

  it("is Med Tech's loss of 5/7 on each MWh, when nothing is paid", async () => {
    const { charge, band, tempted, temptation } = await remedies(lone, { pricing: "convex-hull", payment: "none" });
    expect(charge.settings).toEqual(charging(0.7143));
    expect([band, tempted, temptation]).toEqual([null, 1, expect.closeTo(15 / 7, 4)]);
  });

  it.each([1, 2, 3, 4])("stops every deviation in random market %d, and a tenth less does not", async (seed) => {
    const roll = dice(seed);
    const fleet = ["A", "B", "C"].map((name) => randomUnit(roll, 6, { name, owner: name, periodHours: 1 }));
    const scenario = scenarioOf(
      [...fleet, thermal({ maxMw: 200, minMw: 5, price: 60, noLoad: 50 })],
      roll.series(6, 90, 150),
    );
    const settings = { periods: 3, payment: "none", pricing: seed % 2 ? "marginal" : "convex-hull" };
    const { overChargePerMwh: charge } = (await remedies(scenario, settings)).charge.settings;
    expect(await deviations(scenario, { ...settings, ...charging(charge) })).toBe(0);
    expect(await deviations(scenario, { ...settings, ...charging(0.9 * charge) })).toBeGreaterThan(0);
  });

  it("does not exist for a gain inside the band, and closing the band costs noisy units their uplift", async () => {
    const found = await remedies(lone, { pricing: "convex-hull", payment: "lost-opportunity", bandMw: 0.5 });
    expect(found.charge).toBeNull();
    expect(found.band).toEqual({ settings: { bandMw: 0, bandShare: 0 }, noisyCost: expect.closeTo(15 / 7, 4) });
  });

  it("costs honest units the charge on their mean error, and exact ones nothing", async () => {
    // Only the unit in the middle of its range can miss both ways: 100 MW with a mean error of 2 x 0.798.
    const scenario = scenarioOf([thermal({ minMw: 50, maxMw: 150, noLoad: 300 })], new Array(200).fill(100), {
      periods: 4,
    });
    const { charge } = await remedies(scenario, { payment: "none" });
    expect(charge.settings).toEqual(charging(3));
    expect(Math.abs(charge.noisyCost / (3 * 200 * 2 * 0.798) - 1)).toBeLessThan(0.15);
    expect((await remedies(scenario, { payment: "none", days: 1 }, 0)).charge.noisyCost).toBe(0);
  });
});

describe("the widest band", () => {
  it("is none under pay-as-bid, where closing it costs a noisy unit its whole pay", async () => {
    const { band } = await remedies(scenarioOf([thermal()], [10]), {
      pricing: "pay-as-bid",
      payment: "none",
      bandMw: 2,
    });
    expect(band).toEqual({ settings: { bandMw: 0, bandShare: 0 }, noisyCost: expect.closeTo(200, 6) });
  });

  it("is where the charge on the rest of a shut-down no longer covers the loss", async () => {
    // Staying off saves 300 and is charged 5 on 100 MW less the band, so it pays beyond a band of 40.
    const scenario = scenarioOf([thermal({ minMw: 50, maxMw: 150, noLoad: 300 })], [100]);
    const settings = { payment: "none", ...charging(5) };
    expect((await remedies(scenario, settings)).band.settings.bandMw).toBe(40);
    expect(await deviations(scenario, { ...settings, bandMw: 40 })).toBe(0);
    expect(await deviations(scenario, { ...settings, bandMw: 44 })).toBe(1);
    expect((await remedies(scenario, { payment: "lost-opportunity" })).band).toBe("any");
  });
});
