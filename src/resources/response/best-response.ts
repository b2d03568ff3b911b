import { clamp, type Prices, type Schedule } from "../../market/schedule.js";
import { PackedModel, PackedPrices } from "./packed.js";
import { rampFreeResponse } from "./ramp-free.js";
import { RampedSearch } from "./ramped.js";
import { StoreSearch } from "../store/response.js";
import type { UnitModel } from "../unit-model.js";
import { Workspace } from "./workspace.js";

export interface Response {
  readonly profit: number;
  readonly schedule: Schedule;
}

/** Finds exact best responses over one horizon, without a solver. Each call overwrites the last one's answer. */
export class Responder {
  readonly answer: Workspace;
  private ramped: RampedSearch | undefined;
  private stored: StoreSearch | undefined;
  private readonly model: PackedModel;
  private readonly prices: PackedPrices;

  constructor(periods: number) {
    this.answer = new Workspace(periods);
    this.model = new PackedModel(periods);
    this.prices = new PackedPrices(periods);
  }

  /**
   * The most that the unit can earn, or -Infinity if it has no schedule. The schedule is left in `answer`, holding all
   * the reserve that it can unless the price is negative. `floor`, a profit thought to be in reach, only saves time.
   */
  respond(model: UnitModel, prices: Prices, floor: number = -Infinity): number {
    return this.respondPacked(this.model.fill(model), this.prices.fill(prices, model.periodHours), floor);
  }

  /** The same, for a caller that asks of one model or one set of prices many times. */
  respondPacked(model: PackedModel, prices: PackedPrices, floor: number): number {
    if (model.reservoir) {
      this.stored ??= new StoreSearch(this.answer);
      return this.stored.search(model, model.reservoir, prices) - model.fixedCost;
    }
    let profit = rampFreeResponse(model, prices, this.answer);
    if (profit > -Infinity && model.rampsBind && !this.keepsToRamps(model)) {
      this.ramped ??= new RampedSearch(this.answer);
      profit = this.ramped.search(model, floor + model.fixedCost);
    }
    this.holdReserve(model, prices);
    return profit - model.fixedCost;
  }

  /** Whether the ramp-free answer, with the reserve that it was paid for, happens to be feasible. */
  private keepsToRamps(model: PackedModel): boolean {
    const { on, outputMw, reservePrice } = this.answer;
    let running = model.initialOn;
    let previous = model.initialMw;
    for (let t = 0; t < model.periods; t++) {
      if (running && on[t]) {
        const top =
          reservePrice[t] > 0 ? Math.min(model.topMw(on, t), outputMw[t] + model.maxReserveMw[t]) : outputMw[t];
        if (top - previous > model.rampUp || previous - outputMw[t] > model.rampDown[t]) return false;
      }
      running = on[t] === 1;
      previous = outputMw[t];
    }
    return true;
  }

  private holdReserve(model: PackedModel, { reserve }: PackedPrices): void {
    const { on, outputMw, reserveMw } = this.answer;
    let reach = model.initialOn ? model.initialMw + model.rampUp : Infinity;
    for (let t = 0; t < model.periods; t++) {
      const holds = on[t] === 1 && model.holdsReserve && reserve[t] >= 0;
      reserveMw[t] = holds ? clamp(Math.min(model.topMw(on, t), reach) - outputMw[t], 0, model.maxReserveMw[t]) : 0;
      reach = on[t] ? outputMw[t] + model.rampUp : Infinity;
    }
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
