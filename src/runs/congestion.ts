// Which lines and links a day's prices and flows find congested.
import { groupBy } from "../base/group-by.js";
import type { Link } from "../market/network.js";
import { dot, pricesAt, sum, zeros, type Prices } from "../market/schedule.js";
import { TOLERANCE_MW } from "../market/tolerances.js";
import type { DayResult } from "../simulation/events.js";

/** A line or link in the day-ahead market, over a day or a run. */
export interface CongestedLine {
  readonly line: string;
  readonly hoursAtLimit: number;
  /** Its flow at its shadow price. Convex hull prices can give one to a line that is below its limit. */
  readonly rent: number;
}

/** The value of one more MW from `from` to `to`. It is undefined under a rule that gives bus prices without saying why. */
export function shadowPrices(prices: Prices, line: Link): readonly number[] | undefined {
  const { congestion, byBus, energy } = prices;
  if (!("reactance" in line)) {
    const [from, to] = [line.from, line.to].map((bus) => pricesAt(prices, { bus }).energy);
    return to.map((price, t) => price - from[t]);
  }
  if (congestion && Object.hasOwn(congestion.lines, line.name))
    return congestion.lines[line.name].map((price) => 0 - price);
  return congestion || !byBus ? zeros(energy.length) : undefined;
}

type Cleared = Pick<DayResult, "network" | "flows" | "pricing" | "periodHours">;

export function congestedLines({ network, flows, pricing, periodHours }: Cleared): CongestedLine[] {
  if (!network || !flows) return [];
  return [...network.lines, ...network.links].flatMap((line) => {
    const { name, limitMw = Infinity } = line;
    const hoursAtLimit = periodHours * flows[name].filter((mw) => Math.abs(mw) >= limitMw - TOLERANCE_MW).length;
    const rent = periodHours * dot(shadowPrices(pricing.prices, line) ?? [], flows[name]);
    return hoursAtLimit > 0 || Math.abs(rent) >= 0.005 ? [{ line: name, hoursAtLimit, rent }] : [];
  });
}

/** One entry for each line, largest rent first. */
export function addUpLines(lines: readonly CongestedLine[]): CongestedLine[] {
  return [...groupBy(lines, ({ line }) => line)]
    .map(([line, own]) => ({
      line,
      hoursAtLimit: sum(own.map(({ hoursAtLimit }) => hoursAtLimit)),
      rent: sum(own.map(({ rent }) => rent)),
    }))
    .sort((a, b) => b.rent - a.rent || b.hoursAtLimit - a.hoursAtLimit);
}
