import type { Market } from "../market/market.js";
import { zeros, type Schedule } from "../market/schedule.js";
import type { RenewableUnit } from "../market/unit.js";
import { unitModel, type UnitModel } from "../resources/unit-model.js";

/** Requirements to meet at least cost, and the models to meet them with. */
export interface Problem {
  readonly periods: number;
  readonly periodHours: number;
  readonly demandMw: readonly number[];
  readonly reserveMw: readonly number[];
  readonly models: readonly UnitModel[];
}

/** A market as the solvers see it. Its renewables are one model, the last, and so share curtailment pro rata. */
export interface PooledProblem extends Problem {
  /** For each model but that pool, its unit's index in the market. */
  readonly unitIndex: readonly number[];
  /** The models' statuses, from one schedule for each of the market's units. */
  pool(schedules: readonly Schedule[]): (0 | 1)[][];
  /** Turns one schedule for each model into one for each of the market's units. */
  unpool(schedules: readonly Schedule[]): Schedule[];
}

export function pooledProblem(market: Market): PooledProblem {
  const { units, periodHours, demandMw, reserveMw } = market;
  const periods = demandMw.length;
  const [minMw, maxMw] = [zeros(periods), zeros(periods)];
  const unitIndex: number[] = [];
  units.forEach((unit, i) => {
    if (unit.kind !== "renewable") return void unitIndex.push(i);
    for (let t = 0; t < periods; t++) {
      minMw[t] += unit.minMw[t];
      maxMw[t] += unit.maxMw[t];
    }
  });
  const renewables: RenewableUnit = {
    kind: "renewable",
    name: "",
    owner: "",
    technology: "",
    periodHours,
    minMw,
    maxMw,
  };
  const models = [...unitIndex.map((i) => units[i]), renewables].map((unit) => unitModel(unit, periods));
  const pool = (schedules: readonly Schedule[]): (0 | 1)[][] => [
    ...unitIndex.map((i) => schedules[i].on),
    demandMw.map(() => 1),
  ];
  const unpool = (schedules: readonly Schedule[]): Schedule[] => {
    const used = schedules[unitIndex.length].outputMw.map((mw, t) =>
      mw >= maxMw[t] ? 1 : (mw - minMw[t]) / (maxMw[t] - minMw[t]),
    );
    let next = 0;
    return units.map((unit) => {
      if (unit.kind !== "renewable") return schedules[next++];
      const outputMw = used.map((share, t) =>
        share === 1 ? unit.maxMw[t] : unit.minMw[t] + share * (unit.maxMw[t] - unit.minMw[t]),
      );
      return { on: used.map(() => 1), outputMw, reserveMw: zeros(periods) };
    });
  };
  return { periods, periodHours, demandMw, reserveMw, models, unitIndex, pool, unpool };
}

/** The most that the models could supply in period t, and the least that they must, leaving ramps aside. */
export function supplyRange({ models }: Problem, t: number): { least: number; most: number } {
  const range = { least: 0, most: 0 };
  for (const { status, low, high } of models) {
    if (status[t] === 0) continue;
    range.least += status[t] === 1 ? low[t] : Math.min(0, low[t]);
    range.most += status[t] === 1 ? high[t] : Math.max(0, high[t]);
  }
  return range;
}
