import type { Prices, Schedule } from "../market/schedule.js";
import { rampFreeResponse } from "./ramp-free.js";
import { RampedSearch } from "./ramped.js";
import { headroomMw, topMw, type UnitModel } from "./unit-model.js";
import { Workspace } from "./workspace.js";

export interface Response {
  readonly profit: number;
  readonly schedule: Schedule;
}

/** Finds exact best responses over one horizon, without a solver. Each call overwrites the last one's answer. */
export class Responder {
  readonly answer: Workspace;
  private ramped: RampedSearch | undefined;

  constructor(periods: number) {
    this.answer = new Workspace(periods);
  }

  /**
   * The most that the unit can earn, or -Infinity if it has no schedule. The schedule is left in `answer`, holding all
   * the reserve that it can unless the price is negative. `floor`, a profit thought to be in reach, only saves time.
   */
  respond(model: UnitModel, prices: Prices, floor: number = -Infinity, statusPrices?: Float64Array): number {
    const work = this.answer;
    for (let t = 0; t < model.periods; t++) {
      work.reservePrice[t] = model.holdsReserve ? Math.max(0, prices.reserve[t]) * model.periodHours : 0;
      work.statusPrice[t] = statusPrices ? statusPrices[t] : 0;
      work.netPrice[t] = prices.energy[t] * model.periodHours - work.reservePrice[t];
    }
    let profit = rampFreeResponse(model, work);
    if (profit > -Infinity && model.rampsBind && !this.keepsToRamps(model)) {
      this.ramped ??= new RampedSearch(work);
      profit = this.ramped.search(model, floor + model.fixedCost);
    }
    for (let t = 0; t < model.periods; t++) {
      work.reserveMw[t] = prices.reserve[t] < 0 ? 0 : headroomMw(model, work.on, work.outputMw, t);
    }
    return profit - model.fixedCost;
  }

  /** Whether the ramp-free answer, with the reserve that it was paid for, happens to be feasible. */
  private keepsToRamps(model: UnitModel): boolean {
    const { on, outputMw, reservePrice } = this.answer;
    let running = model.initial.on;
    let previous = model.initial.outputMw;
    for (let t = 0; t < model.periods; t++) {
      if (running && on[t]) {
        const top = reservePrice[t] > 0 ? topMw(model, on, t) : outputMw[t];
        if (top - previous > model.rampUp || previous - outputMw[t] > model.rampDown[t]) return false;
      }
      running = on[t] === 1;
      previous = outputMw[t];
    }
    return true;
  }
}

const responders = new Map<number, Responder>();

/** The thread's responder for horizons of this length. */
export function responderFor(periods: number): Responder {
  let responder = responders.get(periods);
  if (!responder) responders.set(periods, (responder = new Responder(periods)));
  return responder;
}

/** The most profitable schedule at the prices, holding reserve only where it is paid; undefined if there is none. */
export function bestResponse(model: UnitModel, prices: Prices): Response | undefined {
  const responder = responderFor(model.periods);
  const profit = responder.respond(model, prices);
  if (profit === -Infinity) return undefined;
  const { on, outputMw, reserveMw } = responder.answer;
  const schedule: Schedule = { on: [], outputMw: [], reserveMw: [] };
  for (let t = 0; t < model.periods; t++) {
    schedule.on.push(on[t] ? 1 : 0);
    schedule.outputMw.push(outputMw[t]);
    schedule.reserveMw.push(prices.reserve[t] > 0 ? reserveMw[t] : 0);
  }
  return { profit, schedule };
}
