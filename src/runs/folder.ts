// Makes a folder ready for a run's next day. A kill at any step leaves either no run, or one with whole days.
import {
  existsSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  truncateSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { sha256 } from "../base/hash.js";
import { InputError } from "../base/input-error.js";
import { sliceMarket } from "../market/market.js";
import { packageVersion } from "../base/version.js";
import { dayDate, dayMarket } from "../scenario/days.js";
import { scenarioJson } from "../scenario/readers/scenario-json.js";
import type { Scenario } from "../scenario/scenario.js";
import type { RunSettings } from "../scenario/settings.js";
import type { Carry } from "../simulation/events.js";
import { changedInputs, modulePaths } from "./changes.js";
import { readIndex } from "./day-index.js";
import { isLockFile, lockRun } from "./lock.js";
import { FILES, isStoredRun, manifestText, readManifest, RUN_FORMAT, RUN_VERSION, type Manifest } from "./manifest.js";
import { damagedDay, readDayLine, readScenario } from "./open.js";
import { decodeDay } from "./stored-day.js";

/** The manifest's name until the other files are whole. It marks them as ours. */
const UNFINISHED = "uplift-run.partial";
const LITTER = [".DS_Store", "Thumbs.db", "desktop.ini"];

export interface Ready {
  readonly manifest: Manifest;
  /** The end of the last whole day, if there is one. */
  readonly after?: Carry;
}

export interface Permission {
  /** Goes on with the folder's run, if it has one. */
  readonly resume?: boolean;
  /** Replaces the folder's run, if it has one. */
  readonly overwrite?: boolean;
}

/** Refuses a folder that holds other files and no run, and one with a run that may not be touched. */
export function checkFolder(dir: string, { resume, overwrite }: Permission): void {
  const refuse = (message: string, remedy: string): never => {
    throw new InputError({ file: dir, message, remedy });
  };
  if (resume && overwrite) refuse("cannot be both resumed and overwritten", "Give --resume or --overwrite.");
  if (!existsSync(dir)) return;
  if (!statSync(dir).isDirectory()) refuse("is a file", "Give --out a new or empty folder.");
  const names = readdirSync(dir).filter((name) => !isLockFile(name) && !LITTER.includes(name));
  if (isStoredRun(dir)) {
    if (resume || overwrite) return;
    refuse(
      "already holds a run",
      "Add --resume to go on with it or --overwrite to replace it, or choose another folder.",
    );
  }
  if (names.length > 0 && !names.includes(UNFINISHED))
    refuse(`is not a stored run, and holds other files, such as ${names[0]}`, "Give --out a new or empty folder.");
}

function manifestOf(scenario: Scenario, settings: RunSettings, scenarioSha256: string): Manifest {
  const { units, network } = sliceMarket(dayMarket(scenario, settings, 1), 0, 0);
  return {
    format: RUN_FORMAT,
    version: RUN_VERSION,
    packageVersion: packageVersion(),
    startedAt: new Date().toISOString(),
    scenario: scenario.name,
    scenarioSha256,
    firstDate: dayDate(scenario, settings, 1),
    currency: scenario.currency,
    settings,
    modules: Object.fromEntries(modulePaths(settings).map((path) => [path, sha256(readFileSync(path))])),
    units,
    network,
  };
}

function write(dir: string, name: string, text: string): void {
  writeFileSync(join(dir, name), text, { flush: true });
}

function replaceManifest(dir: string, manifest: Manifest): void {
  write(dir, UNFINISHED, manifestText(manifest));
  renameSync(join(dir, UNFINISHED), join(dir, FILES.manifest));
}

/** Records that a user cancelled the run, so that it is not later taken for one that broke off. */
export function markCancelled(dir: string): void {
  const release = lockRun(dir);
  try {
    const manifest = readManifest(dir);
    if (readIndex(dir).length < manifest.settings.days) replaceManifest(dir, { ...manifest, cancelled: true });
  } finally {
    release();
  }
}

/** Begins a run, in place of any that is there. Files that are not a run's own stay. */
export function beginRun(dir: string, scenario: Scenario, settings: RunSettings): Ready {
  const scenarioText = `${JSON.stringify(scenarioJson(scenario))}\n`;
  const text = manifestText(manifestOf(scenario, settings, sha256(scenarioText)));
  write(dir, UNFINISHED, text);
  for (const name of Object.values(FILES)) rmSync(join(dir, name), { force: true });
  write(dir, FILES.scenario, scenarioText);
  write(dir, FILES.days, "");
  write(dir, FILES.summaries, "");
  renameSync(join(dir, UNFINISHED), join(dir, FILES.manifest));
  return { manifest: readManifest(dir) };
}

/** Checks the stored run against these inputs and its own checksums, and only then cuts off a torn end. */
export function resumeRun(dir: string, scenario: Scenario, settings: RunSettings): Ready {
  let manifest = readManifest(dir);
  const changes = changedInputs(
    { manifest, scenario: readScenario(dir, manifest) },
    { manifest: manifestOf(scenario, settings, ""), scenario },
  );
  if (changes.length > 0) {
    const remedy = "Give the same inputs again, choose another folder, or replace the run with --overwrite.";
    throw new InputError([...changes, { file: dir, message: "cannot resume, as the inputs have changed", remedy }]);
  }
  const index = readIndex(dir);
  const bad = index.findIndex((entry) => !readDayLine(dir, entry));
  if (bad >= 0 && bad < index.length - 1) throw damagedDay(dir, bad + 1);
  const last = index.at(bad < 0 ? -1 : -2);
  const cut = (name: string, size: number): void => {
    if (statSync(join(dir, name)).size > size) truncateSync(join(dir, name), size);
  };
  cut(FILES.summaries, last?.lineEnd ?? 0);
  cut(FILES.days, last ? last.offset + last.bytes : 0);
  rmSync(join(dir, UNFINISHED), { force: true });
  if (settings.days > (last?.summary.day ?? 0)) {
    const extended = { ...manifest.settings, days: settings.days };
    manifest = { ...manifest, version: RUN_VERSION, cancelled: undefined, settings: extended };
    replaceManifest(dir, manifest);
  }
  return { manifest, after: last && decodeDay(readDayLine(dir, last)!, manifest).carry };
}
