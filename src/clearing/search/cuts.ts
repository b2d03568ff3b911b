// Mixed-integer rounding cuts (Marchand and Wolsey 2001) on each period's knapsacks. The master may run 0.4 of a unit to
// cover the last MW; a cut makes it pay for a whole one, in every period at once, which branching does one at a time.
import { TOLERANCE_MW } from "../../market/tolerances.js";
import type { Mix } from "../hull/column.js";
import type { StatusRow } from "../hull/restriction.js";
import type { Item, Knapsack } from "./knapsacks.js";

/** A cut must be broken by this share of one unit. */
const LEAST_VIOLATION = 0.02;
/** A remainder this near to 0 or 1 gives a cut that is unsafe or useless. */
const LEAST_REMAINDER = 0.005;
const MOST_DIVISORS = 12;

/** An item in the master's solution: how many of its units are on, and how many of those are in each state. */
interface Level {
  readonly item: Item;
  readonly size: number;
  readonly on: number;
  readonly inState: readonly number[];
  readonly fractional: boolean;
  /** Whether the cut counts its units that are off, in place of those that are on. */
  complemented: boolean;
}

function isFractional(count: number): boolean {
  return Math.abs(count - Math.round(count)) > 1e-4;
}

function levelOf(item: Item, period: number, events: Float64Array): Level {
  const size = item.group.members.length;
  const on = events[period];
  const inState = item.states.map(({ count }) =>
    count.reduce((total, [event, weight]) => total + weight * events[event], 0),
  );
  return {
    item,
    size,
    on,
    inState,
    fractional: isFractional(on) || inState.some(isFractional),
    complemented: on > size / 2,
  };
}

/** One rounding of a knapsack: a subadditive function of MW, which is 1 for a whole divisor. */
class Divisor {
  readonly remainder: number;
  readonly least: number;

  constructor(
    leftMw: number,
    readonly divisor: number,
  ) {
    const whole = (leftMw - TOLERANCE_MW) / divisor;
    this.remainder = whole - Math.floor(whole);
    this.least = Math.ceil(whole);
  }

  of(mw: number): number {
    const whole = mw / this.divisor;
    const floor = Math.floor(whole);
    return floor + Math.min(1, (whole - floor) / this.remainder);
  }
}

function leftMw({ leastMw }: Knapsack, levels: readonly Level[]): number {
  return levels.reduce((left, { item, size, complemented }) => (complemented ? left - size * item.mw : left), leastMw);
}

/** How far the solution breaks the cut, over the length of its fractional part. */
function efficacy(levels: readonly Level[], rounding: Divisor): number {
  if (rounding.remainder < LEAST_REMAINDER || rounding.remainder > 1 - LEAST_REMAINDER) return 0;
  let violation = rounding.least;
  let length = 0;
  for (const { item, size, on, inState, complemented, fractional } of levels) {
    const base = complemented ? item.mw : 0;
    const plain = complemented ? 0 : rounding.of(item.mw);
    const off = complemented ? rounding.of(-base) : 0;
    violation -= plain * on + off * (size - on);
    for (let s = 0; s < inState.length; s++)
      if (inState[s] > 0) violation -= inState[s] * (rounding.of(item.states[s].mw - base) - plain);
    if (fractional) length += (plain - off) ** 2;
  }
  return violation < LEAST_VIOLATION ? 0 : violation / Math.sqrt(1 + length);
}

function bestRounding(knapsack: Knapsack, levels: readonly Level[]): Divisor | undefined {
  const fractional = levels.filter((level) => level.fractional);
  const sizes = fractional.flatMap(({ item, on, inState }) => [
    ...(isFractional(on) ? [item.mw] : []),
    ...item.states.flatMap(({ mw }, s) => (isFractional(inState[s]) ? [mw, item.mw - mw] : [])),
  ]);
  const divisors = [...new Set(sizes.map(Math.abs))]
    .filter((mw) => mw > 1e-3)
    .sort((a, b) => b - a)
    .slice(0, MOST_DIVISORS);
  // Units that are wholly off, or wholly and plainly on, add nothing to the violation.
  const bearing = levels.filter(
    ({ size, on, inState, complemented }) =>
      Math.abs(on - (complemented ? size : 0)) > 1e-9 || inState.some((count) => count > 1e-9),
  );
  let best: Divisor | undefined;
  let most = 0;
  const attempt = (): boolean => {
    const [left, before] = [leftMw(knapsack, levels), most];
    for (const divisor of divisors) {
      const rounding = new Divisor(left, divisor);
      const score = efficacy(bearing, rounding);
      if (score > most) [best, most] = [rounding, score];
    }
    return most > before;
  };
  attempt();
  for (const level of bearing) {
    if (level.on < 1e-4 || level.on > level.size - 1e-4) continue;
    level.complemented = !level.complemented;
    if (!attempt()) level.complemented = !level.complemented;
  }
  return best;
}

function cutOf({ period }: Knapsack, levels: readonly Level[], rounding: Divisor): StatusRow {
  const terms: StatusRow["terms"][number][] = [];
  const sizeMw = rounding.divisor;
  let least = rounding.least;
  for (const { item, size, complemented } of levels) {
    const base = complemented ? item.mw : 0;
    const [plain, off] = [rounding.of(item.mw - base), rounding.of(-base)];
    const weights = new Map([[period, plain - off]]);
    least -= size * off;
    for (const { mw, count } of item.states) {
      for (const [event, weight] of count)
        weights.set(event, (weights.get(event) ?? 0) + weight * (rounding.of(mw - base) - plain));
    }
    for (const [event, weight] of weights)
      if (Math.abs(weight) > 1e-12) terms.push({ group: item.group, event, weight: weight * sizeMw });
  }
  return { terms, least: least * sizeMw, sizeMw };
}

/** For each knapsack, the cut that the mixes break most, if they break any. */
export function findCuts(all: readonly Knapsack[], mixes: readonly Mix[]): StatusRow[] {
  const events = mixes.map((mix) => {
    const totals = new Float64Array(mix[0].column.events.length);
    for (const { column, weight } of mix)
      for (let k = 0; k < totals.length; k++) totals[k] += weight * column.events[k];
    return totals;
  });
  return all.flatMap((knapsack) => {
    const levels = knapsack.items.map((item) => levelOf(item, knapsack.period, events[item.group.index]));
    const rounding = bestRounding(knapsack, levels);
    return rounding ? [cutOf(knapsack, levels, rounding)] : [];
  });
}
