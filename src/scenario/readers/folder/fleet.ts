// Joins the units and stores to their series and the fuel prices.
import { mapSeries, type StoreUnit, type Unit } from "../../../market/unit.js";
import { periodsIn } from "../../calendar.js";
import { priceRange } from "../../fuel.js";
import { LIMITS } from "../../limits.js";
import { show, type Locate } from "../../problems.js";
import type { Fuel, FuelUse, OutageRisk } from "../../scenario.js";
import { headerKey } from "../../tables/headers.js";
import type { Horizon } from "../../tables/time/horizon.js";
import { isImport } from "../../technology.js";
import { readFuelPrices, type FuelPrices } from "./fuel-prices.js";
import { storeSchema } from "./grid-schema.js";
import type { Entry } from "./records.js";
import type { Source } from "./source.js";
import { storesOf } from "./stores.js";
import { readUnitSeries } from "./unit-series.js";
import { unitSchema, type UnitEntry } from "./unit-schema.js";
import { complain, renewableOf, thermalOf, thermalSeries } from "./units.js";

export interface Fleet {
  readonly units: Unit[];
  /** Where each unit was given. */
  readonly places: Locate[];
  /** The units that each name stands for: itself, or the copies that its `count` makes. */
  readonly named: Map<string, string[]>;
  /** Names that stand for both a unit and another row's copies. */
  readonly ambiguous: Set<string>;
  readonly stores: { unit: StoreUnit; locate: Locate }[];
  readonly fuels: Fuel[];
  readonly outageRisks: OutageRisk[];
}

/** The fuels whose price changes. A price that no unit's heat uses is pointed out. */
function changingFuels(source: Source, prices: FuelPrices, users: Map<string, FuelUse[]>): Fuel[] {
  return [...prices].flatMap(([name, { price }]) => {
    if (!users.has(name))
      source.notes.push(`The price of ${show(name)} has no effect: no unit has that fuel and a heatRate.`);
    if (!users.has(name) || priceRange(price).length === 1) return [];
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
  const storeEntries = (source.has("stores") && (await source.entries("stores", storeSchema))) || [];
  const columns = await readUnitSeries(source, entries, storeEntries, horizon);
  const fuelNames = entries.flatMap(({ value }) => value?.fuel ?? []);
  const prices = await readFuelPrices(source, fuelNames, horizon);

  function build(entry: Entry<UnitEntry>, value: UnitEntry): { unit: Unit; use?: FuelUse } | undefined {
    const sound = { ...entry, value };
    const has = (suffix: string): boolean => columns?.has(`${value.name} ${suffix}`.trimEnd()) ?? false;
    const hasSeries = value.availableMw !== undefined || has("");
    // An import that is not taken is not curtailed, so one with a price is a thermal unit.
    const isPricedImport =
      isImport(value.technology ?? value.name) &&
      (hasSeries || has("capacity")) &&
      (!!value.costPerMwh || has("price")) &&
      !value.mustRun &&
      !has("min");
    if (hasSeries && !isPricedImport)
      return horizon && { unit: renewableOf(source, sound, horizon, columns ?? new Map()) };
    // With the renewables table unread, a unit with no cost may be in it.
    if (!columns && value.costPerMwh === undefined) return undefined;
    if (has("min")) return complain(source, sound, "name", "it has a minimum series, but no series", "Add its column.");
    if (value.actualMw || has("actual")) {
      const remedy =
        "Give its forecast too, in availableMw or the renewables table. A thermal unit has outages instead.";
      return complain(source, sound, "actualMw", "it has actuals (actualMw), but is not a renewable", remedy);
    }
    const defaults = isPricedImport && { technology: "import", holdsReserve: value.maxReserveMw !== undefined };
    const given = { ...entry, value: { ...defaults, ...value } };
    const { unit, use } = thermalOf(source, given, (horizon?.periodMinutes ?? 60) / 60, prices, has("price"));
    return { unit: { ...unit, ...(horizon && columns && thermalSeries(source, sound, horizon, columns)) }, use };
  }

  const stores = horizon && columns ? storesOf(source, storeEntries, horizon, columns) : [];
  const fleet: Fleet = {
    stores,
    units: [],
    places: [],
    named: new Map(),
    ambiguous: new Set(),
    fuels: [],
    outageRisks: [],
  };
  for (const { name } of storeEntries) if (name) fleet.named.set(name, [name]);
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
      if (copy !== name) mapSeries(unit, (series) => source.series(series, horizon!, locate([])) as number[]);
      if (built.use) users.get(fuel)!.push({ ...built.use, unit: copy });
      fleet.units.push(unit);
      fleet.places.push(locate);
      fleet.outageRisks.push(...outageRisk(value, unit));
    }
  }
  return { ...fleet, fuels: prices && horizon ? changingFuels(source, prices, users) : [] };
}
