// The rows of mpc.gen, with their costs from mpc.gencost.
import type { CostPoint } from "../../../market/unit.js";
import { alwaysOn, chords, type Draft, type Place } from "../draft.js";

const [GEN_BUS, PMAX, PMIN] = [0, 8, 9];
const [MODEL, NCOST, COST] = [0, 3, 4];
const [PIECEWISE, POLYNOMIAL] = [1, 2];

/** The cost of an hour at any output, and its curve between two outputs. */
interface Cost {
  at(mw: number): number;
  curve(minMw: number, maxMw: number): CostPoint[];
}

/** The first and last segments go on beyond their points. */
function piecewise(numbers: readonly number[]): Cost | undefined {
  const [xs, ys] = [0, 1].map((side) => numbers.filter((_, k) => k % 2 === side));
  if (xs.length < 2 || xs.some((x, k) => k > 0 && !(x > xs[k - 1]))) return undefined;
  const at = (mw: number): number => {
    const k = Math.max(
      1,
      xs.findIndex((x, own) => x >= mw || own === xs.length - 1),
    );
    return ys[k - 1] + ((ys[k] - ys[k - 1]) * (mw - xs[k - 1])) / (xs[k] - xs[k - 1]);
  };
  const curve = (minMw: number, maxMw: number): CostPoint[] =>
    [...new Set([minMw, ...xs.filter((x) => x > minMw + 1e-4 && x < maxMw - 1e-4), maxMw])].map((mw) => ({
      mw,
      costPerHour: at(mw),
    }));
  return { at, curve };
}

function costOf(row: readonly number[], draft: Draft, name: string): Cost | undefined {
  const count = row[NCOST] * (row[MODEL] === PIECEWISE ? 2 : 1);
  const numbers = row.slice(COST, COST + count);
  if (numbers.length !== count) return undefined;
  if (row[MODEL] !== POLYNOMIAL) return row[MODEL] === PIECEWISE ? piecewise(numbers) : undefined;
  const curved = numbers.slice(0, -2).some(Boolean);
  if (curved) draft.note("Quadratic costs are turned into straight segments, which lie a little above them", name);
  const at = (mw: number): number => numbers.reduce((cost, coefficient) => cost * mw + coefficient, 0);
  return { at, curve: (minMw, maxMw) => chords(minMw, maxMw, at, curved) };
}

/** The part of a generator's range below 0 is load: a bid for each segment, at what its output would cost. */
function addBids(draft: Draft, name: string, bus: string, curve: readonly CostPoint[], place: Place): void {
  let dearest = -Infinity;
  curve.slice(1).forEach((point, k) => {
    const quantity = point.mw - curve[k].mw;
    const value = (point.costPerHour - curve[k].costPerHour) / quantity;
    if (value < dearest - 1e-6)
      draft.problems.add({ ...place, message: "its cost is not convex", remedy: "Let its slope rise." });
    dearest = value;
    const own = `${name} load${curve.length > 2 ? ` ${k + 1}` : ""}`;
    const bid = { kind: "bid", name: own, owner: own, technology: "demand bid", periodHours: 1, bus } as const;
    draft.addUnit({ ...bid, divisible: true, quantityMw: [quantity], valuePerMwh: [value] }, place);
  });
}

export function addGenerator(
  draft: Draft,
  name: string,
  gen: readonly number[],
  gencost: readonly number[],
  place: Place,
): void {
  const [bus, minMw, maxMw] = [String(gen[GEN_BUS]), gen[PMIN], gen[PMAX]];
  const fail = (message: string, remedy: string): void =>
    draft.problems.add({ ...place, message: `${name}: ${message}`, remedy });
  if (!(minMw <= maxMw && Number.isFinite(maxMw - minMw))) {
    return fail(`PMIN is ${minMw} and PMAX is ${maxMw}`, "Give finite limits, with PMIN at most PMAX.");
  }
  const cost = costOf(gencost, draft, name);
  if (!cost)
    return fail(
      "its row of mpc.gencost is no cost",
      "Give MODEL 1 with NCOST points in rising order, or MODEL 2 with NCOST terms.",
    );
  if (minMw < 0) {
    draft.note("Output below 0 is read as price-sensitive load", name);
    addBids(draft, name, bus, cost.curve(minMw, Math.min(0, maxMw)), place);
    draft.addLoad(bus, Math.max(0, -maxMw), place);
  }
  const curve = maxMw > 0 ? cost.curve(Math.max(0, minMw), maxMw) : [{ mw: 0, costPerHour: cost.at(maxMw) }];
  if (maxMw <= 0 && curve[0].costPerHour === 0) {
    if (minMw === 0) draft.note("Generators with no capacity and no cost are left out", name);
    return;
  }
  draft.addUnit(alwaysOn({ name, technology: "thermal", bus, periodHours: 1 }, curve), place, { costCurve: "gencost" });
}
