import { beforeAll, describe, expect, test } from "vitest";
import { checkSchedule, loadScenario, scheduleCost, verifyDay } from "../../src/index.js";
import { clearMarket } from "../../src/clearing/clear.js";
import { checkConditions, provenBest } from "../../src/paper/conditions.js";
import { publishFor, totalAt } from "../../src/paper/published.js";
import { linear } from "../../src/payments/linear.js";
import { positionOn } from "../../src/simulation/unit-day.js";
import { FAMILIES, grid, randomDay } from "../payments/amendments-support.js";
import { describeShared, shared } from "../shared.js";
import { runDays, scenarioOf } from "../support/runs.js";
import { forSeeds, thermal } from "../support/units.js";

let scarf;
beforeAll(async () => {
  scarf = await runDays(await loadScenario("scarf"), { pricing: "convex-hull", payment: "hull", bandMw: 0.5 });
});

const breaches = ({ units }) => units.flatMap(({ conditions }) => conditions.filter(({ holds }) => !holds));

describe("the controls are rejected, each with its schedule", () => {
  test.each([
    ["(19) as printed", "examples/payments/printed-repair.mjs", 3, 15 / 7],
    ["U anywhere in a band", "lost-opportunity", 2.5, 5 / 14],
    ["the commitment amendment with no repair", "examples/payments/unrepaired-commitment.mjs", 2, 5 / 7],
  ])("%s", async (_, payment, mw, excess) => {
    const check = await verifyDay(scarf[0], payment);
    expect(check.holds).toBe(false);
    expect(breaches(check)[0]).toMatchObject({
      condition: 2,
      margin: expect.closeTo(-excess, 5),
      schedule: { on: [1], outputMw: [expect.closeTo(mw, 5)] },
    });
  });

  test("the last is right at marginal prices, though for a user's payment that is only sampled", async () => {
    const [day] = await runDays(await loadScenario("scarf"), { days: 1 });
    const check = await verifyDay(day, "examples/payments/unrepaired-commitment.mjs");
    expect(check.holds).toBe(true);
    expect(check.units[0].conditions.map(({ method }) => method)).toEqual(["sampled", "proved", "sampled"]);
  });

  test("a payment that falls short, is negative somewhere, or claims a proof", async () => {
    expect(breaches(await verifyDay(scarf[1], "make-whole")).map(({ condition }) => condition)).toContain(3);
    const fine = (position, at) => ({
      at: (x) => ({ uplift: 0, amendment: position.maxProfit - position.profitAt(x) + at(x) }),
      respond: () => ({ schedules: [], exact: true }),
    });
    const check = (at) => verifyDay(scarf[0], { name: "mine", publish: (position) => fine(position, at) });
    expect((await check(() => 0)).units[0].conditions[0].method).toBe("sampled");
    expect(
      new Set(breaches(await check(({ outputMw }) => (outputMw[0] > 15 ? -99 : 0))).map(({ condition }) => condition)),
    ).toEqual(new Set([4]));
    await expect(check(() => NaN)).rejects.toThrow(/both finite/);
  });

  test("a built-in family with a fault in it", () => {
    const position = positionOn(
      scarf[0],
      scarf[0].units.find((unit) => unit.lostOpportunity > 0),
    );
    const faulty = publishFor(
      { ...position, maxProfit: position.maxProfit + 1, preferred: position.dispatch },
      FAMILIES[2],
      {},
    );
    expect(checkConditions(faulty, provenBest(position), 1).conditions[0]).toMatchObject({
      holds: false,
      margin: expect.closeTo(-1, 6),
    });
  });
});

test("every family is proved on random units", () => {
  forSeeds(8, (roll) => {
    const { place } = randomDay(roll, { rules: { overChargePerMwh: 5 } });
    const best = provenBest(place);
    for (const family of FAMILIES) {
      for (const check of checkConditions(publishFor(place, family, {}), best, 1).conditions) {
        expect(check, family.name).toMatchObject({ holds: true, method: "proved" });
        expect(checkSchedule(place.offer, check.schedule)).toEqual([]);
      }
    }
  });
});

