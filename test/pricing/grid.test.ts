import { beforeAll, describe, expect, test } from "vitest";
import { busPrices } from "../../src/clearing/coupling/bus-prices.js";
import { networkRent } from "../../src/clearing/coupling/rent.js";
import { positions } from "../../src/payments/position.js";
import { revenueParts } from "../../src/market/revenue.js";
import { sum } from "../../src/market/schedule.js";
import { raised } from "../../src/pricing/raised.js";
import { applyRule } from "../../src/pricing/rule.js";
import { loadSolver } from "../../src/solver/highs.js";
import { randomNetworkMarket } from "../clearing/networks.js";
import { randomStore, store } from "../support/stores.js";
import { dice, market, renewable, thermal } from "../support/units.js";
import { cleared, priced, RULES } from "./cases.js";

const COUNT = 20;
let days;

/** Wind that offers below zero tempts the stores to waste energy. */
function withStores(roll) {
  const base = randomNetworkMarket(roll, 3);
  const at = () => ({ bus: base.network.buses[roll.int(0, base.network.buses.length - 1)].name, periodHours: 1 });
  const wind = renewable(roll.series(3, 0, 120), { name: "subsidised", costPerMwh: [-30, -30, -30], ...at() });
  return {
    ...base,
    units: [...base.units, wind, ...["S1", "S2"].map((name) => randomStore(roll, 3, { name, ...at() }))],
  };
}

beforeAll(async () => {
  await loadSolver();
  days = Array.from({ length: COUNT }, (_, seed) => {
    const input = cleared(seed % 2 ? withStores(dice(seed)) : randomNetworkMarket(dice(seed), 3));
    return { seed, input, under: Object.fromEntries(RULES.map((rule) => [rule, priced(input, rule)])) };
  });
});

const producers = ({ places }) => places.filter(({ offer }) => offer.kind !== "bid");

/** What `join` minimises, from each unit's own best response. */
function joinMeasure(input, prices) {
  const own = positions(input, { prices }).map((place) => Math.max(place.makeWhole, place.localLostOpportunity));
  return sum(own) + networkRent(input.market, prices, input.flows).lostOpportunity;
}

describe("on networks with stores", () => {
  test("every rule but pay-as-bid prices each bus, as its shadow prices explain", () => {
    for (const { input, under } of days) {
      for (const rule of RULES.filter((name) => name !== "pay-as-bid")) {
        const { energy, congestion, byBus } = under[rule].prices;
        expect(byBus, rule).toEqual(busPrices(input.market, energy, congestion));
      }
    }
    expect(
      days.filter(({ under }) => Object.keys(under.relaxed.prices.congestion.lines).length > 0).length,
    ).toBeGreaterThan(5);
  });

  test("no rule has a higher dual value than convex-hull", () => {
    for (const { seed, under } of days.filter(({ input }) => !input.scarcityPrices)) {
      for (const rule of RULES) {
        expect(under[rule].dualValue ?? -Infinity, `${rule}, seed ${seed}`).toBeLessThan(
          under["convex-hull"].dualValue + 1e-3,
        );
      }
    }
  });

  test.each([
    ["min-make-whole", "relaxed"],
    ["average-cost", "relaxed"],
    ["zero-sum", "marginal"],
  ])("%s rises above %s alike at every bus", (rule, base) => {
    for (const { under } of days) {
      const [after, before] = [under[rule].prices, under[base].prices];
      for (const [bus, own] of Object.entries<any>(after.byBus)) {
        own.forEach((price, t) =>
          expect(price - before.byBus[bus][t]).toBeCloseTo(after.energy[t] - before.energy[t], 6),
        );
      }
    }
  });

  test("the rules that end losses do so at each unit's own bus", () => {
    for (const { seed, under } of days) {
      const unserved = under["min-make-whole"].warnings.some((line) => line.includes("every store"));
      for (const { offer, dispatch, makeWhole } of producers(under["min-make-whole"])) {
        if (
          [...dispatch.outputMw, ...dispatch.reserveMw].some((mw) => mw > 1e-5) &&
          !(unserved && offer.kind === "store")
        )
          expect(makeWhole, `${offer.name}, seed ${seed}`).toBeLessThan(1e-3);
      }
      for (const { offer, dispatch, makeWhole } of producers(under["average-cost"])) {
        if (offer.kind !== "store" && dispatch.on.every((on, t) => !on || dispatch.outputMw[t] > 1e-5))
          expect(makeWhole).toBeLessThan(1e-3);
      }
      expect(sum(under["zero-sum"].places.map((place) => revenueParts(place, place.dispatch, 1).transfer))).toBeCloseTo(
        0,
        5,
      );
      for (const { makeWhole } of producers(under["zero-sum"])) expect(makeWhole, `seed ${seed}`).toBeLessThan(1e-3);
      expect(under.ip.lostOpportunity, `seed ${seed}`).toBeCloseTo(under.marginal.localLostOpportunity, 3);
    }
  });

  test("no other rule's prices, and none nearby, beat join at its own measure", () => {
    const beaten = new Set();
    for (const { seed, input, under } of days.filter(({ input }) => !input.scarcityPrices)) {
      const { prices, warnings } = under.join;
      const least = joinMeasure(input, prices);
      expect(warnings).toEqual([]);
      const rivals: any[] = RULES.map((rule) => [rule, under[rule].prices]);
      for (let k = 0; k < 6; k++)
        rivals.push(["nearby", raised(input.market, prices, [0, 0, 0].with(k % 3, k < 3 ? 0.05 : -0.05))]);
      for (const [name, rival] of rivals) {
        const excess = joinMeasure(input, rival) - least;
        expect(excess, `${name}, seed ${seed}`).toBeGreaterThan(-2e-3);
        if (excess > 1) beaten.add(name);
      }
    }
    expect([...beaten]).toEqual(expect.arrayContaining(["marginal", "convex-hull", "fast-start", "nearby"]));
  });
});

test("a store must end the settled periods as full as a look-ahead left it", () => {
  const units = [thermal({ name: "cheap", maxMw: 50, price: 10 }), thermal({ name: "dear", price: 90 }), store()];
  const input = cleared(market(units, [10, 80]), 1);
  expect(input.market.units[2]).toMatchObject({ endMinimumMwh: expect.closeTo(38, 6) });
  for (const rule of ["marginal", "convex-hull", "relaxed"]) expect(priced(input, rule).lostOpportunity, rule).toBe(0);
});

describe("a user's rule on a network", () => {
  const congested = () =>
    days.find(({ under }) => Object.keys(under.marginal.prices.congestion.lines).length > 0).input;
  const apply = (change) =>
    applyRule({ name: "own", price: (input) => ({ prices: change(input.marginalPrices()) }) }, congested(), {});

  test("keeps the shadow prices only while they explain its buses' prices", () => {
    expect(apply((prices) => prices).prices).toEqual(congested().marginalPrices());
    const own = apply((prices) => ({ ...prices, byBus: { ...prices.byBus, A: [1, 2, 3] } })).prices;
    expect([own.byBus.A, own.congestion]).toEqual([[1, 2, 3], undefined]);
  });

  test("has one price everywhere, with a warning, if it changes only the mean", () => {
    const { prices, warnings } = apply((prices) => ({ ...prices, energy: [1, 2, 3] }));
    expect([prices.byBus, warnings]).toEqual([undefined, [expect.stringContaining("holds at every bus")]]);
  });

  test("is refused prices that leave out a bus", () => {
    expect(() => apply((prices) => ({ ...prices, byBus: { A: [1, 2, 3] } }))).toThrow('"B" included');
  });
});
