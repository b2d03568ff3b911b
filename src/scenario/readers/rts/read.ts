// The Reliability Test System of the Grid Modernization Lab Consortium (github.com/GridMod/RTS-GMLC), as published.
import { basename, dirname, resolve } from "node:path";
import { nameRemedy } from "../../../base/names.js";
import { zeros } from "../../../market/schedule.js";
import type { RenewableUnit, Unit } from "../../../market/unit.js";
import { dateText } from "../../calendar.js";
import { findPath } from "../../paths.js";
import { Problems, show } from "../../problems.js";
import type { Extra, Extras, Scenario } from "../../scenario.js";
import { headerKey } from "../../tables/headers.js";
import { Numbers } from "../../tables/numbers.js";
import { Tables } from "../../tables/open.js";
import { guessTechnology } from "../../technology.js";
import { checkFleet, checkUnit } from "../../unit-checks.js";
import * as gen from "./generators.js";
import { PUMP, readGrid, readStores, ROUND_TRIP } from "./grid.js";
import { openNamed, type NamedTable } from "./named-table.js";
import { readActuals } from "./real-time.js";
import { readPointedSeries, type Pointer } from "./series.js";

const POINTER_COLUMNS = ["Simulation", "Category", "Object", "Parameter", "Data File"];

/** By simulation, category and parameter. */
const USES: readonly (readonly [string, Pointer["use"] | null])[] = [
  ["DAY_AHEAD, Area, MW Load", "demand"],
  ["DAY_AHEAD, Reserve, Requirement", "reserve"],
  ["DAY_AHEAD, Generator, PMax MW", "maxMw"],
  ["DAY_AHEAD, Generator, PMin MW", "minMw"],
  ["DAY_AHEAD, Generator, Natural_Inflow", null],
];

async function readGenerators(tables: Tables, file: string): Promise<NamedTable & { generators: gen.Generator[] }> {
  const needed = [...gen.TEXT_COLUMNS, ...gen.NUMBER_COLUMNS];
  const named = await openNamed(tables, file, needed, gen.OPTIONAL_COLUMNS);
  const { table, columns } = named;
  const numbers = new Numbers(
    table,
    [...columns].filter(([name]) => !gen.TEXT_COLUMNS.includes(name)).map(([, c]) => c),
  );
  const generators = table.rows.map((row) => new gen.Generator(table, columns, numbers, row));
  const types = gen.TYPES.flat();
  for (const { type, row } of generators.filter(({ type }) => !types.includes(type))) {
    table.report(row, columns.get("Unit Type"), `unknown type ${show(type)}`, nameRemedy(type, types));
  }
  return { ...named, generators };
}

/** The day-ahead pointers to load, spinning reserve and generators' limits, and the real-time ones that are used. */
async function readPointers(tables: Tables, file: string): Promise<(Pointer & { realTime: boolean })[]> {
  const { table, columns } = await openNamed(tables, file, POINTER_COLUMNS);
  const seen = new Set<string>();
  return table.rows.flatMap((row) => {
    const [simulation, category, object, parameter, path] = POINTER_COLUMNS.map((header) =>
      String(row.cells[columns.get(header)!.index] ?? ""),
    );
    const realTime = headerKey(simulation) === "realtime";
    const kind = `${realTime ? "DAY_AHEAD" : simulation}, ${category}, ${parameter}`;
    const use = USES.find(([known]) => headerKey(known) === headerKey(kind))?.[1];
    if (realTime && use !== "demand" && use !== "maxMw") return [];
    if (use === undefined)
      table.report(
        row,
        undefined,
        `unknown series ${show(kind)}`,
        nameRemedy(
          kind,
          USES.map(([known]) => `"${known}"`),
        ),
      );
    if (!use || (use === "reserve" && /^(flex|reg)/.test(headerKey(object)))) return [];
    if (use === "reserve" && !headerKey(object).startsWith("spinup")) {
      table.note(`the reserve ${show(object)} is left out: only Spin_Up reserves count`);
      return [];
    }
    if (seen.has(`${realTime} ${use} ${object}`))
      table.report(row, undefined, `${show(object)} is pointed to twice`, "Delete one row.");
    seen.add(`${realTime} ${use} ${object}`);
    return [{ use, object, realTime, file: findPath(dirname(file), path) }];
  });
}

/** A part that most runs do without, read with its own list of problems. */
async function extra<Part>(read: (tables: Tables) => Promise<Part>): Promise<Extra<Part>> {
  const problems = new Problems();
  const part = await problems.attempt(() => read(new Tables({ problems, notes: [] })));
  return problems.count > 0 ? { problems: problems.error().problems } : (part as Part);
}

