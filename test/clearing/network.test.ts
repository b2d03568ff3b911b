import { beforeAll, describe, expect, test } from "vitest";
import { clearMarket } from "../../src/clearing/clear.js";
import { busPrices, priceParts } from "../../src/clearing/coupling/bus-prices.js";
import { networkRent, requirementValue } from "../../src/clearing/coupling/rent.js";
import { checkDispatch } from "../../src/market/check-dispatch.js";
import { isScarce, scarcityCost } from "../../src/market/market.js";
import { pricesAt } from "../../src/market/schedule.js";
import { bestResponse } from "../../src/resources/response/best-response.js";
import { unitModel } from "../../src/resources/unit-model.js";
import { loadSolver } from "../../src/solver/highs.js";
import { forSeeds, market, renewable, thermal } from "../support/units.js";
import { costByAngles, randomNetworkMarket } from "./networks.js";

beforeAll(loadSolver);

const RUNS = 30;
const scarcityPrices = { unservedPerMwh: 10_000, spillPerMwh: 250, shortReservePerMwh: 1_000, overloadPerMwh: 5_000 };
const clear = (given, options = {}) => clearMarket(given, { gap: 0, scarcityPrices, ...options });
const objective = ({ cost, bidValue, scarcity }) => cost - bidValue + scarcityCost(scarcity, scarcityPrices, 1);

function triangle(units, loadMw = 150): any {
  const line = (from, to, limit = {}) => ({ name: from + to, from, to, reactance: 0.1, ...limit });
  const lines = [line("1", "2"), line("2", "3"), line("1", "3", { limitMw: 80 })];
  const buses = ["1", "2", "3"].map((name) => ({ name }));
  return {
    ...market(units, [loadMw]),
    network: { buses, lines, links: [], loads: [{ mw: [loadMw], shares: { 3: 1 } }] },
  };
}
const pair = [
  thermal({ name: "A", bus: "1", price: 10, maxMw: 200 }),
  thermal({ name: "B", bus: "2", price: 30, maxMw: 200 }),
];

describe("on random networks", () => {
  test("the cost is that of a MILP in bus angles, and the dual value is the Lagrangian at the bus prices", () => {
    let congested = 0;
    forSeeds(RUNS, (roll) => {
      const given = randomNetworkMarket(roll, 4);
      const cleared = clear(given);
      const optimum = costByAngles(given);
      expect(isScarce(cleared.scarcity)).toBe(optimum === undefined);
      expect(cleared.gap).toBe(0);
      expect(cleared.hull.gap).toBeLessThan(1e-3);
      expect(cleared.hull.value).toBeLessThan(objective(cleared) + 1e-3);
      const { prices, value } = cleared.hull;
      expect(busPrices(given, prices.energy, prices.congestion)).toEqual(prices.byBus);
      if (optimum === undefined) return;
      expect(objective(cleared)).toBeCloseTo(optimum, 3);
      expect(networkRent(given, cleared.marginalPrices, cleared.flows).lostOpportunity).toBeLessThan(1e-3);
      if (
        Object.values(prices.byBus)
          .flat()
          .some((price) => price <= -250 || price >= 5_000)
      )
        return;
      const profits = given.units.map((unit) => bestResponse(unitModel(unit, 4), pricesAt(prices, unit)).profit);
      expect(
        profits.reduce((left, profit) => left - profit, requirementValue(given, { ...prices, congestion: undefined })),
      ).toBeCloseTo(value, 3);
      congested += Object.keys(prices.congestion.lines).length;
    });
    expect(congested).toBeGreaterThan(5);
  });

  test("nothing depends on the order of the buses, and a network with no limits is one node", () => {
    forSeeds(RUNS / 2, (roll) => {
      const given = randomNetworkMarket(roll, 3);
      const { buses, lines, links } = given.network;
      const withNetwork = (change) => clear({ ...given, network: change && { ...given.network, ...change } });
      const free = (all) => all.map((line) => ({ ...line, limitMw: undefined }));
      for (const [one, other] of [
        [clear(given), withNetwork({ buses: buses.toReversed() })],
        [withNetwork(undefined), withNetwork({ lines: free(lines), links: free(links) })],
      ]) {
        expect(objective(other)).toBeCloseTo(objective(one), 3);
        expect(other.hull.value).toBeCloseTo(one.hull.value, 3);
      }
    });
  });
});

describe("the triangle", () => {
  test("has prices of 10, 30 and 50 in any order of its buses, made of energy and the full line's part", () => {
    const given = triangle(pair);
    for (const buses of [given.network.buses, given.network.buses.toReversed()]) {
      const { marginalPrices, hull, flows } = clear({ ...given, network: { ...given.network, buses } });
      for (const prices of [marginalPrices, hull.prices])
        expect(prices).toMatchObject({ energy: [50], byBus: { 1: [10], 2: [30], 3: [50] } });
      expect(networkRent(given, marginalPrices, flows)).toMatchObject({
        rent: expect.closeTo(4800),
        lostOpportunity: 0,
      });
      expect(priceParts(given, marginalPrices, "1")).toEqual({ energy: [50], lines: { 13: [-40] }, rest: [0] });
    }
  });

  test("overloads its line, or sheds load behind it, whichever costs less, and only when it must", () => {
    expect(clear(triangle([pair[0]])).scarcity).toMatchObject({ overloadMw: [expect.closeTo(20)], unservedMw: [0] });
    const dear = { scarcityPrices: { ...scarcityPrices, overloadPerMwh: 50_000 } };
    expect(clear(triangle([pair[0]]), dear).scarcity).toMatchObject({
      overloadMw: [0],
      byBus: { 3: [expect.closeTo(30)] },
    });
    expect(() => clearMarket(triangle([pair[0]]), { gap: 0 })).toThrow(/period 1.*network's limits/);
  });

  test("never shares curtailment between buses", () => {
    const { schedules } = clear(
      triangle([renewable([200], { name: "W1", bus: "1" }), renewable([60], { name: "W2", bus: "2" }), pair[1]]),
    );
    expect(schedules.map(({ outputMw }) => outputMw[0])).toEqual([90, 60, 0].map((mw) => expect.closeTo(mw)));
  });

  test("the checker rejects flows that balance but fit no angles, an overload, and an imbalance", () => {
    const given = triangle(pair);
    const { schedules, scarcity, flows } = clear(given);
    const faults = (changed, within = given) =>
      checkDispatch(within, schedules, scarcity, { ...flows, ...changed })
        .map(({ message }) => message)
        .join();
    expect(faults({})).toBe("");
    expect(faults({ 12: [15], 23: [75], 13: [75] })).toMatch(/angles give/);
    expect(faults({ 23: [60] })).toMatch(/out of balance/);
    const lines = given.network.lines.map((line) => ({ ...line, limitMw: 75 }));
    expect(faults({}, { ...given, network: { ...given.network, lines } })).toMatch(/against a limit of 75/);
  });
});

test("renewables are curtailed by cost first, and pro rata among equals", () => {
  const units = [
    renewable([40], { name: "A" }),
    renewable([20], { name: "B" }),
    renewable([30], { name: "C", costPerMwh: [-25] }),
  ];
  expect(clear(market(units, [60])).schedules.map(({ outputMw }) => outputMw[0])).toEqual([20, 10, 30]);
});
