// Writes what was read from a pglib-uc file or an RTS-GMLC folder as the files of a scenario folder.
import { stringify as csv } from "csv-stringify/sync";
import { stringify as yaml } from "yaml";
import type { RenewableUnit, ThermalUnit } from "../../../market/unit.js";
import { minutesOf, timeText } from "../../calendar.js";
import type { Scenario } from "../../scenario.js";
import { SCHEMA_LINE, type Files } from "./new-folder.js";
import { columnName } from "./records.js";
import { SCENARIO_VERSION } from "./schema.js";
import { unitSchema, type UnitEntry } from "./unit-schema.js";

type Value = string | number | boolean | undefined;

/** Text that a spreadsheet would run as a formula gets an apostrophe, which the readers take off again. */
function table(rows: readonly (readonly Value[])[]): string {
  const string = (text: string): string => text.replace(/^(?='*[=+@-])/, "'");
  return csv(rows as Value[][], { bom: true, cast: { string, boolean: (yes) => (yes ? "yes" : "no") } });
}

function thermalEntry(unit: ThermalUnit): UnitEntry {
  const { name, technology, minMw, startupLimitMw, shutdownLimitMw, mustRun, initial, periodHours } = unit;
  return {
    name,
    technology,
    minMw,
    startupLimitMw,
    shutdownLimitMw,
    mustRun,
    capacityMw: unit.maxMw,
    minUpHours: unit.minUpPeriods * periodHours,
    minDownHours: unit.minDownPeriods * periodHours,
    rampUpMwPerHour: unit.rampUpMw / periodHours,
    rampDownMwPerHour: unit.rampDownMw / periodHours,
    initialOn: initial.on,
    initialHours: initial.periods * periodHours,
    initialMw: initial.outputMw,
    costCurve: [...unit.costCurve],
    startCosts: unit.startCosts.map(({ offPeriods, cost }) => ({ offHours: offPeriods * periodHours, cost })),
  };
}

const isFixed = ({ minMw, maxMw }: RenewableUnit): boolean =>
  minMw.every((mw, t) => mw === maxMw[t]) && minMw.some(Boolean);

function renewableEntry(unit: RenewableUnit): UnitEntry {
  const { name, technology, maxMw } = unit;
  return { name, technology, capacityMw: maxMw.reduce((a, b) => Math.max(a, b)), mustRun: isFixed(unit) };
}

function unitsTable(entries: readonly UnitEntry[]): string {
  const cells = (key: string, value: unknown): [string, Value][] =>
    Array.isArray(value)
      ? value.flatMap((part, k) =>
          Object.entries<Value>(part).map(([inner, cell]): [string, Value] => [columnName([key, k, inner]), cell]),
        )
      : value === undefined
        ? []
        : [[key, value as Value]];
  const keys = Object.keys(unitSchema.shape) as (keyof UnitEntry)[];
  const headers = keys.flatMap((key) => [
    ...new Set(entries.flatMap((entry) => cells(key, entry[key]).map(([header]) => header))),
  ]);
  const rows = entries.map((entry) => new Map(keys.flatMap((key) => cells(key, entry[key]))));
  return table([[...headers, "owner"], ...rows.map((row) => [...headers.map((header) => row.get(header)), undefined])]);
}

function seriesTable(
  { firstDate, periodHours, demandMw }: Scenario,
  columns: readonly (readonly [string, readonly number[]])[],
): string {
  const time = (t: number): Value => (firstDate ? timeText(minutesOf(firstDate) + t * periodHours * 60) : t + 1);
  const rows = demandMw.map((_, t) => [time(t), ...columns.map(([, series]) => series[t])]);
  return table([[firstDate ? "time" : "period", ...columns.map(([header]) => header)], ...rows]);
}

export function importedFiles(scenario: Scenario, description: string): Files {
  const { units, periodHours } = scenario;
  const risks = new Map(scenario.outageRisks?.map((risk) => [risk.unit, risk]));
  const entries = units.flatMap((unit): UnitEntry[] => {
    if (unit.kind !== "thermal") return unit.kind === "renewable" ? [renewableEntry(unit)] : [];
    const risk = risks.get(unit.name);
    return [
      { ...thermalEntry(unit), ...(risk && { outageRate: risk.rate, repairHours: risk.repairPeriods * periodHours }) },
    ];
  });
  const renewables = units
    .filter((unit) => unit.kind === "renewable")
    .flatMap((unit) => [
      [unit.name, unit.maxMw] as const,
      ...(isFixed(unit) || !unit.minMw.some(Boolean) ? [] : [[`${unit.name} min`, unit.minMw] as const]),
    ]);
  const outline = {
    version: SCENARIO_VERSION,
    description,
    periodMinutes: periodHours * 60,
    units: "units.csv",
    demand: "demand.csv",
    ...(renewables.length > 0 && { renewables: "renewables.csv" }),
    ...(risks.size > 0 && { settings: { drawOutages: false } }),
  };
  const files: Files = new Map([
    ["scenario.yaml", `${SCHEMA_LINE}\n${yaml(outline)}`],
    ["units.csv", unitsTable(entries)],
    [
      "demand.csv",
      seriesTable(scenario, [
        ["demandMw", scenario.demandMw],
        ["reserveMw", scenario.reserveMw],
      ]),
    ],
  ]);
  return renewables.length > 0 ? files.set("renewables.csv", seriesTable(scenario, renewables)) : files;
}
