// One entry of the units table as a renewable or a thermal unit, checked against its series or its fuel's prices.
import { nameRemedy } from "../../../base/names.js";
import type { RenewableUnit, ThermalUnit } from "../../../market/unit.js";
import { priceRange, withFuelRise } from "../../fuel.js";
import { show } from "../../problems.js";
import type { FuelUse } from "../../scenario.js";
import { headerKey } from "../../tables/headers.js";
import type { Horizon } from "../../tables/series.js";
import { guessTechnology } from "../../technology.js";
import { checkUnit, type UnitSource } from "../../unit-checks.js";
import type { DailyPrices } from "./fuel-prices.js";
import type { Entry } from "./records.js";
import type { Source } from "./source.js";
import { ENTRY_KEYS, thermalUnit } from "./thermal.js";
import { unitSchema, type UnitEntry } from "./unit-schema.js";

/** An entry whose own fields are all in order. */
export type Sound = Entry<UnitEntry> & { readonly value: UnitEntry };

/** What a renewable can have. Any other field must be left out, or be 0 or no. */
const RENEWABLE_KEYS =
  "name owner technology fuel count capacityMw mustRun availableMw outageRate repairHours outageAvailableMw".split(" ");

export function complain(source: Source, entry: Sound, key: string, message: string, remedy: string): undefined {
  return void source.problems.add({ ...entry.locate([key]), message: `unit ${show(entry.name)}: ${message}`, remedy });
}

export function renewableOf(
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
    kind: "renewable",
    name,
    owner,
    periodHours: horizon.periodMinutes / 60,
    maxMw,
    technology: entry.value.technology ?? entry.value.fuel ?? guessTechnology(name, "renewable"),
    minMw: mustRun ? maxMw : source.series(columns.get(`${name} min`) ?? 0, horizon, entry.locate([])),
  };
  const spell = (field: string): string => (field === "minMw" ? "its minimum" : "its series");
  return checkUnit(unit, horizon.periods, { locate: () => entry.locate([]), spell }, source.problems);
}

/** The unit at its fuel's first price, checked at the highest and lowest too. */
export function thermalOf(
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
