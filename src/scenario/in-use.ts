// The parts of a source that the settings turn on and off: its network, its stores and what is not modelled.
import { InputError } from "../base/input-error.js";
import type { Unit } from "../market/unit.js";
import { periodsBefore } from "./calendar.js";
import { islandWarnings } from "./network-checks.js";
import type { Extras, Scenario } from "./scenario.js";
import { settingsSchema, type SettingsInput } from "./settings.js";
import { isWind } from "./technology.js";

export type PartSettings = Pick<
  SettingsInput,
  | "network"
  | "storage"
  | "unsupported"
  | "realTime"
  | "actuals"
  | "windError"
  | "demandError"
  | "days"
  | "periods"
  | "start"
  | "mitigation"
>;

const usesActuals = ({ realTime = false, actuals = true }: PartSettings): boolean => realTime && actuals;

function withExtras({ extras, ...scenario }: Scenario, settings: PartSettings): Scenario {
  if (!extras) return scenario;
  function wanted<Key extends keyof Extras>(key: Key, on = false): Exclude<Extras[Key], { problems: unknown }> {
    const part = on ? extras![key] : undefined;
    if (part && "problems" in part) throw new InputError(part.problems);
    return part as never;
  }
  const grid = wanted("network", settings.network);
  const actuals = wanted("actuals", usesActuals(settings));
  const buses = new Map(grid?.unitBuses);
  const actualMw = new Map(actuals?.actualMw);
  const units = [...scenario.units, ...(wanted("storage", settings.storage)?.stores ?? [])].map((unit) => ({
    ...unit,
    ...(grid && { bus: buses.get(unit.name) }),
    ...(actualMw.has(unit.name) && { actualMw: actualMw.get(unit.name) }),
  }));
  return {
    ...scenario,
    units,
    ...(grid && { network: grid.network }),
    ...(actuals?.actualDemandMw && { actualDemandMw: actuals.actualDemandMw }),
  };
}

function without<Value extends object>(value: Value, key: keyof Value): Value {
  const copy = { ...value };
  delete copy[key];
  return copy;
}

export function asOneBus(scenario: Scenario): Scenario {
  return { ...without(scenario, "network"), units: scenario.units.map((unit): Unit => without(unit, "bus")) };
}

function choose(source: Scenario, settings: PartSettings): Scenario {
  let scenario = withExtras(without(source, "unsupported"), settings);
  if (settings.storage === false) {
    const stores = new Set(scenario.units.filter(({ kind }) => kind === "store").map(({ name }) => name));
    scenario = { ...scenario, units: scenario.units.filter(({ name }) => !stores.has(name)) };
  }
  return settings.network === false ? asOneBus(scenario) : scenario;
}

const chosen = new WeakMap<Scenario, Map<string, Scenario>>();

/**
 * The scenario with just the network, stores and actuals that the settings ask for, which is what a run sees.
 * Throws if it has parts that are not modelled, unless the settings let them be left out.
 */
export function scenarioInUse(scenario: Scenario, settings: PartSettings): Scenario {
  const { unsupported, extras } = scenario;
  if (unsupported && settings.unsupported !== "ignore") {
    const remedy = "Remove it from the file, or use --set unsupported=ignore to go on without it.";
    throw new InputError(unsupported.map((problem) => ({ ...problem, remedy })));
  }
  if (!unsupported && !extras && settings.network !== false && settings.storage !== false) return scenario;
  const known = chosen.get(scenario) ?? new Map<string, Scenario>();
  const key = [settings.network, settings.storage, usesActuals(settings)].join();
  chosen.set(scenario, known);
  if (!known.has(key)) known.set(key, choose(scenario, settings));
  return known.get(key)!;
}

/** Drawn forecast errors that have no effect, or that take the place of the source's actuals. */
function errorNotes({ units, actualDemandMw }: Scenario, settings: PartSettings): string[] {
  const wind = units.filter(isWind);
  const given = { windError: wind.some((unit) => "actualMw" in unit), demandError: actualDemandMw !== undefined };
  return (["windError", "demandError"] as const).flatMap((key) => {
    if (!settings[key]) return [];
    if (settings.actuals === false) return [`${key} has no effect, as actuals is false.`];
    if (!settings.realTime) return [`${key} has no effect without a real-time market. Add --rulebook operator.`];
    if (key === "windError" && wind.length === 0) return ["windError has no effect, as no renewable is wind."];
    return given[key] ? [`The errors drawn by ${key} replace the source's own actuals.`] : [];
  });
}

/** Thresholds that were changed for a test that the run does not make. */
function thresholdNotes(settings: PartSettings): string[] {
  const { mitigation } = settings;
  if (mitigation === undefined || mitigation === "conduct-impact") return [];
  const idle = mitigation === "none" ? /^(conduct|impact)/ : /^impact/;
  const defaults = new Map(Object.entries(settingsSchema.parse({})));
  return Object.entries(settings)
    .filter(([key, value]) => idle.test(key) && value !== defaults.get(key))
    .map(([key]) => `${key} has no effect, as mitigation is ${mitigation}. Add --set mitigation=conduct-impact.`);
}

/** For a run that goes as far as the data allows. */
function partDayNote(scenario: Scenario, { days, periods, start }: PartSettings): string | false {
  if (days === undefined || periods === undefined) return false;
  const { length } = scenario.demandMw;
  const spare = length - (start && scenario.firstDate ? periodsBefore(scenario, start) : 0) - days * periods;
  const left = `The last ${spare} of the ${length} periods do not fill a day of ${periods}, and are not run.`;
  return spare > 0 && spare < periods && left;
}

/** The reader's notes, and what the settings leave unused or ask for in vain. */
export function sourceNotes(scenario: Scenario, settings: PartSettings): string[] {
  const { name, extras = {}, unsupported = [] } = scenario;
  const used = scenarioInUse(scenario, settings);
  const { network, units, actualDemandMw } = used;
  const hasActuals =
    (extras.actuals && !("problems" in extras.actuals)) ||
    actualDemandMw ||
    units.some((unit) => "actualMw" in unit && unit.actualMw);
  const isOff = (key: "network" | "storage"): boolean =>
    settings[key] === undefined && extras[key] !== undefined && !("problems" in extras[key]);
  return [
    ...scenario.notes,
    ...thresholdNotes(settings),
    ...unsupported.map(({ place, message }) => `Left out: ${place ? `${place}: ` : ""}${message}.`),
    isOff("network") && "The network is not used. To use it, add --set network=true.",
    isOff("storage") && "The battery (STORAGE) is not used. To use it, add --set storage=true.",
    settings.network && !network && `${name} has no network, so it runs as one bus.`,
    settings.storage && !units.some(({ kind }) => kind === "store") && `${name} has no stores.`,
    hasActuals &&
      !settings.realTime &&
      settings.actuals !== false &&
      "The actuals are not used, as there is no real-time market. To use them, add --rulebook operator.",
    partDayNote(scenario, settings),
    ...errorNotes(used, settings),
    ...(network ? islandWarnings(network, units) : []),
  ].filter((note) => typeof note === "string");
}
