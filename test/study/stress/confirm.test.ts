import { describe, expect, it } from "vitest";
import { clearMarket } from "../../../src/clearing/clear.js";
import { verdict } from "../../../src/study/stress/confirm.js";
import { scenarioOf } from "../../support/runs.js";
import { thermal } from "../../support/units.js";
import { stress } from "./in-thread.js";

const run = (profits, open = 10): any => ({ profits, open, idlePaid: 0, path: null, systemCost: 1000 });
const judge = (truthful, attacked, tightTruthful, tightAttacked) =>
  verdict(
    "markup",
    { truthful: { ...truthful, path: "true" }, attacked },
    { truthful: { ...tightTruthful, path: "true" }, attacked: tightAttacked, crossedDays: [] },
  ).status;

describe("a gain at a nonzero gap", () => {
  it("is confirmed only if it stands clear of the noise at both gaps", () => {
    expect(judge(run([100]), run([900]), run([110]), run([890]))).toBe("confirmed");
    expect(judge(run([100]), run([900]), run([110]), run([300]))).toBe("unresolved");
    expect(judge(run([100]), run([115]), run([100]), run([115]))).toBe("unresolved");
  });

  it("counts noise that cancels over the days", () => {
    expect(judge(run([0, 500]), run([300, 500]), run([500, 0]), run([300, 500]))).toBe("unresolved");
  });

  it("is settled either way by proven optima", () => {
    expect(judge(run([100]), run([900]), run([100], 0), run([101], 0))).toBe("exact");
    expect(judge(run([100]), run([900]), run([100], 0), run([100], 0))).toBeUndefined();
  });
});

describe("a market in which the gap alone makes a gain", () => {
  // At a nonzero gap this operator leaves out the small unit if it sees any misreport. That costs 1 of 1,101, and lifts
  // the price from 11 to 12. Its bounds are honest.
  const units = [
    thermal({ name: "Big", price: 10 }),
    thermal({ name: "Small", maxMw: 5, price: 11 }),
    thermal({ name: "Dear", price: 12 }),
  ];
  const scenario = scenarioOf(units, [101]);
  const sloppy = (downTo) => ({
    clear(market, options) {
      const best = clearMarket(market, { ...options, gap: 0 });
      if (options.gap <= downTo || !(market.units[0] as any).mustRun) return best;
      const without = market.units.with(1, { ...market.units[1], availableMw: [0] });
      const worse = clearMarket({ ...market, units: without }, { ...options, gap: 0 });
      return { ...worse, lowerBound: best.cost, gap: 1 - best.cost / worse.cost };
    },
  });
  const spec = { attacks: ["self-commit"], owners: ["Big"] };

  it.each([
    [{ confirm: 0 }, 0, ["unresolved"]],
    [{ confirmGap: 0.0005 }, 0.0005, []],
    [{}, 0, []],
  ])("never has it confirmed, with %j", async (options, downTo, statuses) => {
    const { findings, cells } = await stress(scenario, { ...spec, ...options }, sloppy(downTo));
    expect(findings.map(({ status }) => status)).toEqual(statuses);
    expect(cells[0]).toMatchObject({ gain: 0, unresolvedGain: expect.closeTo(100 * statuses.length, 4) });
  });

  it("nor where the tighter gap is still wide enough to leave the same dispatch", async () => {
    const { findings } = await stress(scenario, { ...spec, confirmGap: 0.0025 }, sloppy(0));
    expect(findings).toMatchObject([{ status: "unresolved", gain: expect.closeTo(100, 4) }]);
  });
});
