// One entry of the units table as a renewable or a thermal unit, checked against its series or its fuel's prices.
import { nameRemedy } from "../../../base/names.js";
import type { RenewableUnit, ThermalUnit } from "../../../market/unit.js";
import { priceRange, withFuelRise } from "../../fuel.js";
import { show, type Path } from "../../problems.js";
import type { FuelUse } from "../../scenario.js";
import { headerKey } from "../../tables/headers.js";
import type { Horizon } from "../../tables/time/horizon.js";
import { guessTechnology } from "../../technology.js";
import { checkUnit, type UnitSource } from "../../unit-checks.js";
import type { FuelPrices } from "./fuel-prices.js";
import type { Columns } from "./named-series.js";
import { plainOffer } from "./offers.js";
import type { Entry } from "./records.js";
import type { Source } from "./source.js";
import { ENTRY_KEYS, thermalUnit } from "./thermal.js";
import { unitSchema, type UnitEntry } from "./unit-schema.js";

/** An entry whose own fields are all in order. */
export type Sound = Entry<UnitEntry> & { readonly value: UnitEntry };

/** What a renewable can have. Any other field must be left out, or be 0 or no. */
const RENEWABLE_KEYS = [
  ...["name", "owner", "technology", "bus", "fuel", "count", "efficiency", "capacityMw", "costPerMwh", "mustRun"],
  ...["availableMw", "actualMw", "outageRate", "repairHours", "outageAvailableMw"],
];

export function complain(source: Source, entry: Sound, key: string | Path, message: string, remedy: string): undefined {
  return void source.problems.add({
    ...entry.locate([key].flat()),
    message: `unit ${show(entry.name)}: ${message}`,
    remedy,
  });
}

/** The series that the entry or a column gives the unit, if either does. */
function seriesOf(
  source: Source,
  entry: Sound,
  key: "availableMw" | "actualMw" | "capacityByPeriodMw" | "costPerMwh",
  suffix: string,
  horizon: Horizon,
  columns: Columns,
): readonly number[] | undefined {
  const { name, capacityMw, [key]: own } = entry.value;
  const header = `${name} ${suffix}`.trimEnd();
  if (own && columns.has(header)) {
    complain(source, entry, key, `it has ${entry.spell(key)}, and also the column ${show(header)}`, "Remove one.");
  }
  const excess = key !== "costPerMwh" && Array.isArray(own) && own.find((mw) => mw > capacityMw);
  if (excess) complain(source, entry, key, `${excess} is above its capacity of ${capacityMw}`, "Give it in MW.");
  const given = columns.has(header) ? (columns.get(header) ?? 0) : own || undefined;
  return given === undefined ? undefined : source.series(given, horizon, entry.locate([key]));
}

/** What a thermal unit has by period. An import's `availableMw` is its capacity. */
export function thermalSeries(source: Source, entry: Sound, horizon: Horizon, columns: Columns): Partial<ThermalUnit> {
  const { name, costPerMwh } = entry.value;
  const availableMw =
    seriesOf(source, entry, "capacityByPeriodMw", "capacity", horizon, columns) ??
    seriesOf(source, entry, "availableMw", "", horizon, columns);
  const isPriced = Array.isArray(costPerMwh) || columns.has(`${name} price`);
  const adderPerMwh = isPriced ? seriesOf(source, entry, "costPerMwh", "price", horizon, columns) : undefined;
  return { ...(availableMw && { availableMw }), ...(adderPerMwh && { adderPerMwh }) };
}

