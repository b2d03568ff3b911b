import { describe, expect, test } from "vitest";
import { clearCase, verifyDay } from "../../src/index.js";
import { balanceOf } from "../../src/settlement/ledger.js";
import { FAMILIES } from "../payments/amendments-support.js";
import { runDays, scenarioOf } from "../support/runs.js";
import { bid, market, thermal } from "../support/units.js";

const near = (figures) =>
  Object.fromEntries(Object.entries(figures).map(([k, v]) => [k, expect.closeTo(v as number, 3)]));
const [cheap, dear] = [thermal({ name: "G", price: 20 }), thermal({ name: "H", price: 90 })];
const block = bid([50], 40, { divisible: false });

async function dayOf(units, demandMw, settings) {
  const [day] = await runDays(scenarioOf(units, demandMw), { gap: 0, ...settings });
  return { ...day, figures: { ...day.totals, ...day.breakdown }, bidder: day.units.at(-1), raw: day };
}

describe("price-sensitive load", () => {
  test("a divisible bid takes what is left of the cheap unit, and sets the price", async () => {
    const day = await dayOf([cheap, dear, bid([50], 40)], [70], {});
    expect(day.bidder.dispatch.outputMw[0]).toBeCloseTo(-30, 6);
    expect(day.pricing.prices.energy[0]).toBeCloseTo(40, 6);
    expect(day.figures).toMatchObject(
      near({
        productionCost: 2000,
        bidValue: 1200,
        welfare: -800,
        consumerPayment: 4000,
        lostOpportunity: 0,
        deficit: 0,
      }),
    );
    expect(balanceOf(day.ledger, "consumers")).toBeCloseTo(-2800, 3);
  });

  // Serving the block would cost 30 x 20 + 20 x 90 = 2,400 for a value of 2,000, yet the price is 20.
  test.each(FAMILIES.map(({ name }) => name))(
    "under %s, fixed load pays a rejected block its 1,000",
    async (payment) => {
      const day = await dayOf([cheap, dear, block], [70], { payment });
      expect(day.bidder).toMatchObject({ deviated: false, ...near({ lostOpportunity: 1000, settledProfit: 1000 }) });
      expect(day.figures).toMatchObject(
        near({ productionCost: 1400, welfare: -1400, paidToBids: 1000, consumerPayment: 1400, amendmentPaid: 1000 }),
      );
      expect(balanceOf(day.ledger, "consumers")).toBeCloseTo(-2400, 3);
      expect((await verifyDay(day.raw, payment)).holds).toBe(true);
    },
  );

  test("unpaid, that block takes its energy anyway, and welfare falls by 400", async () => {
    const day = await dayOf([cheap, dear, block], [70], { payment: "none" });
    expect(day.bidder).toMatchObject({ deviated: true, ...near({ deviatedMwh: 50, settledProfit: 1000 }) });
    expect(day.figures).toMatchObject(
      near({ productionCost: 3800, bidValue: 2000, welfare: -1800, balancingPaid: 2400, consumerPayment: 3800 }),
    );
    expect(balanceOf(day.ledger, "consumers")).toBeCloseTo(-2800, 3);
  });

  test("the convex hull price is the block's value, and leaves the duality gap of 600 with the producer", async () => {
    const day = await dayOf([cheap, dear, block], [70], { pricing: "convex-hull", payment: "hull" });
    expect(day.pricing.prices.energy[0]).toBeCloseTo(40, 5);
    expect(day.units.map((unit) => unit.lostOpportunity)).toEqual([600, 0, 0].map((u) => expect.closeTo(u, 3)));
    expect((await verifyDay(day.raw, "hull")).systemWide.before.dualityGap).toBeCloseTo(600, 3);
  });

  test("a block that is accepted at a loss is made whole, and otherwise walks away", async () => {
    // It costs 200 + 100 + 500 to serve and is worth 1,000, but is charged 20 x 10 + 20 x 50.
    const units = [
      thermal({ name: "G", price: 10 }),
      thermal({ name: "H", price: 50 }),
      bid([20, 20], 25, { divisible: false }),
    ];
    const paid = await dayOf(units, [50, 90], { payment: "make-whole" });
    expect(paid.bidder).toMatchObject({ deviated: false, ...near({ profit: -200, settledProfit: 0 }) });
    expect(paid.figures).toMatchObject(near({ productionCost: 2200, welfare: -1200, upliftPaid: 200 }));
    const unpaid = await dayOf(units, [50, 90], { payment: "none" });
    expect(unpaid.bidder.actual.on).toEqual([0, 0]);
    expect(unpaid.figures).toMatchObject(near({ productionCost: 1400, bidValue: 0, spilledMwh: 0 }));
  });

  test.each(["make-whole", "hull"])("with no fixed load, %s leaves the operator a deficit", async (payment) => {
    const day = await dayOf([thermal({ price: 20, startCost: 500 }), bid([50], 40)], [0], { payment });
    expect(day.figures).toMatchObject(
      near({ productionCost: 1500, welfare: 500, consumerPayment: 1000, deficit: 500 }),
    );
    expect(balanceOf(day.ledger, "operator")).toBeCloseTo(-500, 3);
  });

  test("a bid worth less than the start that it needs is not served", async () => {
    const day = await dayOf([thermal({ price: 20, startCost: 1001 }), bid([50], 40)], [0], { payment: "indicator" });
    expect(day.figures).toMatchObject(near({ productionCost: 0, bidValue: 0, welfare: 0, deviations: 0 }));
  });

  test("a valuable bid does not loosen the gap", async () => {
    const units = [thermal({ name: "G", price: 10, noLoad: 1000 }), thermal({ name: "H", price: 35 }), bid([30], 9000)];
    const cleared = await clearCase(market(units, [5]), { gap: 0.01 });
    expect(cleared).toMatchObject(near({ cost: 1225, bidValue: 270_000, welfare: 268_775 }));
    expect(cleared.lowerBound).toBeGreaterThanOrEqual(0.99 * 1225);
  });
});
