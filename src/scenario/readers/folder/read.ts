// Reads a scenario file with its tables, a workbook, or a folder of tables. All problems are reported together.
import { basename, dirname, extname, resolve } from "node:path";
import type { z } from "zod";
import { isModulePath } from "../../../base/plugin.js";
import { dateText, timeText } from "../../calendar.js";
import { isRecord } from "../../json.js";
import { Problems, type Locate } from "../../problems.js";
import type { Scenario } from "../../scenario.js";
import { PLUGIN_KEYS, type SettingsInput } from "../../settings.js";
import type { Horizon } from "../../tables/time/horizon.js";
import { offsetText } from "../../tables/time/zones.js";
import { checkFleet } from "../../unit-checks.js";
import { readBids } from "./bids.js";
import { busSchema, lineSchema, storeSchema } from "./grid-schema.js";
import { networkOf, readWiring } from "./network.js";
import { readActualDemand, readDemand, readReserve } from "./demand.js";
import { cellKind } from "./field.js";
import { readFleet } from "./fleet.js";
import { readOutages } from "./scheduled-outages.js";
import { bidSchema, outageSchema, outlineSchema, SCENARIO_VERSION, tableSchema, type Outline } from "./schema.js";
import { Source, tableFiles } from "./source.js";
import { unitSchema } from "./unit-schema.js";
import { readYaml, type KeyKinds } from "./yaml.js";

const fields = [unitSchema, bidSchema, outageSchema, tableSchema, storeSchema, lineSchema, busSchema].flatMap(
  (schema: z.ZodObject) => Object.entries(schema.shape),
);
const isText = (schema: z.ZodType): boolean => schema.safeParse("x").success;
const KEY_KINDS: KeyKinds = {
  text: new Set([
    ...fields.filter(([, schema]) => isText(schema)).map(([key]) => key),
    "description",
    "units",
    "owners",
  ]),
  yesNo: new Set([...fields.filter(([, schema]) => cellKind(schema) === "boolean").map(([key]) => key), "drawOutages"]),
};

/** Throws an InputError if there is no such pricing rule, payment or strategy. */
export type NameCheck = (kind: (typeof PLUGIN_KEYS)[number], name: string) => Promise<unknown>;

/** The file's own settings, with the paths of modules made independent of where the command runs. */
function anchored(settings: SettingsInput, folder: string): SettingsInput {
  const anchor = (name: string): string => (isModulePath(name) ? resolve(folder, name) : name);
  const result = { ...settings };
  for (const key of PLUGIN_KEYS) if (typeof result[key] === "string") result[key] = anchor(result[key]);
  if (result.assignments)
    result.assignments = result.assignments.map((one) => ({ ...one, strategy: anchor(one.strategy) }));
  return result;
}

/** Where the scenario's periods lie in time. */
function calendarOf({ start, timeline }: Horizon, timeZone?: string): Partial<Scenario> {
  if (start === undefined) return {};
  const { walls: [wall] = [], instants: [instant] = [], skippedDates = [] } = timeline ?? {};
  return {
    firstDate: dateText(start),
    ...(instant !== undefined && { firstInstant: timeText(wall).replace(" ", "T") + offsetText(wall - instant) }),
    ...(timeZone && { timeZone }),
    ...(skippedDates.length > 0 && { skippedDates }),
  };
}

