import { expect, test } from "vitest";
import { NO_DEVIATION_RULES } from "../../src/market/deviation.js";
import { UNPAID } from "../../src/payments/payment.js";
import { position } from "../../src/payments/position.js";
import { netReceipts } from "../../src/settlement/account.js";
import { choiceFor } from "../../src/settlement/choice.js";
import { balanceOf, buildLedger } from "../../src/settlement/ledger.js";
import { settleTwice } from "../../src/settlement/two-settlements.js";
import { loadSolver } from "../../src/solver/highs.js";
import { renewable, schedule, thermal } from "../support/units.js";

const prices = (energy, reserve = 0) => ({ energy: [energy], reserve: [reserve] });

function settle(offer, revenue, dispatch, outcome, rules = {}) {
  const place = position(offer, { revenue, dispatch, rules: { ...NO_DEVIATION_RULES, ...rules } });
  return settleTwice(place, UNPAID, { chosen: dispatch, marginalPrices: () => revenue.prices, ...outcome });
}

test("an instructed start gets the real-time price, and uplift for the rest of its cost", () => {
  const unit = thermal({ minMw: 20, maxMw: 50, price: 30, startCost: 200 });
  const at = (price) =>
    settle(unit, { prices: prices(10) }, schedule([0]), { actual: schedule([20]), prices: prices(price) });
  expect(at(10)).toMatchObject({ energy: 0, balancing: 800, realTime: { energy: 200, uplift: 600 } });
  expect(at(50)).toMatchObject({ balancing: 1000, realTime: { uplift: 0 } });
});

test("wind buys back its forecast error, and gets uplift only for curtailment beyond it", () => {
  const at = (mw) =>
    settle(renewable([40]), { prices: prices(10) }, schedule([40]), {
      actual: schedule([mw]),
      prices: prices(30),
      availableMw: [10],
    });
  expect([at(10), at(4)].map(netReceipts)).toEqual([-500, -500]);
  expect([at(10), at(4)].map(({ realTime }) => realTime.uplift)).toEqual([0, 180]);
});

test("a deviator gets no uplift, and nothing for reserve that was not awarded", () => {
  const chosen = schedule([30], [1], [40]);
  const outcome = { chosen, actual: chosen, prices: prices(50, 7) };
  const at = (reserveSettlement) =>
    settle(thermal(), { prices: prices(20, 5) }, schedule([50], [1], [10]), outcome, { reserveSettlement });
  expect(at("awarded")).toMatchObject({
    energy: 1000,
    reserve: 50,
    realTime: { energy: -1000, reserve: 0, uplift: 0 },
  });
  expect(at("delivered").realTime.reserve).toBe(210);
});

test("a unit paid as bid that stays off gets marginal prices for its dispatch, up to its payment", () => {
  const off = schedule([0]);
  const at = (marginal) =>
    settle(thermal(), { prices: prices(0), withinBand: 1000 }, schedule([50]), {
      chosen: off,
      actual: off,
      prices: prices(25),
      marginalPrices: () => prices(marginal),
    });
  expect([at(15), at(30)]).toMatchObject([750, 1000].map((energy) => ({ energy, transfer: 0, balancing: -1250 })));
});

test("a unit paid as bid weighs a difference at the marginal price, not at none", async () => {
  await loadSolver();
  const [unit, rules] = [thermal(), { ...NO_DEVIATION_RULES, bandMw: 5 }];
  const best = (differencePrices) => {
    const revenue = { prices: prices(0), withinBand: 1000 };
    return choiceFor(
      position(unit, { revenue, dispatch: schedule([50]), rules, differencePrices }),
      UNPAID,
      unit,
    ).best();
  };
  expect([undefined, prices(20), prices(30)].map(best)).toMatchObject([
    { payoff: expect.closeTo(100, 6), schedule: { outputMw: [45] } },
    { payoff: 0, schedule: { outputMw: [50] } },
    { payoff: expect.closeTo(500, 6), schedule: { outputMw: [100] } },
  ]);
});

test("rent, regulation and load's difference have lines of their own, and consumers pay the net", () => {
  const account = settle(thermal(), { prices: prices(20) }, schedule([50]), {
    actual: schedule([60]),
    prices: prices(15),
  });
  const ledger = buildLedger([{ name: "G", account }], true, {
    congestionRent: 300,
    regulation: -40,
    loadDifference: 150,
  });
  expect(ledger.map(({ kind, payee, amount }) => [kind, payee, amount])).toEqual([
    ["energy", "unit:G", 1000],
    ["realTime", "unit:G", 150],
    ["realTimeUplift", "unit:G", 50],
    ["regulation", "operator", 40],
    ["congestionRent", "consumers", 300],
    ["loadDifference", "operator", 150],
    ["bill", "operator", 1310],
  ]);
  expect(balanceOf(ledger, "consumers")).toBe(-1160);
});
