import { beforeAll, describe, expect, test } from "vitest";
import { NO_DEVIATION_RULES } from "../../src/market/deviation.js";
import { position } from "../../src/payments/position.js";
import { publishPayment } from "../../src/payments/publish.js";
import { payments } from "../../src/payments/table.js";
import { lastOfferedCost } from "../../src/payments/tariff/carried-offer.js";
import { conditionalPayments, settleUnit, unrecoveredCost } from "../../src/settlement/account.js";
import { choiceFor } from "../../src/settlement/choice.js";
import { loadSolver } from "../../src/solver/highs.js";
import { store } from "../support/stores.js";
import { schedule, thermal } from "../support/units.js";

beforeAll(loadSolver);

function at(
  offer,
  energy,
  dispatch,
  rules = {},
  { yesterday = undefined, reserve = energy.map(() => 0), ...revenue }: any = {},
) {
  return position(offer, {
    revenue: { prices: { energy, reserve }, ...revenue },
    dispatch,
    rules: { ...NO_DEVIATION_RULES, ...rules },
    carriedOffer: yesterday && lastOfferedCost(yesterday, energy.length),
  });
}

const publish = (name, place) =>
  publishPayment(
    payments.entries.find((entry) => entry.name === name),
    place,
    {},
  );

describe("the make-whole window", () => {
  // Two runs of 10 MW at 20, each with a start of 60. Periods earn 70 and -130 in the first, and 140 in the second.
  const unit = thermal({ minMw: 10, maxMw: 10, startCost: 60 });
  const due = (makeWholeWindow, revenue = {}, energy = [30, 10, 0, 40]) =>
    at(unit, energy, schedule([10, 10, 0, 10]), { makeWholeWindow }, revenue).makeWhole;

  test("nets losses over the day, each run, or not at all", () => {
    expect(["day", "run", "period"].map((window) => due(window))).toEqual([0, 60, 130]);
  });

  test("repays nothing twice to a unit paid as bid", () => {
    expect(due("period", { withinBand: 720 }, [0, 0, 0, 0])).toBe(0);
  });

  test("does not repay a store for charging", () => {
    const dispatch = schedule([-10, 8.1], [1, 1]);
    expect(at(store(), [10, 30], dispatch, { makeWholeWindow: "period" }).makeWhole).toBe(0);
  });
});

describe("a unit that yesterday holds on", () => {
  const held = { minMw: 10, maxMw: 20, minUpPeriods: 3, initial: { on: true, periods: 1, outputMw: 10 } };
  const unit = thermal({ ...held, price: 30 });
  const [prices, dispatch] = [[10, 10, 10], schedule([10, 10, 0])];

  test("gets its forced loss beside lost opportunity and every amendment, whatever it does", () => {
    const place = at(unit, prices, dispatch, { forcedLosses: "paid" });
    for (const { name } of payments.entries) {
      const payment = publish(name, place);
      const [follows, strays] = [dispatch, schedule([20, 10, 0])].map((x) => settleUnit(place, payment, x));
      const added = name === "none" || name === "make-whole" ? 0 : 400;
      expect([follows.uplift, strays.uplift], name).toEqual([name === "none" ? 0 : 400, added]);
      expect(conditionalPayments(follows), name).toBe(follows.uplift - added);
      expect(unrecoveredCost(place, payment), name).toBe(400 - follows.uplift);
    }
    const unpaid = at(unit, prices, dispatch);
    expect(settleUnit(unpaid, publish("hull", unpaid), dispatch).uplift).toBe(0);
  });

  test("gets neither that nor make-whole if it committed itself and the tariff says so", () => {
    const place = (selfCommitted) =>
      at({ ...unit, mustRun: true }, prices, schedule([10, 10, 10]), { forcedLosses: "paid", selfCommitted });
    expect(place("eligible")).toMatchObject({ makeWhole: 600, forcedLoss: 600 });
    expect(place("ineligible")).toMatchObject({ makeWhole: 0, forcedLoss: 0 });
  });

  const frozen = { carriedOffers: "frozen", forcedLosses: "paid" };

  test("is repaid at the lower of two offers, in the held periods alone", () => {
    const [dear, running] = [thermal({ ...held, price: 100 }), schedule([10, 10, 10])];
    expect(at(dear, prices, running, frozen, { yesterday: unit })).toMatchObject({
      makeWhole: 200 + 200 + 900,
      forcedLoss: expect.closeTo(400, 6),
    });
    expect(at(dear, prices, running, { ...frozen, carriedOffers: "free" }, { yesterday: unit }).makeWhole).toBe(2700);
    expect(at(unit, prices, running, frozen, { yesterday: dear }).makeWhole).toBe(600);
  });

  test("is held by its ramp too, and yesterday's offer is that of its last period", () => {
    const slow = { minMw: 10, maxMw: 50, rampDownMw: 15, initial: { on: true, periods: 9, outputMw: 50 } };
    const yesterday = thermal({ ...slow, price: 30, adderPerMwh: [0, 0, -20] });
    const place = at(thermal({ ...slow, price: 90 }), prices, schedule([35, 20, 10]), frozen, { yesterday });
    expect(place.makeWhole).toBe(800);
  });

  test("has no forced loss that it could have avoided at yesterday's offer", () => {
    // At yesterday's offer, full output earns 20 x (40 - 30) - 150 in each held period.
    const [yesterday, today] = [30, 100].map((price) => thermal({ ...held, price, noLoad: 150 }));
    expect(at(today, [40, 40, 0], dispatch, frozen, { yesterday })).toMatchObject({ makeWhole: 100, forcedLoss: 0 });
  });
});

test("awarded reserve is all that a deviator is paid for or tempted by, and leaves U alone", () => {
  const unit = thermal({ price: 20 });
  const under = (reserveSettlement) => {
    const place = at(unit, [20], schedule([50], [1], [10]), { reserveSettlement }, { reserve: [5] });
    const payment = publish("none", place);
    const { reserve } = settleUnit(place, payment, schedule([50], [1], [50]));
    return [place.lostOpportunity, reserve, choiceFor(place, payment, unit).best().payoff];
  };
  expect([under("delivered"), under("awarded")]).toEqual([
    [450, 250, 500],
    [450, 50, 50],
  ]);
});

test("a position holds its own bus's prices", () => {
  const prices = { energy: [20], reserve: [0], byBus: { A: [10], B: [30] } };
  const context = { revenue: { prices }, dispatch: schedule([50]), rules: NO_DEVIATION_RULES };
  expect(position(thermal({ bus: "A" }), context)).toMatchObject({
    makeWhole: 500,
    revenue: { prices: { energy: [10] } },
  });
});

test("a user's payment cannot change what it is given, and may ask for forced losses", () => {
  const held = thermal({ minMw: 10, mustRun: true });
  const place = at(held, [10], schedule([10]), { forcedLosses: "paid" });
  const meddling: any = { name: "meddling", publish: ({ revenue }) => (revenue.prices.energy[0] = 99) };
  expect(() => publishPayment(meddling, place, {})).toThrow(TypeError);
  const own: any = {
    name: "own",
    addsForcedLosses: true,
    publish: () => ({ at: () => ({ uplift: 1, amendment: 0 }) }),
  };
  expect(settleUnit(place, publishPayment(own, place, {}), place.dispatch)).toMatchObject({
    uplift: 101,
    forcedLoss: 100,
  });
});