async function assemble(source: Source, name: string, settings: SettingsInput = {}): Promise<Scenario> {
  const { problems, outline, notes } = source;
  if (!(await problems.attempt(() => source.survey().then(() => true)))) throw problems.error();
  const wiring = await readWiring(source);
  const demand = await readDemand(source, [...(wiring?.places.keys() ?? [])]);
  const actualDemandMw = await readActualDemand(source, demand);
  const reserveMw = await readReserve(source, demand);
  const fleet = await readFleet(source, demand?.horizon);
  const bids = await readBids(source, demand?.horizon);
  const outages = await readOutages(source, fleet, demand?.horizon);
  const others = [...bids, ...(fleet?.stores ?? [])];
  const units = [...(fleet?.units ?? []), ...others.map(({ unit }) => unit)];
  const places = [...(fleet?.places ?? []), ...others.map(({ locate }) => locate)];
  const locate: Locate = ([i]) => places[i as number]?.(["name"]) ?? source.locate(["units"]);
  if (units.length > 0 || problems.count === 0)
    checkFleet(
      units.map((unit) => unit.name),
      locate,
      problems,
    );
  const network = wiring && networkOf(source, wiring, demand, units, places);
  if (!network && units.some(({ bus }) => bus !== undefined)) {
    notes.push("The units' buses are not used, as there are no lines: the market is one bus.");
  }
  if (!demand || !reserveMw || !fleet || problems.count > 0) throw problems.error();
  const { periodMinutes, periodsPerDay } = demand.horizon;
  const { fuels, outageRisks } = fleet;
  return {
    name: outline.name ?? name,
    ...(outline.description && { description: outline.description }),
    ...calendarOf(demand.horizon, outline.timeZone),
    periodHours: periodMinutes / 60,
    demandMw: demand.demandMw,
    reserveMw,
    units,
    ...(network && { network }),
    ...(actualDemandMw && { actualDemandMw }),
    ...(outline.currency && { currency: outline.currency }),
    ...(fuels.length > 0 && { fuels }),
    ...(outages.length > 0 && { outages }),
    ...(outageRisks.length > 0 && { outageRisks }),
    settings: {
      ...(periodsPerDay && { periods: periodsPerDay }),
      ...(outageRisks.length > 0 && { drawOutages: true }),
      ...settings,
    },
    notes,
  };
}

const stem = (file: string): string => basename(file, extname(file));

export async function readScenarioFile(file: string, checkName?: NameCheck): Promise<Scenario> {
  const { value: given, locate } = await readYaml(file, KEY_KINDS);
  const problems = new Problems();
  let outline = problems.parse(outlineSchema, given, locate);
  if (!outline && isRecord(given) && (given.version ?? SCENARIO_VERSION) === SCENARIO_VERSION) {
    // A fault in the settings says nothing about the tables, whose own faults are worth listing with it.
    outline = outlineSchema.safeParse({ ...given, version: SCENARIO_VERSION, settings: undefined }).data;
  }
  if (!outline) throw problems.error();
  const folder = dirname(file);
  const written = (given as { settings?: SettingsInput }).settings ?? {};
  const settings = anchored(problems.count === 0 ? written : { ...written, assignments: [] }, folder);
  for (const key of PLUGIN_KEYS) {
    const plugin = settings[key];
    if (typeof plugin === "string") await problems.attempt(() => checkName?.(key, plugin), locate(["settings", key]));
  }
  const name = stem(file).toLowerCase() === "scenario" ? basename(resolve(folder)) : stem(file);
  return assemble(new Source(outline, folder, locate, problems), name || "scenario", settings);
}

export function readWorkbookScenario(file: string): Promise<Scenario> {
  const outline: Outline = { version: SCENARIO_VERSION, workbook: basename(file) };
  return assemble(new Source(outline, dirname(file), () => ({ file }), new Problems()), stem(file));
}

/** A folder with no scenario file, whose files are named after their tables. */
export function readTableFolder(folder: string): Promise<Scenario> {
  const problems = new Problems();
  const outline: Outline = { version: SCENARIO_VERSION };
  for (const { key, file } of tableFiles(folder)) {
    if (outline[key])
      problems.add({
        file: folder,
        message: `both ${outline[key]} and ${file} could be the ${key} table`,
        remedy: "Remove one, or name one in a scenario.yaml.",
      });
    outline[key] = file;
  }
  return assemble(
    new Source(outline, folder, () => ({ file: folder }), problems),
    basename(resolve(folder)) || "scenario",
  );
}
