import { beforeAll, expect, test } from "vitest";
import { requirementValue } from "../../src/clearing/coupling/rent.js";
import { pricesAt, sum } from "../../src/market/schedule.js";
import { scaledPart } from "../../src/pricing/join.js";
import { relaxedPart, tightOuterModel } from "../../src/pricing/lp/relaxed-part.js";
import { solvePricing } from "../../src/pricing/lp/screening.js";
import { priceRevenue } from "../../src/resources/program/formulation.js";
import { bestResponse } from "../../src/resources/response/best-response.js";
import { withStatus } from "../../src/resources/terms.js";
import { unitModel } from "../../src/resources/unit-model.js";
import { loadSolver } from "../../src/solver/highs.js";
import { Program } from "../../src/solver/program.js";
import { solve } from "../../src/solver/solver.js";
import { randomNetworkMarket } from "../clearing/networks.js";
import { forSeeds, randomPrices, randomUnit } from "../support/units.js";
import { cleared, randomMarket } from "./cases.js";

beforeAll(loadSolver);

function mostProfit({ add, model }, prices) {
  const program = new Program();
  const terms = add(program);
  program.addCost(terms.cost.with(priceRevenue(terms, prices, model.periodHours), -1));
  return -solve(program).objective;
}

test("no fractional schedule earns more than the outer model's best response, though some beat the unit's own", () => {
  let fractional = 0;
  forSeeds(200, (roll) => {
    const periods = roll.int(2, 12);
    const free = roll.chance(0.5) ? { rampUpMw: 200, rampDownMw: 200 } : {};
    const model = unitModel(
      randomUnit(roll, periods, { ...free, ...(roll.chance(0.2) && { maxReserveMw: 4 }) }),
      periods,
    );
    const prices = randomPrices(roll, periods);
    const relaxed = mostProfit(relaxedPart(model, Array(periods).fill(1)), prices);
    expect(relaxed).toBeLessThan(bestResponse(tightOuterModel(model), prices).profit + 1e-6);
    if (relaxed > bestResponse(model, prices).profit + 0.01) fractional++;
  });
  expect(fractional).toBeGreaterThan(3);
});

test("holding units back gives prices that are optimal for the whole LP", () => {
  let misled = 0;
  forSeeds(16, (roll) => {
    const input = cleared(roll.chance(0.4) ? randomNetworkMarket(roll, 6) : randomMarket(roll, 8), undefined, 0.02);
    const { market, schedules } = input;
    if (input.scarcityPrices) return;
    const models = market.units.map((unit) => unitModel(unit, market.demandMw.length));
    for (const parts of [
      models.map((model) => relaxedPart(model, market.reserveMw)),
      models.map((model, i) => scaledPart(withStatus(model, schedules[i].on), market.reserveMw)),
    ]) {
      const value = (prices) =>
        requirementValue(market, prices) -
        sum(parts.map((part, i) => mostProfit(part, pricesAt(prices, market.units[i]))));
      const [screened, whole] = [0, Infinity].map((large) =>
        value(solvePricing(input, parts, input.marginalPrices, large).prices),
      );
      expect(screened).toBeCloseTo(whole, 3);
      if (value(input.marginalPrices()) < whole - 1) misled++;
    }
  });
  expect(misled).toBeGreaterThan(5);
});
