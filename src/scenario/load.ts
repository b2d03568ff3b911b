// Finds what a source is and hands it to its reader. Those of tables load on demand, as their libraries are large.
import { existsSync } from "node:fs";
import { stat } from "node:fs/promises";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { InputError } from "../base/input-error.js";
import type { Market } from "../market/market.js";
import { nearestName } from "../base/names.js";
import type { NameCheck } from "./readers/folder/read.js";
import { isRecord, readJson } from "./json.js";
import { findPath, listFolder, stemOf } from "./paths.js";
import { refuseOtherFile, refuseOtherFolder, refuseOtherJson } from "./readers/other-tools.js";
import { parseCase } from "./readers/pglib.js";
import { isScenarioJson, parseScenarioJson } from "./readers/scenario-json.js";
import type { Scenario } from "./scenario.js";

/** The package's scenarios/ folder. This file lies one folder deeper once it is built. */
export function shippedFolder(): string {
  const root = fileURLToPath(new URL("../..", import.meta.url));
  return join(existsSync(join(root, "package.json")) ? root : dirname(root), "scenarios");
}

export function shippedScenarios(): string[] {
  const folder = shippedFolder();
  return listFolder(folder).filter((name) => existsSync(join(folder, name, "scenario.yaml")));
}

/** A pglib-uc case as a scenario named after its file. */
function caseScenario(market: Market, file: string): Scenario {
  return { name: stemOf(file), ...market, settings: {}, notes: [] };
}

/** A source as it was read, and what it turned out to be. */
export interface ReadSource {
  readonly scenario: Scenario;
  readonly format: "scenario" | "pglib-uc" | "RTS-GMLC" | "UnitCommitment.jl" | "MATPOWER" | "PyPSA";
}

const own = async (reading: Promise<Scenario>): Promise<ReadSource> => ({
  scenario: await reading,
  format: "scenario",
});

async function readJsonSource(file: string): Promise<ReadSource> {
  const json = await readJson(file);
  if (isScenarioJson(json)) return { scenario: parseScenarioJson(json, file), format: "scenario" };
  refuseOtherJson(json, file);
  if (isRecord(json) && ["Parameters", "Generators", "Buses"].some((key) => key in json)) {
    return { scenario: (await import("./readers/ucjl/read.js")).parseUcjl(json, file), format: "UnitCommitment.jl" };
  }
  return { scenario: caseScenario(parseCase(json, file), file), format: "pglib-uc" };
}

/** The RTS_Data folder that `folder` is or holds. */
function findRts(folder: string): string | undefined {
  return [findPath(folder, "RTS_Data"), folder].find((path) => existsSync(findPath(path, "SourceData")));
}

const isScenarioFile = (name: string): boolean => /^scenario\.(ya?ml|json)$/i.test(name);

/** Tells a scenario's folder from another of the same name, such as a stored run. */
const isUsersOwn = (name: string): boolean => /^(scenario\.ya?ml|(demand|load)\.\w+|RTS_Data|.*\.xlsx)$/i.test(name);

const isPypsa = (names: readonly string[]): boolean =>
  names.some((name) => /^(network|snapshots)\.csv$/.test(name)) &&
  names.includes("buses.csv") &&
  !names.some((name) => /^(demand|load)\.\w+$/i.test(name));

async function readFolder(folder: string, checkName?: NameCheck): Promise<ReadSource> {
  const names = listFolder(folder);
  const file = names.findLast(isScenarioFile);
  if (file) return readFile(join(folder, file), checkName);
  const rts = findRts(folder);
  if (rts) return { scenario: await (await import("./readers/rts/read.js")).readRts(rts), format: "RTS-GMLC" };
  if (isPypsa(names))
    return { scenario: await (await import("./readers/pypsa/read.js")).readPypsa(folder), format: "PyPSA" };
  refuseOtherFolder(folder, names);
  const { tableFiles } = await import("./readers/folder/source.js");
  if (tableFiles(folder).length > 0) return own((await import("./readers/folder/read.js")).readTableFolder(folder));
  const workbooks = names.filter((name) => /^[^~.].*\.xls[xm]$/i.test(name));
  if (workbooks.length === 1) return readFile(join(folder, workbooks[0]));
  throw new InputError({
    file: folder,
    message: "holds no scenario.yaml, no units and demand tables, no PyPSA network and no RTS_Data",
    remedy: "Make a scenario with uplift init.",
  });
}

async function readFile(file: string, checkName?: NameCheck): Promise<ReadSource> {
  if (/\.ya?ml$/i.test(file)) return own((await import("./readers/folder/read.js")).readScenarioFile(file, checkName));
  if (/\.xls[xm]$/i.test(file)) return own((await import("./readers/folder/read.js")).readWorkbookScenario(file));
  if (/\.m(\.gz)?$/i.test(file))
    return { scenario: await (await import("./readers/matpower/read.js")).readMatpower(file), format: "MATPOWER" };
  refuseOtherFile(file);
  if (!/\.(csv|tsv|xls|ods)(\.gz)?$/i.test(file)) return readJsonSource(file);
  throw new InputError({
    file,
    message: "is not a whole scenario",
    remedy: isPypsa(listFolder(dirname(file)))
      ? "It is one table of a PyPSA network: give its folder."
      : "Make one from CSV or .xlsx tables with uplift init FOLDER --units FILE --demand FILE.",
  });
}

/**
 * Reads a scenario file, folder or workbook, another tool's file or folder, or a shipped scenario by name.
 * A scenario in the working folder comes before a shipped one of the same name.
 */
export async function loadScenario(source: string): Promise<Scenario> {
  return (await readSource(source)).scenario;
}

/** The same with its format, listing with a scenario file's other problems each name of a plug-in that `checkName` refuses. */
export async function readSource(source: string, checkName?: NameCheck): Promise<ReadSource> {
  const shipped = shippedScenarios();
  if (shipped.includes(source) && !listFolder(source).some(isUsersOwn))
    return readFolder(join(shippedFolder(), source));
  const info = await stat(source).catch(() => undefined);
  if (info) return info.isDirectory() ? readFolder(source, checkName) : readFile(source, checkName);
  const beside = listFolder(dirname(source)).map((name) => join(dirname(source), name));
  const nearest = nearestName(source, [...shipped, ...beside]);
  throw new InputError({
    file: source,
    message: "there is no such file, folder or shipped scenario",
    remedy: `${nearest ? `Did you mean "${nearest}"? ` : ""}The shipped scenarios are ${shipped.join(", ")}.`,
  });
}
