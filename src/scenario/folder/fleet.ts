// Joins the units table to the renewables and the fuel prices.
import { nameRemedy } from "../../market/names.js";
import type { RenewableUnit, ThermalUnit, Unit } from "../../market/unit.js";
import { periodsIn } from "../calendar.js";
import { priceRange, withFuelRise } from "../fuel.js";
import { LIMITS } from "../limits.js";
import { show, type Locate } from "../problems.js";
import type { Fuel, FuelUse, OutageRisk } from "../scenario.js";
import { headerKey, MEASURES } from "../table/headers.js";
import type { Horizon } from "../table/series.js";
import { guessTechnology } from "../technology.js";
import { checkUnit, type UnitSource } from "../unit-checks.js";
import { dayOf, readFuelPrices, type DailyPrices } from "./fuel-prices.js";
import { readNamedSeries, type NamedSeries } from "./named-series.js";
import type { Entry } from "./records.js";
import type { Source } from "./source.js";
import { ENTRY_KEYS, thermalUnit } from "./thermal.js";
import { unitSchema, type UnitEntry } from "./unit-schema.js";

export interface Fleet {
  readonly units: Unit[];
  /** Where each unit was given. */
  readonly places: Locate[];
  /** The units that each name stands for: itself, or the copies that its `count` makes. */
  readonly named: Map<string, string[]>;
  readonly fuels: Fuel[];
  readonly outageRisks: OutageRisk[];
}

type Sound = Entry<UnitEntry> & { readonly value: UnitEntry };

/** What a renewable can have. Any other field must be left out, or be 0 or no. */
const RENEWABLE_KEYS =
  "name owner technology fuel count capacityMw mustRun availableMw outageRate repairHours outageAvailableMw".split(" ");

function complain(source: Source, entry: Sound, key: string, message: string, remedy: string): undefined {
  return void source.problems.add({ ...entry.locate([key]), message: `unit ${show(entry.name)}: ${message}`, remedy });
}

function renewable(
  source: Source,
  entry: Sound,
  horizon: Horizon,
  columns: Map<string, number[] | undefined>,
): RenewableUnit {
  const { name, owner = name, capacityMw, availableMw, mustRun } = entry.value;
  for (const [key, value] of Object.entries(entry.value)) {
    if (!value || RENEWABLE_KEYS.includes(key)) continue;
    const message = `${entry.spell(key)} is ${show(value)}, but a renewable has no costs, and no limits beyond its series`;
    complain(source, entry, key, message, "Leave it empty, or remove the unit's series.");
  }
  if (availableMw && columns.has(name))
    complain(source, entry, "availableMw", "it also has a renewables column", "Remove one.");
  const excess = availableMw?.find((mw) => mw > capacityMw);
  if (excess)
    complain(source, entry, "availableMw", `${excess} is above its capacity of ${capacityMw}`, "Give it in MW.");
  const maxMw = source.series(availableMw ?? columns.get(name) ?? 0, horizon, entry.locate(["availableMw"]));
  if (capacityMw >= 5 && maxMw.every((mw) => mw <= 1) && maxMw.some((mw) => mw > 0)) {
    source.notes.push(
      `${name} never has more than 1 MW of its ${capacityMw}. Its series must be in MW, not in shares of capacity.`,
    );
  }
  const unit: RenewableUnit = {
    ...{ kind: "renewable", name, owner, periodHours: horizon.periodMinutes / 60, maxMw },
    technology: entry.value.technology ?? entry.value.fuel ?? guessTechnology(name, "renewable"),
    minMw: mustRun ? maxMw : source.series(columns.get(`${name} min`) ?? 0, horizon, entry.locate([])),
  };
  const spell = (field: string): string => (field === "minMw" ? "its minimum" : "its series");
  return checkUnit(unit, horizon.periods, { locate: () => entry.locate([]), spell }, source.problems);
}