test("a scarcity price does not turn the MW tolerance into a breach", async () => {
  const [day] = await runDays(scenarioOf([thermal({ maxMw: 1 })], [0.5, 0.5]), { payment: "indicator" });
  const dear = { ...day, pricing: { ...day.pricing, prices: { energy: [1e4, 1e4], reserve: [1e3, 1e3] } } };
  expect(breaches(await verifyDay(dear, { ...FAMILIES[0] }))).toEqual([]);
});

describe("a whole market", () => {
  test("Section IV: the gap stays and the uplift goes", async () => {
    const { before, after, amended, paid, lumpSums } = (await verifyDay(scarf[0], "commitment")).systemWide;
    const figures = [
      before.dualityGap,
      after.dualityGap,
      before.uplift,
      paid,
      lumpSums,
      after.uplift,
      amended.dualityGap,
      amended.cost,
    ];
    expect(figures).toEqual(
      [15 / 7, 15 / 7, 15 / 7, 15 / 7, 5 / 7, 0, 0, 65 - 15 / 7].map((value) => expect.closeTo(value, 5)),
    );
    expect((await verifyDay(scarf[0], "none")).systemWide.amended.dualityGap).toBeCloseTo(15 / 7, 5);
  });

  test("Proposition 1: no balanced dispatch has a lower amended cost, by enumeration", async () => {
    const units = [
      thermal({ name: "A", minMw: 2, maxMw: 5, price: 10, startCost: 12 }),
      thermal({ name: "B", minMw: 3, maxMw: 4, price: 14, noLoad: 3, rampUpMw: 1 }),
    ];
    const [day] = await runDays(scenarioOf(units, [4, 8]), { gap: 0, payment: "indicator" });
    expect(day.totals.lostOpportunity).toBeGreaterThan(1);
    for (const family of [FAMILIES[0], linear]) {
      const [a, b] = day.units.map((unit) => {
        const { payment } = publishFor(positionOn(day, unit), family, {});
        return grid(unit.offer, 2).map((x) => ({
          mw: x.outputMw,
          cost: scheduleCost(unit.offer, x) - totalAt(payment, x),
        }));
      });
      const costs = a.flatMap((x) =>
        b.filter((y) => [4, 8].every((mw, t) => x.mw[t] + y.mw[t] === mw)).map((y) => x.cost + y.cost),
      );
      const { amended } = (await verifyDay(day, family)).systemWide;
      expect([amended.cost, amended.dualValue]).toEqual([0, 0].map(() => expect.closeTo(Math.min(...costs), 5)));
    }
  });

  test("scarcity opens no gap in (9), and general revenue has no Section IV", async () => {
    const [short] = await runDays(scenarioOf([thermal({ startCost: 50 })], [40, 130]), { payment: "hull" });
    expect((await verifyDay(short, "hull")).systemWide.amended.dualityGap).toBeCloseTo(0, 4);
    const [asBid] = await runDays(await loadScenario("scarf"), { pricing: "pay-as-bid", bandMw: 1, days: 1 });
    expect(await verifyDay(asBid, "capped-band")).toMatchObject({ holds: true, systemWide: null });
    await expect(verifyDay(asBid, "hull")).rejects.toThrow(/needs revenue that is linear/);
  });
});

describeShared("a day of RTS-GMLC", () => {
  test("nobody deviates under any family, and consumers pay the same to the cent", async () => {
    const scenario = await loadScenario(shared("data/rts-gmlc"));
    const cleared = new Map();
    const clear = (market, options) => {
      const key = JSON.stringify(market);
      if (!cleared.has(key)) cleared.set(key, clearMarket(market, options));
      return cleared.get(key);
    };
    const run = async (payment) =>
      (await runDays(scenario, { days: 1, pricing: "convex-hull", gap: 0.05, payment }, { clear })).at(-1).carry;
    const uplift = (await run("lost-opportunity")).totals;
    expect(uplift.upliftPaid).toBeGreaterThan(0);
    for (const { name } of FAMILIES) {
      const { totals, breakdown } = await run(name);
      expect([totals.deviations, totals.incentiveLeft, breakdown.searched], name).toEqual([0, 0, 0]);
      expect(totals.consumerPayment, name).toBeCloseTo(uplift.consumerPayment, 2);
      expect(totals.upliftPaid + totals.amendmentPaid, name).toBeCloseTo(uplift.upliftPaid, 2);
    }
  });
});
