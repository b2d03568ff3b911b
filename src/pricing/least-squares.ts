// The dual active-set method of Goldfarb and Idnani (1983), for a plain sum of squares. HiGHS's QP solver is not used,
// because it gives up on some of these problems, which identical units make degenerate.
import { dot, zeros } from "../market/schedule.js";

/** The weighted sum of the unknowns must be at least `least`. Some weight is positive. */
export interface Cover {
  readonly weights: readonly number[];
  readonly least: number;
}

/** A vector as `shares` of some others, plus a `rest` at right angles to them. */
interface Split {
  readonly shares: readonly number[];
  readonly rest: readonly number[];
}

/** A cover that holds with equality, split along those that came before it. */
interface Binding extends Split {
  readonly weights: readonly number[];
  multiplier: number;
}

/** By Gram and Schmidt's process, run twice to keep the right angles true. The shares are of the bindings' rests. */
function split(weights: readonly number[], bindings: readonly Binding[]): Split {
  const [shares, rest] = [zeros(bindings.length), [...weights]];
  for (let pass = 0; pass < 2; pass++) {
    bindings.forEach(({ rest: axis }, j) => {
      const share = dot(rest, axis) / dot(axis, axis);
      shares[j] += share;
      for (let k = 0; k < rest.length; k++) rest[k] -= share * axis[k];
    });
  }
  return { shares, rest };
}

/** Moves `point` until it meets the cover, releasing each binding whose multiplier falls to zero. False if it cannot. */
function meet({ weights, least }: Cover, point: number[], bindings: Binding[]): boolean {
  for (let multiplier = 0; ;) {
    const { shares, rest } = split(weights, bindings);
    const rates = [...shares];
    for (let j = rates.length - 1; j > 0; j--) bindings[j].shares.forEach((share, i) => (rates[i] -= share * rates[j]));
    const room = bindings.map((binding, j) => (rates[j] > 1e-12 ? binding.multiplier / rates[j] : Infinity));
    const needed = dot(rest, rest) > 1e-20 ? (least - dot(weights, point)) / dot(rest, rest) : Infinity;
    const step = Math.min(needed, ...room);
    if (step === Infinity) return false;
    if (needed < Infinity) rest.forEach((value, k) => (point[k] += step * value));
    bindings.forEach((binding, j) => (binding.multiplier = Math.max(0, binding.multiplier - step * rates[j])));
    multiplier += step;
    if (step === needed) return bindings.push({ weights, multiplier, shares, rest }) > 0;
    for (const later of bindings.splice(room.indexOf(step)).slice(1))
      bindings.push({ ...later, ...split(later.weights, bindings) });
  }
}

/**
 * The `size` numbers, none negative, with the least sum of squares that meet every cover. They are unique.
 * Undefined if there are none, which takes a negative weight.
 */
export function leastSquares(size: number, covers: readonly Cover[]): number[] | undefined {
  const floors = zeros(size).flatMap((_, k) =>
    covers.some(({ weights }) => weights[k] < 0) ? [{ weights: zeros(size).with(k, 1), least: 0 }] : [],
  );
  const scaled = [...covers, ...floors].map(({ weights, least }) => {
    const length = Math.sqrt(dot(weights, weights));
    return { weights: weights.map((weight) => weight / length), least: least / length };
  });
  const point = zeros(size);
  const bindings: Binding[] = [];
  for (let round = 0; round <= 20 * (size + scaled.length); round++) {
    let [worst, shortfall]: [Cover | undefined, number] = [undefined, 1e-12 + 1e-14 * Math.max(...point)];
    for (const cover of scaled) {
      const short = cover.least - dot(cover.weights, point);
      if (short > shortfall && !bindings.some(({ weights }) => weights === cover.weights))
        [worst, shortfall] = [cover, short];
    }
    if (!worst) return point.map((value) => (value > 1e-12 ? value : 0));
    if (!meet(worst, point, bindings)) return undefined;
  }
  throw new Error("The pricing rule's least-squares problem did not converge.");
}
