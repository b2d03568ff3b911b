import { beforeAll, expect, test } from "vitest";
import { clearMarket } from "../../src/clearing/clear.js";
import { dispatchNear } from "../../src/clearing/dispatch-near.js";
import { dispatchCommitment } from "../../src/clearing/dispatch.js";
import { pooledProblem } from "../../src/clearing/problem.js";
import { dayMarket } from "../../src/scenario/days.js";
import { resolveSettings } from "../../src/scenario/resolve.js";
import { loadScenario } from "../../src/scenario/load.js";
import { loadSolver } from "../../src/solver/highs.js";

beforeAll(loadSolver);

test("holding units changes neither the dispatch's cost nor its prices, however wrong the first prices are", async () => {
  const demo = await loadScenario("demo");
  const market = dayMarket(demo, resolveSettings(demo), 1);
  const { schedules, marginalPrices, hull } = clearMarket(market, { gap: 0.02 });
  const problem = pooledProblem(market);
  const commitment = problem.pool(schedules);
  const whole = dispatchCommitment(problem, commitment);
  const flat = { energy: market.demandMw.map(() => 45), reserve: market.demandMw.map(() => 0) };
  for (const near of [marginalPrices, hull.prices, flat]) {
    const found = dispatchNear(problem, commitment, near);
    expect(found.objective).toBeCloseTo(whole.objective, 4);
    found.marginalPrices.energy.forEach((price, t) => expect(price).toBeCloseTo(whole.marginalPrices.energy[t], 6));
  }
});
