// Where a line of moves crosses a threshold of the conduct test. The test itself is asked, which needs no clearing.
import type { Market } from "../../market/market.js";
import { misreported } from "../../resources/kinds.js";
import type { RunSettings } from "../../scenario/settings.js";
import { screenOffers } from "../../simulation/mitigation/conduct.js";
import type { Edge, Line } from "./line-search.js";
import type { Move } from "./move.js";

const HALVINGS = 24;
const DIGITS = 5;

/** `day` holds all of the owner's units, since withholding is tested over its fleet. */
function passes({ units, plan }: Move, day: Market, settings: RunSettings): boolean {
  const change = plan.midnight ? { extraPerMwh: plan.midnight.premiumPerMwh } : plan;
  const offers = day.units.map((unit) =>
    units.includes(unit.name) ? misreported(unit, change, day.demandMw.length) : unit,
  );
  return screenOffers(offers, day, settings).every(({ failed }) => failed.length === 0);
}

/** The last value from `good` towards `bad` that passes on every day, as a short decimal, and the first that does not. */
function edgeBetween(good: number, bad: number, tests: readonly ((value: number) => boolean)[], whole?: boolean): Edge {
  const middle = (low: number, high: number): number => (whole ? Math.trunc((low + high) / 2) : (low + high) / 2);
  let inside = bad;
  for (const test of tests) {
    if (test(inside)) continue;
    let outside = inside;
    inside = good;
    for (let k = 0; k < HALVINGS; k++) {
      const value = middle(inside, outside);
      if (test(value)) inside = value;
      else outside = value;
    }
  }
  const rounded = (value: number): number => Number(value.toPrecision(DIGITS));
  const step = Math.sign(bad - good) * (whole ? 1 : 10 ** (Math.floor(Math.log10(Math.abs(inside))) + 1 - DIGITS));
  const last = tests.every((test) => test(rounded(inside))) ? rounded(inside) : rounded(inside - step);
  return { inside: last, outside: rounded(last + step) };
}

/** The line with its edges: a move just inside a threshold is the largest that mitigation cannot touch. */
export function withThresholds(line: Line<Move>, days: readonly Market[], settings: RunSettings): Line<Move> {
  const { values, neutral, whole } = line;
  const tests = days.map((day) => (value: number) => passes(line.at(value), day, settings));
  const sorted = [...new Set([...values, neutral ?? values[0]])].sort((a, b) => a - b);
  const passing = sorted.map((value) => tests.every((test) => test(value)));
  const edges = sorted.slice(1).flatMap((high, k) => {
    if (passing[k] === passing[k + 1]) return [];
    const [good, bad] = passing[k] ? [sorted[k], high] : [high, sorted[k]];
    return edgeBetween(good, bad, tests, whole);
  });
  // Where the truth itself is at the threshold, as with a cost of 0, there is no move inside it.
  return { ...line, edges: edges.filter(({ inside }) => neutral === undefined || Math.abs(inside - neutral) > 1e-4) };
}
