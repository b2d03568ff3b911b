// Joins the units table to the renewables and the fuel prices.
import type { Unit } from "../../../market/unit.js";
import { periodsIn } from "../../calendar.js";
import { priceRange } from "../../fuel.js";
import { LIMITS } from "../../limits.js";
import { show, type Locate } from "../../problems.js";
import type { Fuel, FuelUse, OutageRisk } from "../../scenario.js";
import { headerKey, MEASURES } from "../../tables/headers.js";
import type { Horizon } from "../../tables/series.js";
import { dayOf, readFuelPrices, type DailyPrices } from "./fuel-prices.js";
import { readNamedSeries, type NamedSeries } from "./named-series.js";
import type { Entry } from "./records.js";
import type { Source } from "./source.js";
import { unitSchema, type UnitEntry } from "./unit-schema.js";
import { complain, renewableOf, thermalOf } from "./units.js";

export interface Fleet {
  readonly units: Unit[];
  /** Where each unit was given. */
  readonly places: Locate[];
  /** The units that each name stands for: itself, or the copies that its `count` makes. */
  readonly named: Map<string, string[]>;
  /** Names that stand for both a unit and another row's copies. */
  readonly ambiguous: Set<string>;
  readonly fuels: Fuel[];
  readonly outageRisks: OutageRisk[];
}

const renewableColumns = ({ name = "", value }: Entry<UnitEntry>): NamedSeries[] =>
  [name, `${name} min`].map((header) => ({
    header,
    measure: MEASURES.mw,
    min: 0,
    max: value?.capacityMw ?? LIMITS.mw,
    maxName: "its capacity",
  }));

/** The fuels whose price changes. A price that no unit's heat uses is pointed out. */
function changingFuels(source: Source, prices: DailyPrices, users: Map<string, FuelUse[]>, horizon: Horizon): Fuel[] {
  return [...prices].flatMap(([name, daily]) => {
    if (!users.has(name))
      source.notes.push(`The price of ${show(name)} has no effect: no unit has that fuel and a heatRate.`);
    if (!users.has(name) || priceRange(daily).length === 1) return [];
    const price = source.series(0, horizon, source.locate(["fuelPrices"])).map((_, t) => daily[dayOf(horizon, t)]);
    return [{ name, price, users: users.get(name)! }];
  });
}

function outageRisk({ outageRate, repairHours = 24, outageAvailableMw = 0 }: UnitEntry, unit: Unit): OutageRisk[] {
  const repairPeriods = Math.max(1, periodsIn(repairHours, unit.periodHours));
  return outageRate ? [{ unit: unit.name, rate: outageRate, repairPeriods, availableMw: outageAvailableMw }] : [];
}

/** Nothing if the units table cannot be read. Without a horizon, the units are only checked. */
export async function readFleet(source: Source, horizon?: Horizon): Promise<Fleet | undefined> {
  const entries = await source.entries("units", unitSchema);
  if (!entries) return undefined;
  const columns = await readNamedSeries(source, "renewables", entries.flatMap(renewableColumns), horizon);
  const fuelNames = entries.flatMap(({ value }) => value?.fuel ?? []);
  const prices = await readFuelPrices(source, fuelNames, horizon);

  function build(entry: Entry<UnitEntry>, value: UnitEntry): { unit: Unit; use?: FuelUse } | undefined {
    const sound = { ...entry, value };
    if (value.availableMw || columns?.has(value.name)) {
      return horizon && { unit: renewableOf(source, sound, horizon, columns ?? new Map()) };
    }
    // With the renewables table unread, a unit with no cost may be in it.
    if (!columns && value.costPerMwh === undefined) return undefined;
    if (columns?.has(`${value.name} min`)) {
      return complain(source, sound, "name", "it has a minimum series, but no series", "Add its column.");
    }
    return thermalOf(source, sound, (horizon?.periodMinutes ?? 60) / 60, prices);
  }

  const fleet: Fleet = { units: [], places: [], named: new Map(), ambiguous: new Set(), fuels: [], outageRisks: [] };
  const users = new Map<string, FuelUse[]>();
  for (const entry of entries) {
    // The fleet is refused by now, and counts could make it grow a great deal further.
    if (fleet.units.length > LIMITS.units || fleet.named.size > 2 * LIMITS.units) break;
    const { name = "", value, locate } = entry;
    const names = value?.count ? Array.from({ length: value.count }, (_, i) => `${name}_${i + 1}`) : [name];
    for (const key of new Set([...names, name])) {
      if (fleet.named.has(key)) fleet.ambiguous.add(key);
      fleet.named.set(key, key === name ? names : [key]);
    }
    const built = value && build(entry, value);
    if (!built) continue;
    const fuel = headerKey(value.fuel ?? "");
    if (built.use && !users.has(fuel)) users.set(fuel, []);
    for (const copy of names) {
      const unit = { ...built.unit, name: copy, owner: value.owner ?? copy };
      // Each copy's series counts towards the limit.
      if (unit.kind === "renewable" && copy !== name) source.series(unit.maxMw, horizon!, locate([]));
      if (built.use) users.get(fuel)!.push({ ...built.use, unit: copy });
      fleet.units.push(unit);
      fleet.places.push(locate);
      fleet.outageRisks.push(...outageRisk(value, unit));
    }
  }
  return { ...fleet, fuels: prices && horizon ? changingFuels(source, prices, users, horizon) : [] };
}
