import type { StoreUnit } from "../../../market/unit.js";
import { show, type Locate } from "../../problems.js";
import type { Horizon } from "../../tables/time/horizon.js";
import { checkUnit, type UnitSource } from "../../unit-checks.js";
import { storeSchema, type StoreEntry } from "./grid-schema.js";
import type { Columns } from "./named-series.js";
import type { Entry } from "./records.js";
import type { Source } from "./source.js";

function storeOf(source: Source, entry: Entry<StoreEntry>, given: StoreEntry, horizon: Horizon, columns: Columns) {
  const { name, owner = name, bus, maxDischargeMw, capacityMwh, openingMwh = capacityMwh / 2 } = given;
  const { roundTripEfficiency: roundTrip } = given;
  const complain = (key: keyof StoreEntry, message: string, remedy: string): void =>
    source.problems.add({ ...entry.locate([key]), message: `store ${show(name)}: ${message}`, remedy });
  if (roundTrip !== undefined && (given.chargeEfficiency ?? given.dischargeEfficiency) !== undefined) {
    complain("roundTripEfficiency", "it also has an efficiency for one way", "Give the round trip, or each way.");
  }
  if (given.inflowMw && columns.has(`${name} inflow`))
    complain("inflowMw", "it also has an inflow column", "Remove one.");
  const inflow = columns.get(`${name} inflow`) ?? given.inflowMw;
  const inflowMw = inflow ? source.series(inflow, horizon, entry.locate(["inflowMw"])) : undefined;
  const isFed = inflowMw?.some(Boolean);
  // A round trip that is out of range is reported as it was given, and once.
  const isSound = roundTrip === undefined || (roundTrip > 0 && roundTrip <= 1);
  const eachWay = isSound ? Math.sqrt(roundTrip ?? 1) : 1;
  const store: StoreUnit = {
    kind: "store",
    name,
    owner,
    technology: given.technology ?? (isFed ? "hydro" : "storage"),
    periodHours: horizon.periodMinutes / 60,
    ...(bus !== undefined && { bus }),
    maxChargeMw: given.maxChargeMw ?? (isFed ? 0 : maxDischargeMw),
    maxDischargeMw,
    capacityMwh,
    openingMwh,
    endMinimumMwh: given.endMinimumMwh ?? openingMwh,
    chargeEfficiency: given.chargeEfficiency ?? (isSound ? eachWay : roundTrip),
    dischargeEfficiency: given.dischargeEfficiency ?? eachWay,
    dischargeCostPerMwh: given.dischargeCostPerMwh ?? 0,
    holdsReserve: given.holdsReserve ?? false,
    ...(inflowMw && { inflowMw }),
  };
  const unitSource: UnitSource = {
    spell: (field) => entry.spell(field === "chargeEfficiency" && !isSound ? "roundTripEfficiency" : field),
    locate: ([spelt]) => entry.locate(Object.keys(storeSchema.shape).filter((key) => entry.spell(key) === spelt)),
  };
  return checkUnit(store, horizon.periods, unitSource, source.problems);
}

/** `columns` are those of the unitSeries table. */
export function storesOf(
  source: Source,
  entries: readonly Entry<StoreEntry>[],
  horizon: Horizon,
  columns: Columns,
): { unit: StoreUnit; locate: Locate }[] {
  return entries.flatMap((entry) =>
    entry.value ? [{ unit: storeOf(source, entry, entry.value, horizon, columns), locate: entry.locate }] : [],
  );
}
