// What really happens on a day, where the day-ahead market saw only forecasts.
import { randomStream } from "../base/random.js";
import type { Market } from "../market/market.js";
import type { Unit } from "../market/unit.js";
import { periodsIn } from "./calendar.js";
import { dayPosition, scaler } from "./days.js";
import { scenarioInUse } from "./in-use.js";
import type { Scenario } from "./scenario.js";
import type { RunSettings } from "./settings.js";
import { isWind } from "./technology.js";

/** Over a day's whole horizon, whose look-ahead keeps its forecasts. Each is left out where the forecast was right. */
export interface Actuals {
  readonly demandMw?: readonly number[];
  /** By the unit's place in the market. */
  readonly availableMw: readonly (readonly number[] | undefined)[];
}

export const AS_FORECAST: Actuals = { availableMw: [] };

const HOURLY_CORRELATION = 0.9;
/** After this many days, under a millionth of an error's variance is left. */
const MEMORY_DAYS = 3;

/**
 * Standard normal errors, correlated from hour to hour, for periods `from` up to `to` of the data. Each day of the
 * calendar has its own stream, so no state is carried, and a period's error does not depend on which days are run.
 */
function drawnErrors(seed: number, series: string, periodHours: number, from: number, to: number): number[] {
  const length = periodsIn(24, periodHours);
  const kept = HOURLY_CORRELATION ** periodHours;
  const first = Math.floor(from / length);
  const errors: number[] = [];
  for (let day = first; day * length < to; day++) {
    let error = 0;
    for (let earlier = day - MEMORY_DAYS; earlier <= day; earlier++) {
      const random = randomStream(seed, "forecast error", series, earlier);
      for (let t = 0; t < length; t++) {
        error = kept * error + Math.sqrt(1 - kept ** 2) * random.normal();
        if (earlier === day) errors.push(error);
      }
    }
  }
  return errors.slice(from - first * length, to - first * length);
}

/** Drawn where the settings give a forecast error, and otherwise the source's own. `market` is that day's `dayMarket`. */
export function dayActuals(source: Scenario, settings: RunSettings, day: number, market: Market): Actuals {
  const { realTime, actuals, periods, seed, windError, demandError } = settings;
  if (!realTime || !actuals) return AS_FORECAST;
  const scenario = scenarioInUse(source, settings);
  const from = dayPosition(scenario, settings, day);
  const drawn = (forecast: readonly number[], series: string, share: number): number[] =>
    drawnErrors(seed, series, scenario.periodHours, from, from + periods).map(
      (error, t) => forecast[t] * Math.max(0, 1 + share * error),
    );
  const unlike = (forecast: readonly number[], actual: readonly number[] | undefined): number[] | undefined => {
    const whole = actual && forecast.map((mw, t) => (t < periods ? actual[t] : mw));
    return whole?.some((mw, t) => mw !== forecast[t]) ? whole : undefined;
  };
  const available = (unit: Unit): number[] | undefined => {
    if (unit.kind !== "renewable") return undefined;
    const draws = windError > 0 && isWind(unit);
    return unlike(unit.maxMw, draws ? drawn(unit.maxMw, `wind ${unit.name}`, windError) : unit.actualMw);
  };
  // A constant demand replaces the source's actuals along with its forecast.
  const given = settings.demandMw === undefined ? scenario.actualDemandMw?.slice(from, from + periods) : undefined;
  const demandMw =
    demandError > 0
      ? drawn(market.demandMw, "demand", demandError)
      : given && scaler(scenario, settings, "demand", from)(given);
  return { demandMw: unlike(market.demandMw, demandMw), availableMw: market.units.map(available) };
}

/** The market as the operator and the agents know it a day ahead. */
export function withoutActuals(market: Market): Market {
  const units = market.units.map((unit) => {
    if (unit.kind !== "renewable" || !unit.actualMw) return unit;
    const forecast = { ...unit };
    delete forecast.actualMw;
    return forecast;
  });
  return { ...market, units };
}

/** A description of a renewable once its actual is known. Where it held back part of the `forecast`, it still does. */
export function asItTurnsOut(unit: Unit, forecast: Unit, availableMw: readonly number[] | undefined): Unit {
  if (!availableMw || unit.kind !== "renewable" || forecast.kind !== "renewable") return unit;
  const maxMw = unit.maxMw.map((mw, t) => (mw < forecast.maxMw[t] ? Math.min(mw, availableMw[t]) : availableMw[t]));
  return { ...unit, maxMw, minMw: unit.minMw.map((mw, t) => Math.min(mw, maxMw[t])) };
}