/** `folder` is RTS_Data. */
export async function readRts(folder: string): Promise<Scenario> {
  const problems = new Problems();
  const notes: string[] = [];
  const tables = new Tables({ problems, notes });
  const pointerFile = findPath(folder, "SourceData/timeseries_pointers.csv");
  const fleet = await problems.attempt(() => readGenerators(tables, findPath(folder, "SourceData/gen.csv")));
  const allPointers = await problems.attempt(() => readPointers(tables, pointerFile));
  if (!fleet || !allPointers) throw problems.error();
  const pointers: Pointer[] = allPointers.filter(({ realTime }) => !realTime);
  const ofType = (types: string[]): gen.Generator[] => fleet.generators.filter(({ type }) => types.includes(type));
  const [thermal, renewable, batteries, skipped] = gen.TYPES.map(ofType);
  const units: Unit[] = thermal.map((generator) => generator.thermalUnit());
  const outageRisks = thermal.flatMap((generator) => generator.outageRisk());
  const names = new Set(renewable.map(({ name }) => name));
  const used = pointers.filter(({ use, object }) => use === "demand" || use === "reserve" || names.has(object));
  const data = await readPointedSeries(tables, used, pointerFile);
  if (!data) throw problems.error();

  const { periods, start } = data.horizon;
  const total = (use: Pointer["use"], object?: string): number[] =>
    used
      .filter((pointer) => pointer.use === use && (object ?? pointer.object) === pointer.object)
      .reduce((sum, pointer) => sum.map((mw, t) => mw + data.series.get(pointer)![t]), zeros(periods));
  for (const { name, type, row } of renewable) {
    if (type === "CSP") notes.push(`${name} is given no output: its series is inflow to a heat store.`);
    else if (!used.some(({ use, object }) => use === "maxMw" && object === name)) {
      fleet.table.report(
        row,
        undefined,
        `${show(name)} has no series`,
        `Point to its DAY_AHEAD PMax MW in ${basename(pointerFile)}.`,
      );
    }
    const unit: RenewableUnit = {
      kind: "renewable",
      name,
      owner: name,
      technology: guessTechnology(type, "renewable"),
      periodHours: 1,
      minMw: total("minMw", name),
      maxMw: total("maxMw", name),
    };
    const spell = (field: string): string => (field === "minMw" ? "PMin MW" : "PMax MW");
    units.push(checkUnit(unit, periods, { locate: () => fleet.table.at(row), spell }, problems));
  }
  const rows = [...thermal, ...renewable].map(({ row }) => row);
  checkFleet(
    units.map(({ name }) => name),
    ([i]) => fleet.table.at(rows[i as number]),
    problems,
  );
  problems.throwIfAny();
  if (skipped.length > 0) {
    notes.push(`Skipped synchronous condensers (SYNC_COND): ${skipped.map(({ name }) => name).join(", ")}.`);
  }
  const unused = pointers.filter((pointer) => !used.includes(pointer)).map(({ object }) => show(object));
  if (unused.length > 0)
    notes.push(`Skipped series that belong to no renewable unit: ${[...new Set(unused)].join(", ")}.`);

  const areas = new Map(used.filter(({ use }) => use === "demand").map((one) => [one.object, data.series.get(one)!]));
  const realTime = allPointers.filter((one) => one.realTime && (one.use === "demand" ? areas : names).has(one.object));
  // The fleet's table is opened again, so that faults in these columns are kept apart.
  const fleetOf = (own: Tables): Promise<NamedTable> =>
    openNamed(own, fleet.table.grid.file, ["GEN UID", "PMax MW"], ["Bus ID", PUMP, ROUND_TRIP]);
  const storeRows = batteries.map(({ row }) => row);
  const extras: Extras = {
    network: await extra(async (own) => readGrid(own, folder, await fleetOf(own), [...units, ...batteries], areas)),
    ...(batteries.length > 0 && {
      storage: await extra(async (own) => readStores(own, folder, await fleetOf(own), storeRows)),
    }),
    actuals: await extra(() => readActuals(realTime, areas, data.horizon)),
  };
  return {
    name: basename(dirname(resolve(folder))) || "rts-gmlc",
    ...(start !== undefined && { firstDate: dateText(start) }),
    periodHours: 1,
    demandMw: total("demand"),
    reserveMw: total("reserve"),
    units,
    outageRisks,
    extras,
    settings: {},
    notes,
  };
}
