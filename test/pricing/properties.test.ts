import { beforeAll, expect, test } from "vitest";
import { isFeasible, scheduleCost } from "../../src/market/check.js";
import { revenueParts } from "../../src/market/revenue.js";
import { sum } from "../../src/market/schedule.js";
import { loadSolver } from "../../src/solver/highs.js";
import { dice, schedule } from "../support/units.js";
import { cleared, priced, randomMarket, RULES } from "./cases.js";

const COUNT = 60;
let days;

beforeAll(async () => {
  await loadSolver();
  days = Array.from({ length: COUNT }, (_, seed) => {
    const lookAhead = seed % 4 === 3;
    const input = cleared(randomMarket(dice(seed), lookAhead ? 6 : 4), 4);
    return { seed, lookAhead, input, under: Object.fromEntries(RULES.map((rule) => [rule, priced(input, rule)])) };
  });
});

const producers = ({ places }) => places.filter(({ offer }) => offer.kind !== "bid");
const transfer = (place) => revenueParts(place, place.dispatch, place.offer.periodHours).transfer;

test("the random markets include scarcity, bids and losses", () => {
  const count = (has) => days.filter(has).length;
  expect(count(({ input }) => input.scarcityPrices)).toBeGreaterThan(3);
  expect(count(({ input }) => !input.scarcityPrices)).toBeGreaterThan(25);
  expect(count(({ input }) => input.market.units.some(({ kind }) => kind === "bid"))).toBeGreaterThan(10);
  expect(count(({ under }) => under.marginal.makeWhole > 1)).toBeGreaterThan(25);
});

test("no uniform price has less lost opportunity than convex-hull", () => {
  const beaten = new Set();
  for (const { seed, input, under } of days) {
    if (input.scarcityPrices) continue;
    // Reserve is trimmed to the requirement, so what is lost is cost less the dual value.
    for (const rule of RULES.filter((name) => under[name].dualValue !== null)) {
      const excess = under[rule].lostOpportunity - under["convex-hull"].lostOpportunity;
      expect(excess, `${rule}, seed ${seed}`).toBeGreaterThan(-2e-3);
      if (excess > 1) beaten.add(rule);
    }
  }
  expect(beaten.size).toBe(8);
});

test("ip leaves no lost opportunity, and with a look-ahead only the local part", () => {
  for (const { seed, lookAhead, under } of days) {
    const left = lookAhead ? under.marginal.localLostOpportunity : 0;
    expect(under.ip.lostOpportunity, `seed ${seed}`).toBeCloseTo(left, 3);
    expect(under.ip.warnings).toEqual([]);
  }
  expect(days.some(({ under }) => under.ip.lostOpportunity > 1)).toBe(true);
});

test("zero-sum's transfers sum to zero, and leave each producer its marginal profit or none", () => {
  for (const { under } of days) {
    expect(sum(under["zero-sum"].places.map(transfer))).toBeCloseTo(0, 5);
    producers(under["zero-sum"]).forEach(({ profit }, i) =>
      expect(profit).toBeCloseTo(Math.max(0, producers(under.marginal)[i].profit), 3),
    );
  }
  expect(days.some(({ under }) => under["zero-sum"].places.some((place) => transfer(place) > 1))).toBe(true);
});

test("average-incremental leaves no make-whole for a producer that could have stayed off", () => {
  let rescued = 0;
  for (const { seed, input, under } of days) {
    const idle = ({ offer, dispatch }) =>
      offer.kind === "thermal" && dispatch.on.some((on, t) => on && dispatch.outputMw[t] < 0.1);
    if (under.marginal.places.some(idle)) continue;
    under["average-incremental"].places.forEach(({ offer, makeWhole }, i) => {
      if (offer.kind !== "thermal" || !isFeasible(offer, schedule(input.market.demandMw.map(() => 0)))) return;
      expect(makeWhole, `${offer.name}, seed ${seed}`).toBeLessThan(0.01);
      if (under.relaxed.places[i].makeWhole > 1) rescued++;
    });
  }
  expect(rescued).toBeGreaterThan(10);
});

test("min-make-whole leaves no producer a loss, and raises the relaxed prices no more than average-cost does", () => {
  for (const { seed, under } of days) {
    const rises = (rule) =>
      ["energy", "reserve"].flatMap((kind) =>
        under[rule].prices[kind].map((p, t) => p - under.relaxed.prices[kind][t]),
      );
    const selling = ({ dispatch }) => sum(dispatch.outputMw) + sum(dispatch.reserveMw) > 1e-5;
    const whole = (rule) => producers(under[rule]).every((place) => !selling(place) || place.makeWhole === 0);
    expect(whole("min-make-whole"), `seed ${seed}`).toBe(true);
    expect(Math.min(...rises("min-make-whole"))).toBeGreaterThanOrEqual(0);
    if (whole("average-cost"))
      expect(Math.hypot(...rises("min-make-whole"))).toBeLessThan(Math.hypot(...rises("average-cost")) + 1e-6);
  }
});

test("pay-as-bid pays the offered cost and no more", () => {
  for (const { under } of days) {
    for (const place of producers(under["pay-as-bid"]))
      expect(transfer(place)).toBeCloseTo(scheduleCost(place.offer, place.dispatch), 6);
    for (const { profit } of under["pay-as-bid"].places) expect(profit).toBeCloseTo(0, 6);
  }
});
