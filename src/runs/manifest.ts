import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { sha256 } from "../base/hash.js";
import { InputError } from "../base/input-error.js";
import type { Network } from "../market/network.js";
import type { Unit } from "../market/unit.js";
import { isRecord } from "../scenario/json.js";
import { settingsSchema, type RunSettings } from "../scenario/settings.js";

export const RUN_FORMAT = "uplift-run";
export const RUN_VERSION = 2;

export const FILES = {
  manifest: "manifest.json",
  scenario: "scenario.json",
  days: "days.ndjson",
  summaries: "summaries.ndjson",
} as const;

export interface Manifest {
  readonly format: typeof RUN_FORMAT;
  readonly version: number;
  /** Of the uplift-lab that began the run. */
  readonly packageVersion: string;
  /** When the run began, as an ISO instant. Version 1 did not keep it. */
  readonly startedAt?: string;
  /** Present from when a user cancelled the run until it is resumed. */
  readonly cancelled?: true;
  /** The scenario's name, and the SHA-256 of its file. */
  readonly scenario: string;
  readonly scenarioSha256: string;
  /** The date of the run's first day, and the scenario's currency, where it has them. */
  readonly firstDate?: string;
  readonly currency?: string;
  readonly settings: RunSettings;
  /** The SHA-256 of each of the user's modules, by the path that the settings give. */
  readonly modules: Readonly<Record<string, string>>;
  /** The fleet of the first day, with empty series. */
  readonly units: readonly Unit[];
  /** The network in use, with empty series. */
  readonly network?: Network;
}

/** A setting that is newer than a run had its default then, except that there was no regulation. */
const UNSTORED_SETTINGS = settingsSchema.parse({ regulationShare: 0 });

export function damaged(file: string, message: string): InputError {
  return new InputError({
    file,
    message: `the stored run is damaged: ${message}`,
    remedy: "Restore it from a copy, or remove its folder and run it again.",
  });
}

/** With a hash of its own, as every day is rebuilt from its units. */
export function manifestText(manifest: Manifest): string {
  return `${JSON.stringify({ ...manifest, sha256: sha256(JSON.stringify(manifest)) }, null, 2)}\n`;
}

/** Whether the folder holds a run, be it unfinished, damaged or of a later version. Other programs' manifests do not count. */
export function isStoredRun(dir: string): boolean {
  try {
    if (/"format":\s*"uplift-run"/.test(readFileSync(join(dir, FILES.manifest), "utf8"))) return true;
    return existsSync(join(dir, FILES.summaries)) && existsSync(join(dir, FILES.days));
  } catch {
    return false;
  }
}

export function readManifest(dir: string): Manifest {
  if (!isStoredRun(dir)) {
    throw new InputError({
      file: dir,
      message: existsSync(dir) ? `is not a stored run: it has no ${FILES.manifest} of one` : "there is no such folder",
      remedy: "Give a folder that uplift run --out wrote.",
    });
  }
  const file = join(dir, FILES.manifest);
  let json: unknown;
  try {
    json = JSON.parse(readFileSync(file, "utf8"));
  } catch {
    throw damaged(file, "this is not JSON");
  }
  const { sha256: hash, ...manifest } = isRecord(json) ? json : { sha256: undefined };
  const { version, packageVersion } = manifest as Partial<Manifest>;
  if (typeof version === "number" && version > RUN_VERSION) {
    throw new InputError({
      file,
      message: `has format version ${version}, from uplift-lab ${packageVersion}, and this one reads up to ${RUN_VERSION}`,
      remedy: "Install a newer uplift-lab.",
    });
  }
  if (hash !== sha256(JSON.stringify(manifest))) throw damaged(file, "this file has changed since it was written");
  const stored = manifest as unknown as Manifest;
  const unstored = Object.entries(UNSTORED_SETTINGS).filter(([key]) => !(key in stored.settings));
  return { ...stored, settings: { ...stored.settings, ...Object.fromEntries(unstored) } };
}
