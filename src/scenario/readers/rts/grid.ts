// RTS-GMLC's network and its battery.
import { existsSync } from "node:fs";
import type { Link, Load, Network } from "../../../market/network.js";
import { sum } from "../../../market/schedule.js";
import type { StoreUnit, Unit } from "../../../market/unit.js";
import { checkNetwork } from "../../network-checks.js";
import { findPath } from "../../paths.js";
import { show } from "../../problems.js";
import type { Tables } from "../../tables/open.js";
import type { Row } from "../../tables/table.js";
import { checkUnit } from "../../unit-checks.js";
import { openNamed, type NamedTable } from "./named-table.js";

const ENDS = ["UID", "From Bus", "To Bus"];

function quantity(named: NamedTable, row: Row, header: string): number {
  const value = named.number(row, header);
  if (value < 0) named.table.report(row, named.columns.get(header), `${value} is too small`, "It must be at least 0.");
  return value;
}

function branch(named: NamedTable, row: Row, limit: string): Link {
  const [name, from, to] = ENDS.map((header) => named.text(row, header));
  return { name, from, to, limitMw: quantity(named, row, limit) };
}

/** Each area's load, shared among its buses by their MW Load. */
function areaLoads(buses: NamedTable, areas: ReadonlyMap<string, readonly number[]>): Load[] {
  return [...areas].map(([area, mw]) => {
    const weights = buses.table.rows
      .filter((row) => buses.text(row, "Area") === area)
      .map((row) => [buses.text(row, "Bus ID"), quantity(buses, row, "MW Load")] as const)
      .filter(([, weight]) => weight > 0);
    const total = sum(weights.map(([, weight]) => weight));
    if (total === 0) buses.table.report(undefined, undefined, `no bus has load in area ${show(area)}`, "Add one.");
    return { mw, shares: Object.fromEntries(weights.map(([bus, weight]) => [bus, weight / total])) };
  });
}

/** `fleet` is gen.csv, `units` are those of its rows that may run, and `areas` has each area's load. */
export async function readGrid(
  tables: Tables,
  folder: string,
  fleet: NamedTable,
  units: readonly Pick<Unit, "name">[],
  areas: ReadonlyMap<string, readonly number[]>,
): Promise<{ network: Network; unitBuses: [string, string][] }> {
  const path = (name: string): string => findPath(folder, `SourceData/${name}.csv`);
  const buses = await openNamed(tables, path("bus"), ["Bus ID", "MW Load", "Area"], ["lat", "lng"]);
  const lines = await openNamed(tables, path("branch"), [...ENDS, "X", "Cont Rating"]);
  const hasLinks = existsSync(path("dc_branch"));
  const links = hasLinks ? await openNamed(tables, path("dc_branch"), [...ENDS, "MW Load"]) : undefined;
  const network: Network = {
    buses: buses.table.rows.map((row) => {
      const [x, y] = ["lng", "lat"].map((header) => buses.number(row, header, NaN));
      return { name: buses.text(row, "Bus ID"), ...(Number.isFinite(x + y) && { x, y }) };
    }),
    lines: lines.table.rows.map((row) => ({ ...branch(lines, row, "Cont Rating"), reactance: lines.number(row, "X") })),
    links: links?.table.rows.map((row) => branch(links, row, "MW Load")) ?? [],
    loads: areaLoads(buses, areas),
  };
  const rows = new Map(fleet.table.rows.map((row) => [fleet.text(row, "GEN UID"), row]));
  const placed = units.map(({ name }) => ({ name, bus: fleet.text(rows.get(name)!, "Bus ID") || undefined }));
  const rowOf = (named?: NamedTable) => (i: number) => named!.table.at(named!.table.rows[i]);
  const unitAt = (i: number) => fleet.table.at(rows.get(units[i].name));
  const source = { buses: rowOf(buses), lines: rowOf(lines), links: rowOf(links), units: unitAt };
  checkNetwork(network, placed, source, tables.reading.problems);
  return { network, unitBuses: placed.map(({ name, bus }) => [name, bus!]) };
}

const [VOLUME, OPENING] = ["Max Volume GWh", "Initial Volume GWh"];
export const [PUMP, ROUND_TRIP] = ["Pump Load MW", "Storage Roundtrip Efficiency"];

/** The STORAGE `rows` of gen.csv, with the volumes of their head reservoirs. Losses are split evenly both ways. */
export async function readStores(
  tables: Tables,
  folder: string,
  fleet: NamedTable,
  rows: readonly Row[],
): Promise<{ stores: StoreUnit[] }> {
  const file = findPath(folder, "SourceData/storage.csv");
  const volumes = await openNamed(tables, file, ["GEN UID", VOLUME, OPENING, "position"]);
  const stores = rows.flatMap((row) => {
    const name = fleet.text(row, "GEN UID");
    const head = volumes.table.rows.find(
      (own) => volumes.text(own, "GEN UID") === name && /head/i.test(volumes.text(own, "position")),
    );
    if (!head) {
      volumes.table.report(undefined, undefined, `has no head row for ${show(name)}`, "Add one with its volume.");
      return [];
    }
    const mwh = (header: string): number => Number((1000 * quantity(volumes, head, header)).toPrecision(12));
    const maxDischargeMw = quantity(fleet, row, "PMax MW");
    const efficiency = Math.sqrt(fleet.number(row, ROUND_TRIP, 100) / 100);
    const store: StoreUnit = {
      kind: "store",
      name,
      owner: name,
      technology: "battery",
      periodHours: 1,
      maxChargeMw: fleet.text(row, PUMP) === "" ? maxDischargeMw : quantity(fleet, row, PUMP),
      maxDischargeMw,
      capacityMwh: mwh(VOLUME),
      openingMwh: mwh(OPENING),
      endMinimumMwh: mwh(OPENING),
      chargeEfficiency: efficiency,
      dischargeEfficiency: efficiency,
      dischargeCostPerMwh: 0,
      holdsReserve: false,
    };
    const spell = (field: string): string =>
      field === "capacityMwh" ? VOLUME : field.endsWith("Mwh") ? OPENING : `the root of ${ROUND_TRIP}`;
    return [checkUnit(store, 0, { locate: () => fleet.table.at(row), spell }, tables.reading.problems)];
  });
  return { stores };
}
