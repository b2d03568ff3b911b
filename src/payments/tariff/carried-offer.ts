// With frozen offers, a unit that yesterday holds on is repaid at the lower of today's offer and yesterday's last.
import type { Prices, Schedule } from "../../market/schedule.js";
import { TOLERANCE_MONEY, TOLERANCE_MW } from "../../market/tolerances.js";
import type { CostPoint, Unit } from "../../market/unit.js";
import { costAt, curveThrough, type Curve } from "../../resources/curve.js";
import { addUnit, priceRevenue } from "../../resources/program/formulation.js";
import { withoutCost, withStatusPrices } from "../../resources/terms.js";
import { unitModel, type UnitModel } from "../../resources/unit-model.js";
import { Linear } from "../../solver/linear.js";
import { Program } from "../../solver/program.js";
import { solve } from "../../solver/solver.js";
import { TIGHT } from "../support/unit-program.js";

/** An offer beside the one that it follows. */
export interface CarriedOffer {
  readonly offer: Unit;
  readonly model: UnitModel;
  readonly carriedOffer?: readonly CostPoint[];
}

/** The running cost offered for the last of `periods`, for tomorrow's positions; null for a unit that nothing holds on. */
export function lastOfferedCost(offer: Unit, periods: number): CostPoint[] | null {
  if (offer.kind !== "thermal") return null;
  const { mw, cost } = unitModel(offer, periods).curves[periods - 1];
  return mw.map((point, k) => ({ mw: point, costPerHour: cost[k] / offer.periodHours }));
}

/** For how many periods its opening state holds the unit on, by its minimum up time or its ramp. */
export function heldOnPeriods(offer: Unit, model: UnitModel): number {
  if (offer.kind !== "thermal" || !offer.initial.on) return 0;
  const stopsFrom = Math.min(offer.shutdownLimitMw, offer.minMw + offer.rampDownMw) + TOLERANCE_MW;
  let lowest = offer.initial.outputMw;
  let t = 0;
  for (; t < model.periods && !model.outage[t]; t++) {
    if (t + offer.initial.periods >= offer.minUpPeriods && lowest <= stopsFrom) break;
    lowest = Math.max(offer.minMw, lowest - model.rampDown[t]);
  }
  return t;
}

function carriedCurve(points: readonly CostPoint[], hours: number): Curve {
  return curveThrough(
    points.map(({ mw }) => mw),
    points.map(({ costPerHour }) => costPerHour * hours),
  );
}

/** Yesterday's offer, if the unit is held on in a period in which today's is dearer at some output. */
export function bindingCarriedOffer(
  offer: Unit,
  model: UnitModel,
  carriedOffer: readonly CostPoint[] | undefined,
): readonly CostPoint[] | undefined {
  if (!carriedOffer) return undefined;
  const carried = carriedCurve(carriedOffer, model.periodHours);
  const dearer = (today: Curve): boolean =>
    [...today.mw, ...carried.mw].some((mw) => costAt(today, mw) > costAt(carried, mw) + TOLERANCE_MONEY / 100);
  return model.curves.slice(0, heldOnPeriods(offer, model)).some(dearer) ? carriedOffer : undefined;
}

/** In each period, the part of the schedule's offered cost that is not repaid because it is above yesterday's offer. */
export function disallowedCosts({ offer, model, carriedOffer }: CarriedOffer, { on, outputMw }: Schedule): number[] {
  const held = carriedOffer ? heldOnPeriods(offer, model) : 0;
  const carried = carriedOffer && carriedCurve(carriedOffer, model.periodHours);
  return outputMw.map((mw, t) =>
    carried && t < held && on[t] ? Math.max(0, costAt(model.curves[t], mw) - costAt(carried, mw)) : 0,
  );
}

/** Adds the lower of two curves' costs at `output`. That is not convex, so a binary picks the curve. */
function addLowerCost(
  program: Program,
  curves: readonly [Curve, Curve],
  output: Linear,
  low: number,
  high: number,
): void {
  const second = Linear.of(program.addColumn(0, 0, 1, true));
  const rest = new Linear().plus(output);
  curves.forEach((curve, k) => {
    const picked = k === 0 ? new Linear(1).plus(second, -1) : second;
    const [mw, cost] = [program.addColumn(0, 0, high), program.addColumn(1, -Infinity, Infinity)];
    program.atMost(Linear.of(mw, -1).plus(picked, low), 0);
    program.atMost(Linear.of(mw).plus(picked, -high), 0);
    curve.slope.forEach((slope, j) =>
      program.atMost(
        Linear.of(cost, -1)
          .add(mw, slope)
          .plus(picked, curve.cost[j] - slope * curve.mw[j]),
        0,
      ),
    );
    rest.add(mw, -1);
  });
  program.addRow(0, rest, 0);
}

/** The most that the unit could earn from prices, with its cost in the held periods at the lower of the two offers. */
export function maxProfitAtCarriedCost(
  { offer, model, carriedOffer }: Required<CarriedOffer>,
  prices: Prices,
  statusPrices: readonly number[] | undefined,
): number {
  const held = heldOnPeriods(offer, model);
  const carried = carriedCurve(carriedOffer, model.periodHours);
  const curves = [...withoutCost(model).curves.slice(0, held), ...model.curves.slice(held)];
  const program = new Program();
  const terms = addUnit(program, withStatusPrices({ ...model, curves }, statusPrices));
  program.addCost(terms.cost.with(priceRevenue(terms, prices, model.periodHours), -1));
  for (let t = 0; t < held; t++)
    addLowerCost(program, [model.curves[t], carried], terms.output[t], model.low[t], model.high[t]);
  return -(solve(program, TIGHT)?.objective ?? Infinity);
}