/** The unit at its fuel's first price, checked at the highest and lowest too. */
function thermal(
  source: Source,
  entry: Sound,
  hours: number,
  prices?: DailyPrices,
): { unit: ThermalUnit; use?: FuelUse } {
  const { unit, use } = thermalUnit(entry.value, hours);
  const { fuel, costPerMwh, costCurve, heatRate } = entry.value;
  if ((costPerMwh ?? costCurve ?? heatRate) === undefined) {
    const remedy = `Give ${entry.spell("costPerMwh")}, a heatRate or a costCurve; or, for a renewable, a column in the renewables table.`;
    complain(source, entry, "costPerMwh", "it has no cost", remedy);
  }
  const burns = [...use.heatPerHour, ...use.startHeat].some((heat) => heat > 0);
  const price = burns ? prices?.get(headerKey(fuel ?? "")) : undefined;
  if (burns && !fuel) complain(source, entry, "fuel", "it burns heat, but has no fuel", "Name its fuel.");
  else if (burns && prices && !price) {
    const remedy =
      prices.size > 0
        ? nameRemedy(fuel!, [...prices.keys()])
        : "Add fuelPrices; or, if its cost includes fuel, ignore the heat columns.";
    complain(source, entry, "fuel", `its fuel ${show(fuel)} has no price`, remedy);
  }
  const unitSource: UnitSource = {
    spell: (field) => entry.spell(ENTRY_KEYS[field] ?? field),
    locate: ([spelt]) => entry.locate(Object.keys(unitSchema.shape).filter((key) => entry.spell(key) === spelt)),
  };
  const before = source.problems.count;
  const at = (level: number): ThermalUnit => checkUnit(withFuelRise(unit, use, level), 0, unitSource, source.problems);
  const first = at(price?.[0] ?? 0);
  for (const level of price ? priceRange(price) : []) if (source.problems.count === before) at(level);
  return { unit: first, use: price && use };
}

const renewableColumns = ({ name = "", value }: Entry<UnitEntry>): NamedSeries[] =>
  [name, `${name} min`].map((header) => ({
    header,
    measure: MEASURES.mw,
    min: 0,
    max: value?.capacityMw ?? LIMITS.mw,
    maxName: "its capacity",
  }));

/** Nothing if the units table cannot be read. Without a horizon, the units are only checked. */
export async function readFleet(source: Source, horizon?: Horizon): Promise<Fleet | undefined> {
  const entries = await source.entries("units", unitSchema);
  if (!entries) return undefined;
  const columns = await readNamedSeries(source, "renewables", entries.flatMap(renewableColumns), horizon);
  const prices = await readFuelPrices(
    source,
    entries.flatMap(({ value }) => value?.fuel ?? []),
    horizon,
  );
  const hours = (horizon?.periodMinutes ?? 60) / 60;
  const fleet: Fleet = { units: [], places: [], named: new Map(), fuels: [], outageRisks: [] };
  const fuels = new Map<string, Fuel & { users: FuelUse[] }>();
  for (const entry of entries) {
    const { name = "", value } = entry;
    if (fleet.named.size > 2 * LIMITS.units + 1) break;
    const names = value?.count ? Array.from({ length: value.count }, (_, i) => `${name}_${i + 1}`) : [name];
    for (const copy of names) fleet.named.set(copy, [copy]);
    fleet.named.set(name, names);
    // With the renewables table unread, a unit with no cost may be in it.
    if (!value || (!columns && value.costPerMwh === undefined)) continue;
    const sound = { ...entry, value };
    const isRenewable = value.availableMw !== undefined || columns?.has(name);
    if (!isRenewable && columns?.has(`${name} min`))
      complain(source, sound, "name", "it has a minimum series, but no series", "Add its column.");
    if (isRenewable && !horizon) continue;
    const { unit, use } = isRenewable
      ? { unit: renewable(source, sound, horizon!, columns ?? new Map()), use: undefined }
      : thermal(source, sound, hours, prices);
    const key = headerKey(value.fuel ?? "");
    if (use && horizon && !fuels.has(key)) {
      const daily = prices!.get(key)!;
      const price = source.series(0, horizon, entry.locate([])).map((_, t) => daily[dayOf(horizon, t)] ?? daily[0]);
      fuels.set(key, { name: value.fuel!, price, users: [] });
    }
    for (const copy of names) {
      if (unit.kind === "renewable" && copy !== name) source.series(unit.maxMw, horizon!, entry.locate([]));
      fleet.units.push({ ...unit, name: copy, owner: value.owner ?? copy });
      fleet.places.push(entry.locate);
      if (use) fuels.get(key)?.users.push({ ...use, unit: copy });
      if (!value.outageRate) continue;
      const repairPeriods = Math.max(1, periodsIn(value.repairHours ?? 24, hours));
      fleet.outageRisks.push({
        unit: copy,
        rate: value.outageRate,
        repairPeriods,
        availableMw: value.outageAvailableMw ?? 0,
      });
    }
    if (fleet.units.length > LIMITS.units) break;
  }
  return { ...fleet, fuels: [...fuels.values()].filter(({ price }) => priceRange(price).length > 1) };
}
