// Cuts a scenario's data into the days of a run.
import { InputError } from "../base/input-error.js";
import { sliceMarket, type Market } from "../market/market.js";
import { randomStream } from "../base/random.js";
import type { RenewableUnit, ThermalUnit, Unit } from "../market/unit.js";
import { dateText, minutesInto, minutesOf, periodsBefore, periodsIn } from "./calendar.js";
import { withCostScale, withFuelRise } from "./fuel.js";
import { scenarioInUse } from "./in-use.js";
import { outageCaps, withCap } from "./outages.js";
import type { FuelUse, Scenario } from "./scenario.js";
import type { RunSettings } from "./settings.js";
import { isWind } from "./technology.js";

function dateAt(scenario: Scenario, position: number): string | undefined {
  return scenario.firstDate && dateText(minutesOf(scenario.firstDate) + minutesInto(scenario, position));
}

/** The periods of data that come before `start`. */
export function startPosition(scenario: Scenario, start: string | undefined): number {
  if (start === undefined) return 0;
  const { firstDate, demandMw, name } = scenario;
  if (!firstDate) {
    const remedy = "Leave out --start, or give the scenario a firstDate.";
    throw new InputError({ place: "--start", message: `${name} has no dates, so it cannot start on ${start}`, remedy });
  }
  const position = periodsBefore(scenario, start);
  if (position >= 0 && position < demandMw.length) return position;
  throw new InputError({
    place: "--start",
    message: `${start} is outside the data of ${name}`,
    remedy: `Choose a date from ${firstDate} to ${dateAt(scenario, demandMw.length - 1)}.`,
  });
}

/** The periods of data that come before a day of the run. */
export function dayPosition(scenario: Scenario, settings: RunSettings, day: number): number {
  return startPosition(scenario, settings.start) + (day - 1) * settings.periods;
}

/** The date on which a day of the run begins, for data that has dates. */
export function dayDate(scenario: Scenario, settings: RunSettings, day: number): string | undefined {
  return dateAt(scenario, dayPosition(scenario, settings, day));
}

/** Whether the seed changes any day's market, or what really happens on it. */
export function variesBySeed(source: Scenario, settings: RunSettings): boolean {
  const { units, outageRisks = [] } = scenarioInUse(source, settings);
  const drawsErrors = settings.realTime && settings.actuals;
  const varies = (what: "demand" | "wind"): boolean =>
    settings[`${what}Noise`] > 0 || (drawsErrors && settings[`${what}Error`] > 0);
  return (
    varies("demand") ||
    (varies("wind") && units.some(isWind)) ||
    (settings.drawOutages && outageRisks.some(({ rate }) => rate > 0))
  );
}

type Scale = (series: readonly number[]) => number[];

/** Multiplies a series that begins at `from` by a scale and by one draw for each of the data's own days. */
export function scaler(scenario: Scenario, settings: RunSettings, what: "demand" | "wind", from: number): Scale {
  const [scale, noise] = [settings[`${what}Scale`], settings[`${what}Noise`]];
  const dayPeriods = scenario.settings.periods ?? periodsIn(24, scenario.periodHours);
  const factors = new Map<number, number>();
  return (series: readonly number[]): number[] =>
    series.map((value, t) => {
      if (noise === 0) return value * scale;
      const day = Math.floor((from + t) / dayPeriods);
      if (!factors.has(day)) factors.set(day, Math.max(0, 1 + noise * randomStream(settings.seed, what, day).normal()));
      return value * scale * factors.get(day)!;
    });
}

function withOwner(unit: Unit, owners: RunSettings["owners"]): Unit {
  const end = unit.name.indexOf("_");
  return owners === "bus" && end > 0 ? { ...unit, owner: `bus ${unit.name.slice(0, end)}` } : unit;
}

function withScaledLimits(unit: RenewableUnit, scale: Scale): RenewableUnit {
  const { minMw, maxMw, actualMw } = unit;
  return { ...unit, minMw: scale(minMw), maxMw: scale(maxMw), ...(actualMw && { actualMw: scale(actualMw) }) };
}

/** The unit's costs are those at the horizon's first price, and `fuel` holds any change after that. */
function withLaterPrices(unit: ThermalUnit, use: FuelUse, prices: readonly number[], scale: number): ThermalUnit {
  const risePerHeat = prices.map((price) => (price - prices[0]) * scale);
  if (risePerHeat.every((rise) => rise === 0)) return unit;
  return { ...unit, fuel: { risePerHeat, heatPerHour: use.heatPerHour, startHeat: use.startHeat } };
}

/**
 * One day (counted from 1) with its look-ahead, which is cut short where the data ends. Every day has the same units in
 * the same order, each with the scenario's initial state.
 */
export function dayMarket(source: Scenario, settings: RunSettings, day: number): Market {
  const scenario = scenarioInUse(source, settings);
  const from = dayPosition(scenario, settings, day);
  const to = Math.min(from + settings.periods + settings.lookAheadPeriods, scenario.demandMw.length);
  if (!Number.isInteger(day) || day < 1 || from + settings.periods > to) {
    throw new RangeError(`${scenario.name} has no day ${day}`);
  }
  const market = sliceMarket(scenario, from, to);
  const { demandMw, reserveMw, units } = market;
  const scaleDemand = scaler(scenario, settings, "demand", from);
  const scaleWind = scaler(scenario, settings, "wind", from);
  const caps = outageCaps(scenario, settings, from, to);
  const fuels = new Map(scenario.fuels?.flatMap(({ price, users }) => users.map((use) => [use.unit, { use, price }])));
  const adjust = (unit: Unit): Unit => {
    if (unit.kind !== "thermal")
      return unit.kind === "renewable" && isWind(unit) ? withScaledLimits(unit, scaleWind) : unit;
    const fuel = fuels.get(unit.name);
    const scaled = withCostScale(
      fuel ? withFuelRise(unit, fuel.use, fuel.price[from] - fuel.price[0]) : unit,
      settings.fuelScale,
    );
    return fuel ? withLaterPrices(scaled, fuel.use, fuel.price.slice(from, to), settings.fuelScale) : scaled;
  };
  return {
    ...market,
    demandMw: scaleDemand(demandMw.map((mw) => settings.demandMw ?? mw)),
    reserveMw: scaleDemand(reserveMw),
    units: units.map((unit) => withOwner(adjust(withCap(unit, caps.get(unit.name))), settings.owners)),
  };
}