export function renewableOf(source: Source, entry: Sound, horizon: Horizon, columns: Columns): RenewableUnit {
  const { name, owner = name, bus, capacityMw, mustRun } = entry.value;
  for (const [key, value] of Object.entries(entry.value)) {
    if (!value || RENEWABLE_KEYS.includes(key)) continue;
    const message = `${entry.spell(key)} is ${show(value)}, but a renewable has only a cost per MWh, and no limits beyond its series`;
    complain(source, entry, key, message, "Leave it empty, or remove the unit's series.");
  }
  if (columns.has(`${name} capacity`))
    complain(source, entry, "name", "it has both a series and a capacity column", "Remove one.");
  const maxMw = seriesOf(source, entry, "availableMw", "", horizon, columns)!;
  if (capacityMw >= 5 && maxMw.every((mw) => mw <= 1) && maxMw.some((mw) => mw > 0)) {
    source.notes.push(
      `${name} never has more than 1 MW of its ${capacityMw}. If its series is a share of capacity, write (p.u.) in its header.`,
    );
  }
  const costPerMwh = seriesOf(source, entry, "costPerMwh", "price", horizon, columns);
  const actualMw = seriesOf(source, entry, "actualMw", "actual", horizon, columns);
  const unit: RenewableUnit = {
    kind: "renewable",
    name,
    owner,
    periodHours: horizon.periodMinutes / 60,
    maxMw,
    technology: entry.value.technology ?? entry.value.fuel ?? guessTechnology(name, "renewable"),
    minMw: mustRun ? maxMw : source.series(columns.get(`${name} min`) ?? 0, horizon, entry.locate([])),
    ...(bus !== undefined && { bus }),
    ...(costPerMwh?.some(Boolean) && { costPerMwh }),
    ...(actualMw && { actualMw }),
  };
  const spell = (field: string): string => (field === "minMw" ? "its minimum" : "its series");
  return checkUnit(unit, horizon.periods, { locate: () => entry.locate([]), spell }, source.problems);
}

/** Heat is in MMBtu unless a header says otherwise, which may surprise where only one of the two tables does. */
function noteMixedHeat(source: Source, entry: Sound, priceSpelling: string): void {
  const keys = (["heatRate", "efficiency", "noLoadHeatPerHour", "startHeat"] as const).filter(
    (key) => entry.value[key],
  );
  const isMetric = (key: string): boolean => key === "efficiency" || /[gmk]j|mwh.?th/i.test(entry.spell(key));
  const bare = keys.find((key) => !isMetric(key) && !/btu/i.test(entry.spell(key)));
  const fuel = show(entry.value.fuel);
  const note =
    priceSpelling === ""
      ? keys.some(isMetric) &&
        `The price of ${fuel} is read per MMBtu. If it is not, write its measure in its header, as in ($/GJ) or (EUR/MWh).`
      : bare &&
        !/btu|therm$|dth/.test(priceSpelling) &&
        `${show(entry.spell(bare))} is read in MMBtu, though ${fuel} is priced in another measure. If it is not, write its measure in its header, as in (GJ/MWh).`;
  if (note && !source.notes.includes(note)) source.notes.push(note);
}

/** The unit at its fuel's first price, checked at the highest and lowest too. */
export function thermalOf(
  source: Source,
  entry: Sound,
  hours: number,
  prices: FuelPrices | undefined,
  hasPriceColumn: boolean,
): { unit: ThermalUnit; use?: FuelUse } {
  const offer = plainOffer(entry.value, (path, message, remedy) => complain(source, entry, path, message, remedy));
  const { unit, use } = thermalUnit(offer, hours);
  const { fuel, costPerMwh, costCurve, blocks } = entry.value;
  if ((costPerMwh ?? costCurve ?? blocks ?? offer.heatRate) === undefined && !hasPriceColumn) {
    const remedy = `Give ${entry.spell("costPerMwh")}, blocks, a heatRate, an efficiency or a costCurve; or, for a renewable, a column in the renewables table.`;
    complain(source, entry, "costPerMwh", "it has no cost", remedy);
  }
  const burns = [...use.heatPerHour, ...use.startHeat].some((heat) => heat > 0);
  const found = burns ? prices?.get(headerKey(fuel ?? "")) : undefined;
  const price = found?.price;
  if (found) noteMixedHeat(source, entry, found.spelling);
  if (burns && !fuel) complain(source, entry, "fuel", "it burns heat, but has no fuel", "Name its fuel.");
  else if (burns && prices && !price) {
    const remedy =
      prices.size > 0
        ? nameRemedy(fuel!, [...prices.keys()])
        : "Add fuelPrices; or, if its cost includes fuel, leave its heat and efficiency empty.";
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
