// Stress tests under a tariff, mitigation, real time, a network and stores. Each gain is worked by hand, and replayed.
import { describe, expect, it } from "vitest";
import { resolveSettings } from "../../../src/scenario/resolve.js";
import { runToEnd } from "../../../src/simulation/simulate.js";
import { sharedClearing } from "../../../src/study/shared-clearing.js";
import { searchGaming } from "../../../src/study/stress/gaming.js";
import { play } from "../../../src/study/stress/play.js";
import { withMove } from "../../../src/study/stress/move.js";
import { replayScenario } from "../../../src/study/stress/replay.js";
import { stoppedText } from "../../../src/study/stress/rule-wording.js";
import { scenarioOf } from "../../support/runs.js";
import { store } from "../../support/stores.js";
import { thermal } from "../../support/units.js";
import { stress } from "./in-thread.js";

const near = (value) => expect.closeTo(value, 2);

/** The findings, each of which must replay through a plain run. */
async function found(scenario, spec, steps?) {
  const { findings, searches } = await stress(scenario, { ...spec, settings: { gap: 0, ...spec.settings } }, { steps });
  expect(searches.flatMap(({ errors }) => errors)).toEqual([]);
  for (const finding of findings) {
    const replay = replayScenario(scenario, finding);
    const profit = async (settings) => (await runToEnd(replay, settings)).ownerProfits[finding.owner];
    expect([await profit({}), await profit({ assignments: [] })]).toEqual(
      [finding.profit, finding.truthfulProfit].map(near),
    );
    expect(finding.paymentGain + finding.marketGain).toBeCloseTo(finding.gain, 6);
  }
  return findings;
}

const WITH_RULES = ["search", "confirm", "rules"];
const removers = ({ rules }: any) => rules.filter(({ removes }) => removes).map(({ settings }) => settings);

describe("a ramp across midnight under make-whole", () => {
  const units = [
    thermal({ name: "Base", price: 10 }),
    thermal({ name: "Slow", minMw: 10, maxMw: 20, price: 30, minUpPeriods: 3 }),
  ];
  const scenario = scenarioOf(units, new Array(6).fill(50), { periods: 3 });
  const spec = { attacks: ["midnight-ramp"], owners: ["Slow"], trials: 6 };

  it("pays while carried offers are free, and the report names the rule that stops it", async () => {
    const [finding] = await found(scenario, spec, WITH_RULES);
    expect(finding).toMatchObject({ gain: near(2000), paymentGain: near(2800), marketGain: near(-800) });
    expect(removers(finding)).toContainEqual({ carriedOffers: "frozen" });
    expect(removers(finding)).not.toContainEqual({ realTime: true });
    expect(stoppedText(finding, String)).toContain("freezing carried offers (carriedOffers=frozen)");
  });

  it("does not pay once they are frozen", async () => {
    expect(await found(scenario, { ...spec, settings: { carriedOffers: "frozen" } })).toEqual([]);
  });
});

describe("a unit that must start, and is made whole", () => {
  // It runs at its minimum of 2 MW, so that an energy mark-up earns little: at most 3 x 20 on 2 MWh.
  const needed = { name: "Needed", minMw: 2, maxMw: 20, price: 20, startCost: 500 };
  const scenario = scenarioOf([thermal({ name: "Base", price: 10 }), thermal(needed)], [101]);
  const spec = { attacks: ["markup"], owners: ["Needed"], trials: 8 };

  it("marks up its start cost as far as the search reaches, which mitigation removes", async () => {
    const [finding] = await found(scenario, { ...spec, reach: 10 }, WITH_RULES);
    expect(finding).toMatchObject({ atLimit: true, marketGain: near(0) });
    expect(finding.gain).toBeGreaterThan(4000);
    expect(removers(finding)).toEqual([{ mitigation: "conduct-impact" }, { mitigation: "conduct" }]);
  });

  it.each([2, 0.37])("is held to a conduct threshold of %d times that cost", async (conductFixedShare) => {
    const findings = await found(scenario, { ...spec, settings: { mitigation: "conduct", conductFixedShare } });
    expect(findings).toMatchObject([
      { gain: near(500 * conductFixedShare), plan: { extraStartCost: 500 * conductFixedShare } },
    ]);
  });

  it("gains the sum of two thresholds by a pair of moves", async () => {
    const settings = { mitigation: "conduct" };
    const [pair, single] = await found(scenario, { ...spec, pairs: true, settings });
    expect([pair.attack, pair.gain, single.gain]).toEqual(["pair", near(1000 + 3 * 20 * 2), near(1000)]);
  });

  it("gives a review the gaming of each design, and no buy-back without real time", async () => {
    const designs = ["make-whole", "none"].map((payment) =>
      resolveSettings(scenario, { payment, gap: 0, mitigation: "conduct" }),
    );
    const result = await searchGaming(scenario, { ...spec, designs }, { threads: 1 });
    expect(result.designs).toMatchObject([
      { gaming: { gain: near(1000), low: near(1000), high: near(1000), attack: "markup", owner: "Needed" } },
      { gaming: { gain: 0, high: 0, attack: null }, buyBackGain: null },
    ]);
  });
});

