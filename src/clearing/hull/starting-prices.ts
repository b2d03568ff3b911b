import { sum, zeros, type Prices } from "../../market/schedule.js";
import { costAt } from "../../resources/curve.js";
import { dualsOf } from "../coupling/bus-prices.js";
import type { Duals } from "../coupling/coupling.js";
import type { Problem } from "../problem.js";
import { Lagrangian } from "./lagrangian.js";
import { PriceBox } from "./price-box.js";

const STEPS = 40;
/** Each row's first step, as a share of the typical price. */
const FIRST_STEP = { energy: 0.05, reserve: 0.01, flow: 0.05 } as const;

/** Each period's price when units are stacked by their average cost at full output. */
function meritOrderPrices({ coupling, models }: Problem): Prices {
  const { demandMw, reserveMw, periodHours } = coupling.market;
  const energy = demandMw.map((demand, t) => {
    const stack = models
      .filter((model) => model.status[t] !== 0 && model.high[t] > 0 && !model.storesEnergy)
      .map(({ high, curves }) => ({ mw: high[t], price: costAt(curves[t], high[t]) / high[t] / periodHours }))
      .sort((a, b) => a.price - b.price);
    let left = demand + reserveMw[t];
    return (stack.find(({ mw }) => (left -= mw) <= 0) ?? stack.at(-1))?.price ?? 0;
  });
  return { energy, reserve: zeros(coupling.periods) };
}

/** A typical dual, by which steps and boxes are sized. Fleets are priced in anything from cents to thousands. */
export function priceScale({ coupling, models }: Problem): number {
  const costly = models.filter(({ produces, curves, high }) => produces && costAt(curves[0], high[0]) !== 0);
  const size = sum(costly.map(({ high }) => high[0]));
  return size > 0
    ? sum(costly.map(({ curves, high }) => Math.abs(costAt(curves[0], high[0])))) / size
    : coupling.periodHours;
}

/**
 * Duals near the maximum, best last: from the merit order or the hint, whichever is better, by steps that follow only
 * the sign of each row's imbalance, growing while it holds and halving when it turns.
 */
export function startingDuals(lagrangian: Lagrangian, box: PriceBox, hint?: Prices): Duals[] {
  const { problem } = lagrangian;
  const { coupling } = problem;
  const visit = (wanted: Duals): { duals: Duals; value: number; unmet: Float64Array } => {
    const duals = box.withinLimits(wanted);
    return { duals, ...lagrangian.at(duals) };
  };
  const starts = [meritOrderPrices(problem), ...(hint ? [hint] : [])].map((prices) => visit(dualsOf(coupling, prices)));
  const visited = [starts.reduce((best, start) => (start.value > best.value ? start : best))];
  const scale = priceScale(problem);
  const steps = coupling.rows.map(({ product }) => FIRST_STEP[product] * scale);
  for (let k = 0; k < STEPS; k++) {
    const { duals, unmet } = visited[k];
    const moved = duals.map((dual, row) => {
      const sign = Math.sign(unmet[row]);
      if (sign === 0) return dual;
      if (k > 0) steps[row] *= sign === Math.sign(visited[k - 1].unmet[row]) ? 1.2 : 0.5;
      const next = dual + sign * steps[row];
      return coupling.rows[row].product === "flow" && next * dual < 0 ? 0 : next;
    });
    visited.push(visit(moved));
  }
  return visited.sort((a, b) => a.value - b.value).map(({ duals }) => duals);
}
