import { rm } from "node:fs/promises";
import { join } from "node:path";
import { InputError, isInputError } from "../base/input-error.js";
import { isRecord } from "./json.js";
import { scenarioInUse, sourceNotes, type PartSettings } from "./in-use.js";
import { loadScenario, readSource, type ReadSource } from "./load.js";
import { show } from "./problems.js";
import { importedFiles } from "./readers/folder/import.js";
import { writeNewFolder } from "./readers/folder/new-folder.js";
import type { Scenario } from "./scenario.js";
import { PERIOD_MINUTES } from "./tables/time/columns.js";

const FORMAT_REMARKS: Partial<Record<ReadSource["format"], readonly string[]>> = {
  "RTS-GMLC": [
    "Fuel is priced into each cost curve and start cost, rounded to the cent. Start heat in MBTU is read as MMBtu.",
    "Ramps are scaled from MW per minute to MW per hour. Minimum times and start times are rounded up to whole hours.",
    "Start-up and shut-down limits are each unit's minimum output. Only the nuclear unit must run.",
    "The tables have no initial state. Units with a minimum up time of 8 hours or more begin on, at minimum output.",
    "Demand is the sum of the areas' load, and reserve the sum of the Spin_Up series. No series is scaled.",
    "Real-time series, where there are any, are averaged over each hour.",
    "Left out: emissions, planned maintenance, and the Reg and Flex reserves.",
    "Forced outage rates are kept but not used. Set drawOutages: true to draw outages from them.",
  ],
  "pglib-uc": [
    "Nothing is scaled or left out. Periods are hours, and have no dates.",
    "Technologies are guessed from the units' names.",
  ],
};

const REMARKS = [
  "A renewable's capacity is the highest value of its series.",
  "The owner column is empty, so each unit is its own owner.",
];

/** Equal but for the last digits, which a change of unit and back may move. */
function same(a: unknown, b: unknown): boolean {
  if (typeof a === "number" && typeof b === "number") return Math.abs(a - b) <= 1e-13 * Math.abs(a);
  if (Array.isArray(a) && Array.isArray(b)) return a.length === b.length && a.every((own, k) => same(own, b[k]));
  if (isRecord(a) && isRecord(b)) return Object.keys({ ...a, ...b }).every((key) => same(a[key], b[key]));
  return a === b;
}

/** What the folder fails to reproduce, if anything. */
async function difference(scenario: Scenario, folder: string): Promise<string | undefined> {
  try {
    const copy = await loadScenario(join(folder, "scenario.yaml"));
    const copies = new Map(copy.units.map((unit) => [unit.name, unit]));
    const unit = scenario.units.find((original) => !same(original, copies.get(original.name)));
    if (unit) return `unit ${show(unit.name)} differs`;
    const keys = ["demandMw", "reserveMw", "actualDemandMw", "network"] as const;
    const key = keys.find((own) => !same(scenario[own], copy[own]));
    return key && `its ${key} differs`;
  } catch (error) {
    if (!isInputError(error)) throw error;
    return error.problems[0].message;
  }
}

/**
 * Converts another format to a scenario folder, and reads that back to check that every number survived. The settings
 * choose its parts, as they do in a run. The remarks say what was scaled, assumed or left out.
 */
export async function importScenario(
  source: string,
  folder: string,
  settings: PartSettings = {},
): Promise<{ scenario: Scenario; files: string[]; remarks: string[] }> {
  const refusal = (message: string, remedy: string): InputError => new InputError({ file: source, message, remedy });
  const { scenario: whole, format } = await readSource(source);
  if (format === "scenario") {
    const remedy = "Use it as it is. For tables of your own, use uplift init FOLDER --units FILE --demand FILE.";
    throw refusal("is a scenario already", remedy);
  }
  // The folder keeps the actuals, whichever rulebook it is later run under.
  const parts = { ...settings, realTime: true };
  const scenario = scenarioInUse(whole, parts);
  const minutes = scenario.periodHours * 60;
  if (!PERIOD_MINUTES.some((length) => length === minutes)) {
    const message = `has periods of ${minutes} minutes, and a scenario folder's last ${PERIOD_MINUTES.join(", ")}`;
    throw refusal(message, "Use the source as it is: every command takes it.");
  }
  const origin = format === "RTS-GMLC" ? format : `the ${format} case ${scenario.name}`;
  const files = await writeNewFolder(folder, importedFiles(scenario, `Imported from ${origin}.`));
  const fault = await difference(scenario, folder);
  const remarks = [...(FORMAT_REMARKS[format] ?? []), ...REMARKS, ...sourceNotes(whole, parts)];
  if (!fault) return { scenario, files, remarks };
  await Promise.all(files.map((name) => rm(join(folder, name))));
  throw refusal(
    `does not survive as tables: ${fault}`,
    'Rename any unit or bus that is called after a column, such as "period", or whose name begins or ends with a space.',
  );
}
