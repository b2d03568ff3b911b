import { beforeAll, describe, expect, test } from "vitest";
import { STARTS } from "../../src/clearing/hull/unit-count.js";
import { pooledProblem } from "../../src/clearing/problem.js";
import { solveMilp } from "../../src/clearing/milp.js";
import { commit } from "../../src/clearing/search/commit.js";
import { fractions } from "../../src/clearing/search/fractions.js";
import { Frontier } from "../../src/clearing/search/frontier.js";
import { Pseudocosts } from "../../src/clearing/search/pseudocosts.js";
import { sliceMarket } from "../../src/market/market.js";
import { readCase } from "../../src/scenario/readers/pglib.js";
import { loadSolver } from "../../src/solver/highs.js";
import { describeShared, shared } from "../shared.js";

beforeAll(loadSolver);

/** The fractions of one unit that is on as the day opens, and mixes two schedules equally. */
function fractionsOf(schedules, periodProfit) {
  const periods = periodProfit.length;
  const group = { index: 0, members: [0], model: { initial: { on: true } }, periodProfit };
  const mix = schedules.map((text) => ({
    weight: 0.5,
    column: { on: [...text].map(Number), events: { [2 * periods]: text.split("01").length - 1 } },
  }));
  return fractions([{ id: 0, groups: [group], stake: 1e6, startCost: 100 }], [mix], periods);
}

describe("the choice of a branch", () => {
  const chosen = (...args) => new Pseudocosts(args[1].length).choose(fractionsOf(...args)).period;

  test("is near the middle of a stretch between two stops, not a period next to either", () => {
    expect([4, 5, 6]).toContain(chosen(["11000000000", "11111111100"], Array(11).fill(-10)));
  });

  test("moves to the period whose profit pays for the stretch", () => {
    expect(chosen(["11000000000", "11111111100"], [-10, -10, -10, -10, -10, -10, -10, -10, 60, -10, -10])).toBe(8);
  });

  test("is among the counts that are fractional, the number of starts included", () => {
    const open = fractionsOf(["1001", "1111"], Array(4).fill(-10));
    expect(open.map(({ period, value }) => [period, value])).toEqual([
      [STARTS, 0.5],
      [1, 0.5],
      [2, 0.5],
    ]);
  });
});

describe("the frontier", () => {
  const node = (bound, depth) => ({ bound, branches: Array(depth) });

  test("keeps the bound of a leaf that is closed", () => {
    const frontier = new Frontier();
    expect(frontier.bound).toBe(Infinity);
    frontier.add(node(7, 0), node(5, 0));
    frontier.close(6);
    expect(frontier.bound).toBe(5);
    frontier.take(frontier.lowest());
    expect(frontier.bound).toBe(6);
  });

  test("plunges from a deep node where the gap is wide, and from a low one where it is tight or the deep one is too dear", () => {
    const [low, deep] = [node(100, 1), node(110, 20)];
    const frontier = new Frontier();
    frontier.add(low, deep);
    expect(frontier.likeliest(100, Infinity)).toBe(deep);
    expect(frontier.likeliest(1, Infinity)).toBe(low);
    expect(frontier.likeliest(100, 105)).toBe(low);
    expect(frontier.likeliest(100, 100)).toBeUndefined();
  });
});

describeShared("branching on windy days", () => {
  const read = (date) => readCase(shared(`data/pglib-uc/rts_gmlc/2020-${date}.json`));

  test("reaches 0.1% within a small allowance of solves, without the MILP", async () => {
    const { step, dispatch, bound } = commit(pooledProblem(await read("04-03")), { gap: 0.001, mostRounds: 500 });
    expect(step).not.toBe("prove");
    expect(1 - bound / dispatch.objective).toBeLessThanOrEqual(0.001);
  });

  test("proves the optimum that the plain MILP finds", async () => {
    const market = sliceMarket(await read("01-27"), 0, 9);
    const { step, dispatch, bound } = commit(pooledProblem(market), { gap: 0 });
    const { objective } = solveMilp(pooledProblem(market));
    expect(step).toBe("improve");
    expect(dispatch.objective).toBeCloseTo(objective, 1);
    expect(bound).toBeCloseTo(objective, 1);
  });
});
