// Random unit-days, and schedules to try on them, found without the product's own searches.
import { isFeasible } from "../../src/market/check.js";
import { NO_DEVIATION_RULES } from "../../src/market/deviation.js";
import { position } from "../../src/payments/position.js";
import { payments } from "../../src/payments/table.js";
import { bestWithCommitment, commitments } from "../support/enumerate.js";
import { bid, randomPrices, randomUnit, renewable } from "../support/units.js";

export const FAMILIES = payments.entries.filter(({ amendment }) => amendment);

export const publish = (name, place) => payments.entries.find((entry) => entry.name === name).publish(place, {});

export const paid = (payment, x) => payment.at(x).uplift + payment.at(x).amendment;

export function mix(a, b, share) {
  const between = (field) => a[field].map((mw, t) => mw + share * (b[field][t] - mw));
  return { on: a.on, outputMw: between("outputMw"), reserveMw: between("reserveMw") };
}

/** Corners of the feasible set, under every commitment. */
export function corners(roll, unit, periods, draws = 2) {
  const all = Array.from({ length: draws }, () => commitments(periods)).flat();
  if (unit.kind === "thermal")
    return all.map((on) => bestWithCommitment(unit, randomPrices(roll, periods), on)).filter(Boolean);
  const none = Array(periods).fill(0);
  if (unit.kind === "bid" && !unit.divisible)
    return [0, 1].map((u) => ({
      on: none.map(() => u),
      outputMw: unit.quantityMw.map((mw) => 0 - u * mw),
      reserveMw: none,
    }));
  return all.map((ends) => ({
    on: none.map(() => 1),
    outputMw: ends.map((end, t) => end * (unit.kind === "bid" ? -unit.quantityMw[t] : unit.maxMw[t]) + 0),
    reserveMw: none,
  }));
}

/** Every feasible schedule of whole MW without reserve. With whole-number data, it holds every corner. */
export function grid(unit, periods) {
  let schedules = [{ on: [], outputMw: [], reserveMw: [] }];
  const levels = [[0, 0], ...Array.from({ length: unit.maxMw - unit.minMw + 1 }, (_, k) => [1, unit.minMw + k])];
  for (let t = 0; t < periods; t++) {
    schedules = schedules.flatMap((x) =>
      levels.map(([u, mw]) => ({ on: [...x.on, u], outputMw: [...x.outputMw, mw], reserveMw: [...x.reserveMw, 0] })),
    );
  }
  return schedules.filter((x) => isFeasible(unit, x));
}

export const pick = (roll, items) => items[roll.int(0, items.length - 1)];

/** A unit of any kind at a random dispatch, with some schedules that its offer allows. */
export function randomDay(roll, { periods = roll.int(1, 4), rules = {}, nonlinear = false } = {}) {
  const quantities = roll.series(periods, 1, 30);
  const unit = roll.chance(0.8)
    ? randomUnit(roll, periods)
    : pick(roll, [renewable(quantities), bid(quantities, 30), bid(quantities, 30, { divisible: false })]);
  const ends = corners(roll, unit, periods);
  const inside = (x) =>
    mix(
      x,
      pick(
        roll,
        ends.filter(({ on }) => String(on) === String(x.on)),
      ),
      roll.int(0, 4) / 4,
    );
  const dispatch = inside(pick(roll, ends));
  const revenue = {
    prices: randomPrices(roll, periods),
    ...(roll.chance(0.3) && { statusPrices: roll.series(periods, -100, 100) }),
    ...(roll.chance(0.3) && { lumpSum: roll.int(-200, 200) }),
    ...(nonlinear && { withinBand: roll.int(1, 150) }),
  };
  const near = ends.filter(({ on }) => String(on) === String(dispatch.on));
  return {
    place: position(unit, { revenue, dispatch, rules: { ...NO_DEVIATION_RULES, bandMw: roll.int(0, 3), ...rules } }),
    schedules: [
      ...ends,
      ...ends.slice(0, 6).map(inside),
      ...near.flatMap((x) => [0.05, 0.5].map((s) => mix(dispatch, x, s))),
    ],
  };
}
