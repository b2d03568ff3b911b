import type { Market } from "../market/market.js";
import { sum, type Prices, type Schedule } from "../market/schedule.js";
import { costAt } from "../resources/curve.js";
import { FREE, type UnitModel } from "../resources/model.js";
import { unitModel } from "../resources/unit-model.js";
import { Coupling } from "./coupling/coupling.js";
import { RenewablePool } from "./renewable-pool.js";

/** Rows to meet at least cost, and the models to meet them with. */
export interface Problem {
  readonly coupling: Coupling;
  readonly models: readonly UnitModel[];
  /** Each model's bus in the coupling's grid. */
  readonly buses: readonly number[];
}

/** A market as the solvers see it. The renewables of each bus are one model, and so share curtailment. */
export interface PooledProblem extends Problem {
  /** The models' statuses, from one schedule for each of the market's units. */
  pool(schedules: readonly Pick<Schedule, "on">[]): (0 | 1)[][];
  /** Turns one schedule for each model into one for each of the market's units. */
  unpool(schedules: readonly Schedule[]): Schedule[];
}

/** Narrows the model of the unit with this index. */
export type ModelLimit = (model: UnitModel, index: number) => UnitModel;

/** Whether each period is a plain offer curve, with no status, reserve or link to another period. */
export function isDirect({ status, initial, holdsReserve, storesEnergy, rampsBind }: UnitModel): boolean {
  return !holdsReserve && !storesEnergy && !rampsBind && initial.on && status.every((fixed) => fixed === 1);
}

/** The lines that bind at `near` have rows from the start. */
export function pooledProblem(
  market: Market,
  { near, limit }: { near?: Prices; limit?: ModelLimit } = {},
): PooledProblem {
  const coupling = new Coupling(market, near);
  const own = market.units.map((unit) => unitModel(unit, coupling.periods)).map(limit ?? ((model) => model));
  const busOf = (i: number): number => coupling.grid.busOf(market.units[i].bus);
  const single: number[] = [];
  const byBus = new Map<number, number[]>();
  own.forEach((model, i) => {
    if (!isDirect(model) || !model.produces) single.push(i);
    else if (byBus.has(busOf(i))) byBus.get(busOf(i))!.push(i);
    else byBus.set(busOf(i), [i]);
  });
  const pools = [...byBus.values()].map((members) => ({
    members,
    pool: new RenewablePool(members.map((i) => own[i])),
  }));
  return {
    coupling,
    models: [...single.map((i) => own[i]), ...pools.map(({ pool }) => pool.model)],
    buses: [...single.map(busOf), ...byBus.keys()],
    pool: (schedules) => [
      ...single.map((i) => schedules[i].on),
      ...pools.map(({ members }) => schedules[members[0]].on),
    ],
    unpool(schedules) {
      const each = new Array<Schedule>(own.length);
      single.forEach((i, k) => (each[i] = schedules[k]));
      pools.forEach(({ members, pool }, k) =>
        pool.share(schedules[single.length + k].outputMw).forEach((schedule, m) => (each[members[m]] = schedule)),
      );
      return each;
    },
  };
}

/** The most that the models could supply in period t, and the least that they must, leaving ramps aside. */
export function supplyRange(models: readonly UnitModel[], t: number): { least: number; most: number } {
  const range = { least: 0, most: 0 };
  for (const { status, low, high } of models) {
    if (status[t] === 0) continue;
    range.least += status[t] === 1 ? low[t] : Math.min(0, low[t]);
    range.most += status[t] === 1 ? high[t] : Math.max(0, high[t]);
  }
  return range;
}

/** How many statuses there are to choose. */
export function countChoices({ models }: Problem): number {
  return sum(models.map(({ status }) => status.filter((fixed) => fixed === FREE).length));
}

/** At least the cost of the model's dearest schedule. */
export function mostCost({ curves, low, high, startCosts, fixedCost, periods }: UnitModel): number {
  const starts = Math.ceil(periods / 2) * startCosts.reduce((most, { cost }) => Math.max(most, cost), 0);
  return curves.reduce(
    (total, curve, t) => total + Math.max(Math.abs(costAt(curve, low[t])), Math.abs(costAt(curve, high[t]))),
    starts + Math.abs(fixedCost),
  );
}