it("an owner withholds just the tenth that passes the conduct test", async () => {
  const scenario = scenarioOf([thermal({ name: "Cheap", price: 10 }), thermal({ name: "Dear", price: 30 })], [90.01]);
  const spec = { attacks: ["withhold"], owners: ["Cheap"], trials: 1, settings: { mitigation: "conduct" } };
  expect(await found(scenario, spec)).toMatchObject([{ plan: { capacityFactor: 0.9 }, marketGain: near(90 * 20) }]);
});

describe("buying back", () => {
  const units = [
    thermal({ name: "A", price: 10 }),
    thermal({ name: "M", maxMw: 50, price: 30 }),
    thermal({ name: "P", minMw: 60, price: 31 }),
  ];
  const spec = { attacks: ["buy-back"], owners: ["M"], payment: ["hull"] };

  it("beats an amendment where an absence starts a block-loaded unit", async () => {
    const findings = await found(scenarioOf(units, [140]), { ...spec, settings: { rulebook: "operator" } });
    expect(findings).toMatchObject([{ attack: "buy-back", gain: near(800), paymentGain: near(0), status: "exact" }]);
  });

  it("is not searched without a real-time market", async () => {
    expect((await stress(scenarioOf(units, [140]), spec)).skipped).toEqual([expect.stringContaining("no real-time")]);
  });
});

it("an owner in a load pocket games make-whole, as it could not on one node, and mitigation holds it", async () => {
  const units = [
    thermal({ name: "Far", bus: "Out", maxMw: 200, price: 10 }),
    thermal({ name: "Near", bus: "In", minMw: 30, maxMw: 50, price: 10, startCost: 600 }),
  ];
  const network = {
    buses: [{ name: "Out" }, { name: "In" }],
    lines: [{ name: "Tie", from: "Out", to: "In", reactance: 1, limitMw: 80 }],
    links: [],
    loads: [{ mw: [100], shares: { In: 1 } }],
  };
  const scenario = { ...scenarioOf(units, [100]), network };
  const gains = async (settings) =>
    (await found(scenario, { attacks: ["markup"], owners: ["Near"], trials: 4, settings })).map(
      ({ paymentGain }) => paymentGain,
    );
  expect((await gains({}))[0]).toBeGreaterThan(1200);
  expect(await gains({ mitigation: "conduct" })).toEqual([near(1200)]);
  expect(await gains({ network: false })).toEqual([]);
});

it.each(["withhold", "markup"])("a battery that sets the evening's price gains by %s", async (attack) => {
  // Truthfully it shifts the 30 MWh that Base lacks at a price of 10 both ways. Either move lifts the second to near 50.
  const battery = store({
    name: "Battery",
    maxChargeMw: 40,
    maxDischargeMw: 40,
    chargeEfficiency: 1,
    dischargeEfficiency: 1,
    openingMwh: 0,
    endMinimumMwh: 0,
  });
  const units = [thermal({ name: "Base", price: 10 }), thermal({ name: "Peak", price: 50 }), battery];
  const [{ gain, paymentGain }] = await found(scenarioOf(units, [20, 130]), {
    attacks: [attack],
    owners: ["Battery"],
    trials: 20,
  });
  expect([gain > 28 * 40, gain <= 30 * 40 + 1e-6, paymentGain]).toEqual([true, true, near(0)]);
});

it("designs that share a run each get what a run of their own gives", async () => {
  const units = [
    thermal({ name: "Base", price: 10 }),
    thermal({ name: "Slow", minMw: 20, maxMw: 40, price: 30, noLoad: 90, minUpPeriods: 3 }),
    thermal({ name: "Peak", minMw: 5, price: 45, startCost: 70 }),
  ];
  const scenario = scenarioOf(units, [90, 125, 108, 150], { periods: 2, rulebook: "operator", demandError: 0.05 });
  const designs = ["marginal", "convex-hull"].flatMap((pricing) =>
    ["hull", "make-whole", "lost-opportunity", "constant-profit"].map((payment) =>
      resolveSettings(scenario, { pricing, payment, strategy: "follow", gap: 0 }),
    ),
  );
  for (const plan of [{ extraPerMwh: 4 }, { extraMinUpPeriods: -2 }, { conduct: "band-edge" as const }]) {
    const move = { units: ["Slow"], plan };
    const shared = await play({ scenario, clearing: sharedClearing() }, designs, "Slow", move);
    for (const [k, design] of designs.entries()) {
      const { ownerProfits, totals } = await runToEnd(scenario, withMove(design, move));
      expect(shared[k]).toMatchObject({
        profit: near(ownerProfits.Slow),
        consumerPayment: near(totals.consumerPayment),
      });
    }
  }
});
