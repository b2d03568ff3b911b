import { rm } from "node:fs/promises";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { InputError, isInputError } from "../base/input-error.js";
import { importedFiles } from "./readers/folder/import.js";
import { writeNewFolder } from "./readers/folder/new-folder.js";
import { caseScenario, findRts, loadScenario } from "./load.js";
import { readCase } from "./readers/pglib.js";
import { show } from "./problems.js";
import { readRts } from "./readers/rts/read.js";
import type { Scenario } from "./scenario.js";

const RTS_REMARKS = [
  "Fuel is priced into each cost curve and start cost, rounded to the cent. Start heat in MBTU is read as MMBtu.",
  "Ramps are scaled from MW per minute to MW per hour. Minimum times and start times are rounded up to whole hours.",
  "Start-up and shut-down limits are each unit's minimum output. Only the nuclear unit must run.",
  "The tables have no initial state. Units with a minimum up time of 8 hours or more begin on, at minimum output.",
  "Demand is the sum of the areas' load, and reserve the sum of the Spin_Up series. No series is scaled.",
  "Left out: the network, emissions, planned maintenance, the Reg and Flex reserves, and the real-time series.",
  "Forced outage rates are kept but not used. Set drawOutages: true to draw outages from them.",
];
const PGLIB_REMARKS = [
  "Nothing is scaled or left out. Periods are hours, and have no dates.",
  "Technologies are guessed from the units' names.",
];
const REMARKS = [
  "A renewable's capacity is the highest value of its series.",
  "The owner column is empty, so each unit is its own owner.",
];

/** What the folder fails to reproduce, if anything. */
async function difference(scenario: Scenario, folder: string): Promise<string | undefined> {
  try {
    const copy = await loadScenario(join(folder, "scenario.yaml"));
    const plain = (value: unknown): unknown => JSON.parse(JSON.stringify(value ?? null));
    const same = (a: unknown, b: unknown): boolean => isDeepStrictEqual(plain(a), plain(b));
    const unit = scenario.units.find((original, i) => !same(original, copy.units[i]));
    if (unit) return `unit ${show(unit.name)} differs`;
    return same([scenario.demandMw, scenario.reserveMw], [copy.demandMw, copy.reserveMw])
      ? undefined
      : "the series differ";
  } catch (error) {
    if (!isInputError(error)) throw error;
    return error.problems[0].message;
  }
}

/**
 * Converts a pglib-uc file or an RTS-GMLC folder to a scenario folder, and reads that back to check that every number
 * survived. The remarks say what was scaled, assumed or left out.
 */
export async function importScenario(
  source: string,
  folder: string,
): Promise<{ scenario: Scenario; files: string[]; remarks: string[] }> {
  const rts = findRts(source);
  if (!rts && !/\.json$/i.test(source)) {
    const remedy = "For tables of your own, use uplift init FOLDER --units FILE --demand FILE.";
    throw new InputError({
      file: source,
      message: "is neither a pglib-uc .json file nor a folder that holds RTS_Data",
      remedy,
    });
  }
  const scenario = rts ? await readRts(rts) : caseScenario(await readCase(source), source);
  const description = `Imported from ${rts ? "RTS-GMLC" : `the pglib-uc case ${scenario.name}`}.`;
  const files = await writeNewFolder(folder, importedFiles(scenario, description));
  const fault = await difference(scenario, folder);
  if (!fault)
    return { scenario, files, remarks: [...(rts ? RTS_REMARKS : PGLIB_REMARKS), ...REMARKS, ...scenario.notes] };
  await Promise.all(files.map((name) => rm(join(folder, name))));
  throw new InputError({
    file: source,
    message: `does not survive as tables: ${fault}`,
    remedy:
      'Rename any unit that is called after a column, such as "period", or whose name begins or ends with a space.',
  });
}
