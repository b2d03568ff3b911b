// What a unit could earn after today at forecast prices: from one schedule, and as part of a search for the best.
// The two must agree, or that search would miss the schedule that is valued highest.
import type { RevenueContext } from "../../market/revenue.js";
import { zeros, type Prices, type Schedule } from "../../market/schedule.js";
import { endState, openingState, withState } from "../../resources/kinds.js";
import { mapSeries, type Unit } from "../../market/unit.js";
import { responderFor } from "../../resources/response/best-response.js";
import { unitModel, type UnitModel } from "../../resources/unit-model.js";

/** Whether what the unit does today changes what it can do tomorrow. */
export function carriesState(unit: Unit): boolean {
  return openingState(unit) !== null;
}

/** The unit with today's costs and inflow again after today, and still as available as it ends the day. */
function extended(unit: Unit, today: number, more: number): Unit {
  const periods = [...zeros(today + more).keys()];
  const repeated = mapSeries(unit, (series) => periods.map((t) => series[t % today]));
  if (!("availableMw" in unit) || !unit.availableMw) return repeated;
  return { ...repeated, availableMw: periods.map((t) => unit.availableMw![Math.min(t, today - 1)]) } as Unit;
}

/** The most that the unit could earn at forecast prices from the state in which `schedule` leaves it. */
export function laterProfit(truth: Unit, schedule: Schedule, forecast: Prices | undefined): number {
  const more = forecast?.energy.length ?? 0;
  if (!forecast || more === 0 || !carriesState(truth)) return 0;
  const today = schedule.on.length;
  const later = mapSeries(extended(truth, today, more), (series) => series.slice(today));
  return responderFor(more).respond(unitModel(withState(later, endState(truth, schedule)), more), forecast);
}

/** One model of today and `more` periods after it. Reserve is not carried, so a stop at midnight limits output alone. */
export function modelAhead(truth: Unit, { revenue, dispatch }: RevenueContext, more: number): UnitModel {
  const today = dispatch.on.length;
  const model = unitModel(extended(truth, today, more), today + more);
  const last = today - 1;
  const wantsReserve = revenue.prices.reserve[last] > 0 || dispatch.reserveMw[last] > 0;
  if (!wantsReserve || model.stopHigh[last] === model.high[last]) return model;
  // The formulation holds output below `stopHigh` by its ramp rows.
  return { ...model, stopHigh: model.stopHigh.with(last, model.high[last]), rampsBind: true };
}
