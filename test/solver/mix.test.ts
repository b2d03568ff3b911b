import { beforeAll, expect, test } from "vitest";
import { randomStream } from "../../src/base/random.js";
import { loadSolver } from "../../src/solver/highs.js";
import { solveMixByHighs } from "../../src/solver/mix/by-highs.js";
import { MixColumns } from "../../src/solver/mix/problem.js";
import { MixSimplex } from "../../src/solver/mix/simplex.js";

beforeAll(loadSolver);

/** Half of the mixes are made of a few small whole numbers, so that they are full of ties. */
function randomMix(seed, { fewestRows = 1, fewestGroups = 1 } = {}) {
  const next = randomStream(seed).uniform;
  const upTo = (most) => Math.floor(next() * (most + 1));
  const size = seed % 2 ? (most) => upTo(3) * Math.ceil(most / 30) : (most) => most * next();
  const times = (count, make) => Array.from({ length: count }, make);
  const rows = fewestRows + upTo(12);
  const sizes = times(fewestGroups + upTo(15), () => 1 + upTo(2));
  const columns = new MixColumns(sizes);
  columns.reset(rows);
  const listed = [];
  const add = (group) => {
    const column = { group, cost: size(300), entries: times(rows, () => (upTo(2) ? size(30) - size(8) : 0)) };
    columns.add(group, column.cost, Float64Array.from(column.entries));
    listed.push(column);
  };
  sizes.forEach((_, group) => times(1 + upTo(4), () => add(group)));
  const demands = times(rows, () => {
    const lowest = -size(30);
    const steps = times(upTo(3), () => ({ price: size(30) - size(10), drop: size(40) }));
    steps.sort((a, b) => a.price - b.price);
    return { wanted: size(20) * sizes.length, steps, lowest, highest: lowest + (upTo(5) ? size(90) : 0) };
  });
  const near = Float64Array.from(demands, () => size(60) - size(30));
  return { columns, listed, sizes, demands, near, grow: () => times(5, () => add(upTo(sizes.length - 1))) };
}

/** The most by which the solution breaks a condition of optimality. */
function fault({ listed, sizes, demands }, { prices, excess, weights }) {
  const net = listed.map(({ cost, entries }) => entries.reduce((left, mw, row) => left - mw * prices[row], cost));
  const total = (term) => listed.reduce((all, column, j) => all + weights[j] * term(column, j), 0);
  const ofGroups = sizes.flatMap((size, group) => {
    const least = Math.min(...net.filter((_, j) => listed[j].group === group));
    const own = (term) => total((column, j) => (column.group === group ? term(j) : 0));
    return [Math.abs(own(() => 1) - size), own((j) => net[j] - least)];
  });
  const ofRows = demands.flatMap(({ wanted, steps, lowest, highest }, row) => {
    const at = (price) => steps.reduce((left, step) => left - (step.price < price ? step.drop : 0), wanted);
    const [price, met] = [prices[row], total(({ entries }) => entries[row]) - excess[row]];
    const misplaced = excess[row] * (price - (excess[row] > 0 ? lowest : highest));
    return [lowest - price, price - highest, met - at(price - 1e-8), at(price + 1e-8) - met, misplaced];
  });
  return Math.max(...ofGroups, ...ofRows, ...weights.map((weight) => -weight));
}

function dualValue({ listed, sizes, demands }, { prices }) {
  const least = sizes.map(() => Infinity);
  for (const { group, cost, entries } of listed) {
    const net = entries.reduce((left, mw, row) => left - mw * prices[row], cost);
    least[group] = Math.min(least[group], net);
  }
  const paid = demands.map(({ wanted, steps }, row) =>
    steps.reduce((left, { price, drop }) => left - drop * Math.max(0, prices[row] - price), wanted * prices[row]),
  );
  return [...paid, ...least.map((net, group) => net * sizes[group])].reduce((a, b) => a + b);
}

test("the simplex meets the conditions of optimality and agrees with HiGHS, cold and as columns are added", () => {
  for (let seed = 1; seed <= 300; seed++) {
    const mix = randomMix(seed);
    const simplex = new MixSimplex(mix.columns);
    for (let round = 0, near = mix.near; round < 3; round++, mix.grow()) {
      const [ours, theirs] = [simplex.solve(mix.demands, near), solveMixByHighs(mix.columns, mix.demands)];
      expect(fault(mix, ours), `seed ${seed}`).toBeLessThan(1e-6);
      expect(fault(mix, theirs), `seed ${seed}`).toBeLessThan(1e-5);
      expect(dualValue(mix, ours), `seed ${seed}`).toBeCloseTo(dualValue(mix, theirs), 5);
      near = ours.prices;
    }
  }
});

test("the same holds at the size of a real day, a fine one, and a congested one", () => {
  for (const [seed, fewestRows, fewestGroups] of [
    [1, 48, 70],
    [2, 96, 300],
    [3, 200, 70],
    [4, 200, 70],
  ]) {
    const mix = randomMix(seed, { fewestRows, fewestGroups });
    const [ours, theirs] = [
      new MixSimplex(mix.columns).solve(mix.demands, mix.near),
      solveMixByHighs(mix.columns, mix.demands),
    ];
    expect(fault(mix, ours), `seed ${seed}`).toBeLessThan(1e-5);
    expect(dualValue(mix, ours) / dualValue(mix, theirs), `seed ${seed}`).toBeCloseTo(1, 8);
  }
});

test("the conditions reject a wrong price and a wrong weight", () => {
  const mix = randomMix(2);
  const found = new MixSimplex(mix.columns).solve(mix.demands, mix.near);
  expect(fault(mix, { ...found, prices: found.prices.map((price) => price + 0.01) })).toBeGreaterThan(1e-3);
  expect(fault(mix, { ...found, weights: found.weights.toReversed() })).toBeGreaterThan(1e-3);
});
