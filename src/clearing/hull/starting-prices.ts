import { clamp, sum, zeros, type Prices } from "../../market/schedule.js";
import { costAt } from "../../resources/curve.js";
import { lagrangian, type Lagrangian, type Twins } from "./lagrangian.js";
import type { Problem } from "../problem.js";

const STEPS = 40;

/** The range of the dual's prices, per MWh. */
export interface PriceLimits {
  readonly lowestEnergy: number;
  readonly highestEnergy: number;
  readonly highestReserve: number;
}

/** Each period's price when units are stacked by their average cost at full output. */
function meritOrderPrices({ periods, periodHours, demandMw, reserveMw }: Problem, fleet: readonly Twins[]): Prices {
  const energy = demandMw.map((demand, t) => {
    const stack = fleet
      .filter(({ model }) => model.status[t] !== 0 && model.high[t] > 0)
      .map(({ model, members }) => ({
        mw: model.high[t] * members.length,
        price: costAt(model.curves[t], model.high[t]) / model.high[t] / periodHours,
      }))
      .sort((a, b) => a.price - b.price);
    let left = demand + reserveMw[t];
    return (stack.find(({ mw }) => (left -= mw) <= 0) ?? stack.at(-1))?.price ?? 0;
  });
  return { energy, reserve: zeros(periods) };
}

/** A typical price, by which steps and boxes are sized. Fleets are priced in anything from cents to thousands. */
export function priceScale({ periodHours }: Problem, fleet: readonly Twins[]): number {
  const size = fleet.map(({ model, members }) => (model.holdsReserve ? members.length * model.high[0] : 0));
  const cost = fleet.map(({ model, members }) =>
    model.holdsReserve ? members.length * Math.abs(costAt(model.curves[0], model.high[0])) : 0,
  );
  return sum(cost) > 0 && sum(size) > 0 ? sum(cost) / sum(size) / periodHours : 1;
}

/**
 * Prices near the dual's maximum, best last: from the merit order or the hint, whichever is better, by steps that
 * follow only the sign of each period's imbalance, growing while it holds and halving when it turns.
 */
export function startingPrices(
  problem: Problem,
  fleet: readonly Twins[],
  limits: PriceLimits,
  hint?: Prices,
): Prices[] {
  const limited = ({ energy, reserve }: Prices): Prices => ({
    energy: problem.demandMw.map((_, t) => clamp(energy[t % energy.length], limits.lowestEnergy, limits.highestEnergy)),
    reserve: problem.reserveMw.map((mw, t) =>
      mw > 0 ? clamp(reserve[t % reserve.length], 0, limits.highestReserve) : 0,
    ),
  });
  const visit = (prices: Prices): Lagrangian & { prices: Prices } => ({
    prices,
    ...lagrangian(problem, fleet, prices),
  });
  const starts = [meritOrderPrices(problem, fleet), ...(hint ? [hint] : [])].map((prices) => visit(limited(prices)));
  const visited = [starts.reduce((best, start) => (start.value > best.value ? start : best))];
  const scale = priceScale(problem, fleet);
  const steps = {
    energy: zeros(problem.periods).fill(0.05 * scale),
    reserve: zeros(problem.periods).fill(0.01 * scale),
  };
  for (let k = 0; k < STEPS; k++) {
    const { prices, unmet } = visited[k];
    const move = (product: "energy" | "reserve"): number[] =>
      prices[product].map((price, t) => {
        const sign = Math.sign(unmet[product][t]);
        if (product === "reserve" && price === 0 && sign <= 0) return 0;
        if (k > 0) steps[product][t] *= sign === Math.sign(visited[k - 1].unmet[product][t]) ? 1.2 : 0.5;
        return price + sign * steps[product][t];
      });
    visited.push(visit(limited({ energy: move("energy"), reserve: move("reserve") })));
  }
  return visited.sort((a, b) => a.value - b.value).map(({ prices }) => prices);
}
