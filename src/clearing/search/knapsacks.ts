// What each period demands of the statuses alone: enough capacity, enough room for reserve, and not too much minimum output.
import { clamp, sum } from "../../market/schedule.js";
import type { UnitModel } from "../../resources/model.js";
import type { Duals } from "../coupling/coupling.js";
import type { Group } from "../hull/column.js";
import { isDirect, supplyRange, type Problem } from "../problem.js";

/** A way of being on in which a unit adds less than usual, such as just after a start. A unit is in at most one. */
export interface State {
  readonly mw: number;
  /** How many units are in it, as a sum over their columns' events. */
  readonly count: readonly (readonly [event: number, weight: number])[];
}

export interface Item {
  readonly group: Group;
  /** What a unit that is on adds, unless it is in one of the states. */
  readonly mw: number;
  readonly states: readonly State[];
}

/** The items must add up to at least `leastMw`. */
export interface Knapsack {
  readonly period: number;
  readonly items: readonly Item[];
  readonly leastMw: number;
}

/** The most output plus reserve in period t, while ramping up from a start and just before a stop. */
function capacityStates(model: UnitModel, t: number): State[] {
  const { periods, minUp, outage, startHigh, stopHigh, high, low, rampUp } = model;
  const states: State[] = [];
  const stops = minUp > 1 && t + 1 < periods && !outage[t + 1];
  // The minimum up time keeps these starts apart from each other and from the stop.
  for (let k = 0; k <= Math.min(t, Math.max(0, minUp - 2)) && !outage[t - k]; k++) {
    const mw = startHigh[t - k] + (k > 0 ? k * rampUp : 0);
    if (mw >= low[t] && mw < high[t]) states.push({ mw, count: [[periods + t - k, 1]] });
  }
  if (stops && stopHigh[t] >= low[t] && stopHigh[t] < high[t]) {
    states.push({
      mw: stopHigh[t],
      count: [
        [t, 1],
        [t + 1, -1],
        [periods + t + 1, 1],
      ],
    });
  }
  return states;
}

function capacityItem(group: Group, t: number): Item {
  const { high, initial, rampUp, rampsBind } = group.model;
  const mw = t === 0 && initial.on && rampsBind ? Math.min(high[0], initial.outputMw + rampUp) : high[t];
  return { group, mw, states: capacityStates(group.model, t).filter((state) => state.mw < mw) };
}

function reserveItem({ group, mw, states }: Item, t: number): Item {
  const { low, rampUp, rampDown, rampsBind, holdsReserve, maxReserveMw, storesEnergy } = group.model;
  const most = holdsReserve
    ? Math.min(maxReserveMw[t], rampsBind && !storesEnergy ? rampUp + rampDown[t] : Infinity)
    : 0;
  const room = (top: number): number => clamp(top - low[t], 0, most);
  return { group, mw: room(mw), states: states.map(({ mw: top, count }) => ({ mw: room(top), count })) };
}

/** They hold only while no scarcity is allowed. */
export function knapsacks({ coupling, models }: Problem, groups: readonly Group[]): Knapsack[] {
  const { demandMw, reserveMw } = coupling.market;
  const direct = models.filter(isDirect);
  return demandMw.flatMap((demand, period) => {
    const { least, most } = supplyRange(direct, period);
    const capacity = groups
      .filter(({ model }) => model.status[period] !== 0)
      .map((group) => capacityItem(group, period));
    return [
      { period, items: capacity, leastMw: demand + reserveMw[period] - most },
      { period, items: capacity.map((item) => reserveItem(item, period)), leastMw: reserveMw[period] },
      {
        period,
        items: capacity.map(({ group }) => ({ group, mw: -group.model.low[period], states: [] })),
        leastMw: least - demand,
      },
    ];
  });
}

/** The shift factor at which half of the fleet's capacity lies on either side. */
function middleFactor(factors: readonly number[], sizes: readonly number[]): number {
  let left = sum(sizes) / 2;
  return factors[[...factors.keys()].sort((a, b) => factors[a] - factors[b]).find((i) => (left -= sizes[i]) <= 0) ?? 0];
}

/**
 * What each binding line demands of the units behind it. The island's balance is taken off its row, in the amount that
 * leaves most of the fleet with no part in it.
 */
export function lineKnapsacks(
  { coupling, models, buses }: Problem,
  groups: readonly Group[],
  duals: Duals,
): Knapsack[] {
  const { grid, links, rows } = coupling;
  return coupling.lineRows.flatMap((row) => {
    const { period, index, island } = row;
    const side = Math.sign(duals[index] ?? 0);
    if (side === 0) return [];
    const inside = (bus: number): number => Number(grid.island[bus] === island);
    const middle = middleFactor(
      buses.map((bus) => coupling.factor(row, bus)),
      models.map(({ high }, i) => inside(buses[i]) * Math.abs(high[period])),
    );
    const part = (bus: number): number => side * (coupling.factor(row, bus) - middle * inside(bus));
    let leastMw = side * ((side > 0 ? row.least : row.most) - middle * rows[island * coupling.periods + period].least);
    models.forEach((model, i) => {
      if (isDirect(model)) leastMw -= Math.max(part(buses[i]) * model.low[period], part(buses[i]) * model.high[period]);
    });
    for (const { from, to, limitMw = Infinity } of links) {
      const relief = Math.abs(part(grid.busOf(to)) - part(grid.busOf(from)));
      if (relief > 1e-12) leastMw -= relief * limitMw;
    }
    const items = groups
      .filter(({ model }) => model.status[period] !== 0)
      .map((group): Item => {
        const share = part(group.bus);
        if (share <= 0) return { group, mw: share * group.model.low[period], states: [] };
        const { mw, states } = capacityItem(group, period);
        return { group, mw: share * mw, states: states.map((state) => ({ ...state, mw: share * state.mw })) };
      });
    return leastMw > -Infinity ? [{ period, items, leastMw }] : [];
  });
}
