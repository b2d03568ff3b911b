// Writes what was read from another format as the files of a scenario folder.
import { stringify as yaml } from "yaml";
import type { Network } from "../../../market/network.js";
import type { DemandBid, RenewableUnit, StoreUnit, ThermalUnit, Unit } from "../../../market/unit.js";
import type { OutageRisk, Scenario } from "../../scenario.js";
import { busSchema, lineSchema, storeSchema, type BusEntry, type StoreEntry } from "./grid-schema.js";
import { recordTable, seriesTable, type SeriesColumn } from "./import-tables.js";
import { SCHEMA_LINE, type Files } from "./new-folder.js";
import { bidSchema, SCENARIO_VERSION, TABLE_NAMES, type TableKey } from "./schema.js";
import { unitSchema, type UnitEntry } from "./unit-schema.js";

function thermalEntry(unit: ThermalUnit, risk?: OutageRisk): UnitEntry {
  const { name, technology, bus, minMw, startupLimitMw, shutdownLimitMw, mustRun, initial, periodHours } = unit;
  return {
    ...{ name, technology, bus, minMw, startupLimitMw, shutdownLimitMw, mustRun },
    capacityMw: unit.maxMw,
    maxReserveMw: unit.maxReserveMw,
    minUpHours: unit.minUpPeriods * periodHours,
    minDownHours: unit.minDownPeriods * periodHours,
    rampUpMwPerHour: unit.rampUpMw / periodHours,
    rampDownMwPerHour: unit.rampDownMw / periodHours,
    initialOn: initial.on,
    initialHours: initial.periods * periodHours,
    initialMw: initial.outputMw,
    costCurve: [...unit.costCurve],
    startCosts: unit.startCosts.map(({ offPeriods, cost }) => ({ offHours: offPeriods * periodHours, cost })),
    ...(risk && { outageRate: risk.rate, repairHours: risk.repairPeriods * periodHours }),
  };
}

const isFixed = ({ minMw, maxMw }: RenewableUnit): boolean =>
  minMw.every((mw, t) => mw === maxMw[t]) && minMw.some(Boolean);

const varies = (series: readonly number[] = []): boolean => series.some((value) => value !== series[0]);

function renewableEntry(unit: RenewableUnit): UnitEntry {
  const { name, technology, bus, maxMw, actualMw = [], costPerMwh } = unit;
  return {
    ...{ name, technology, bus },
    capacityMw: [...maxMw, ...actualMw].reduce((a, b) => Math.max(a, b)),
    costPerMwh: varies(costPerMwh) ? undefined : costPerMwh?.[0],
    mustRun: isFixed(unit),
  };
}

/** The columns of those series that the unit has. Each key is what follows its name in the header. */
function columnsOf({ name }: Pick<Unit, "name">, series: Record<string, readonly number[] | false | undefined>) {
  return Object.entries(series).flatMap(([suffix, own]): SeriesColumn[] =>
    own ? [[`${name} ${suffix}`.trimEnd(), own]] : [],
  );
}

function renewableColumns(unit: RenewableUnit): SeriesColumn[] {
  const { maxMw, minMw, actualMw, costPerMwh } = unit;
  const min = !isFixed(unit) && minMw.some(Boolean) && minMw;
  return columnsOf(unit, { "": maxMw, min, actual: actualMw, price: varies(costPerMwh) && costPerMwh });
}

/** A load on one bus is that bus's column. A load that several share is a zone's. */
function placeLoads(network: Network): { buses: BusEntry[]; columns: SeriesColumn[] } {
  const { loads } = network;
  const isZonal = loads.some(({ shares }) => Object.keys(shares).length > 1);
  const zoned = new Map<string, Partial<BusEntry>>();
  const columns = loads.flatMap(({ mw, shares }, k) => {
    const zone = `zone ${k + 1}`;
    if (isZonal) for (const [bus, loadShare] of Object.entries(shares)) zoned.set(bus, { zone, loadShare });
    return columnsOf({ name: isZonal ? zone : Object.keys(shares)[0] }, { demand: mw });
  });
  return { buses: network.buses.map((bus) => ({ ...bus, ...zoned.get(bus.name) })), columns };
}

function tablesOf(scenario: Scenario): Partial<Record<TableKey, string>> {
  const { units, network, demandMw, reserveMw, actualDemandMw } = scenario;
  const ofKind = <Kind extends Unit>(kind: Kind["kind"]): Kind[] =>
    units.filter((unit): unit is Kind => unit.kind === kind);
  const [thermal, renewables] = [ofKind<ThermalUnit>("thermal"), ofKind<RenewableUnit>("renewable")];
  const [bids, stores] = [ofKind<DemandBid>("bid"), ofKind<StoreUnit>("store")];
  const risks = new Map(scenario.outageRisks?.map((risk) => [risk.unit, risk]));
  const entries = [
    ...thermal.map((unit) => thermalEntry(unit, risks.get(unit.name))),
    ...renewables.map(renewableEntry),
  ];
  const placed = network && placeLoads(network);
  const storeEntries = stores.map((store): StoreEntry => ({ ...store, owner: undefined, inflowMw: undefined }));
  return {
    units: recordTable(unitSchema, entries, ["owner"]),
    demand: seriesTable(scenario, [
      ["demandMw", demandMw],
      ["reserveMw", reserveMw],
      ...(actualDemandMw ? [["actualDemandMw", actualDemandMw] as const] : []),
      ...(placed?.columns ?? []),
    ]),
    renewables: seriesTable(scenario, renewables.flatMap(renewableColumns)),
    unitSeries: seriesTable(scenario, [
      ...thermal.flatMap((unit) => columnsOf(unit, { capacity: unit.availableMw, price: unit.adderPerMwh })),
      ...stores.flatMap((store) => columnsOf(store, { inflow: store.inflowMw })),
    ]),
    bids: recordTable(
      bidSchema,
      bids.map(({ name, bus, divisible }) => ({ name, bus, divisible })),
    ),
    bidSeries: seriesTable(
      scenario,
      bids.flatMap((bid) => columnsOf(bid, { "": bid.quantityMw, value: bid.valuePerMwh })),
    ),
    stores: recordTable(storeSchema, storeEntries, ["owner"]),
    buses: placed && recordTable(busSchema, placed.buses),
    lines: network && recordTable(lineSchema, [...network.lines, ...network.links]),
  };
}

export function importedFiles(scenario: Scenario, description: string): Files {
  const tables = Object.entries(tablesOf(scenario)).flatMap(([key, text]) =>
    text ? [{ key, file: `${TABLE_NAMES[key as TableKey][0]}.csv`, text }] : [],
  );
  const settings = { ...scenario.settings, ...(scenario.outageRisks?.length ? { drawOutages: false } : {}) };
  const outline = {
    version: SCENARIO_VERSION,
    description,
    periodMinutes: scenario.periodHours * 60,
    ...Object.fromEntries(tables.map(({ key, file }) => [key, file])),
    ...(Object.keys(settings).length > 0 && { settings }),
  };
  return new Map([
    ["scenario.yaml", `${SCHEMA_LINE}\n${yaml(outline)}`],
    ...tables.map(({ file, text }) => [file, text] as const),
  ]);
}
