// What each kind of study gives the feed: its results, and the run behind each of their cells.
import { join, resolve } from "node:path";
import { modulePaths } from "../../runs/changes.js";
import { shippedFolder, shippedScenarios } from "../../scenario/load.js";
import type { RunSettings, SettingsInput } from "../../scenario/settings.js";
import type { StudyResult } from "../../study/compare/result.js";
import { mapModules } from "../../study/runner/modules.js";
import type { RunnerOptions } from "../../study/runner/run-jobs.js";
import { hasContent, isInside } from "../folder-scan.js";
import type { ReplayedFinding, ResultsMessage, StudyInfo, StudyRequest } from "../protocol.js";
import { Refusal } from "../transport/refusal.js";
import { askedSettings } from "../requests.js";
import { rulesInPlaceOf } from "../rules.js";
import { changedSinceStudy, type Source } from "../../runs/source.js";

export interface CellRun {
  readonly source: Source;
  readonly settings: RunSettings;
  readonly finding?: Omit<ReplayedFinding, "study">;
}

export interface Results extends Pick<StudyInfo, "kind" | "title"> {
  readonly fingerprint: string;
  readonly finished: boolean;
  /** The hash of its scenario's data, while it is being run. */
  readonly dataSha256?: string;
  readonly message: ResultsMessage;
  /** A finished review's, as one HTML file. */
  brief?(): string;
  runOf(key: string): CellRun;
}

/** A study's scenario, and the settings that it takes from the main run. */
export interface StudySource {
  readonly path: string;
  readonly base?: SettingsInput;
}

/** Where a study came from. */
export interface Origin {
  readonly dir: string;
  /** Given for one that was found in the served folder, which may name nothing outside it. */
  readonly served?: string;
  /** Given for one that was begun on the page: its scenario, as it was then. */
  readonly source?: () => Source;
}

export interface StudyKind {
  /** The file that marks its folder. */
  readonly record: string;
  read(origin: Origin): Promise<Results>;
  /** Tells `show` of the empty results once the request has been checked, as each job ends, and of the final ones. */
  run(
    request: StudyRequest,
    source: StudySource,
    runner: RunnerOptions & { readonly folder: string },
    show: (results: Results) => void,
  ): Promise<void>;
}

export const NO_RUN = new Refusal(404, "This cell has no run yet. Wait for its job to finish.");

export function studySettings(request: StudyRequest, { base }: StudySource): SettingsInput {
  const { days, start, bandMw, rulebook, rules } = request;
  return {
    ...base,
    ...rulesInPlaceOf(base?.rulebook, rulebook),
    ...askedSettings({ days, start, bandMw, rulebook, rules }),
  };
}

export function checkInside({ served }: Origin, files: readonly string[]): void {
  const outside = served !== undefined && files.find((file) => !isInside(served, file));
  if (outside)
    throw new Refusal(
      403,
      `This run needs ${outside}, which is not in the served folder. Serve a folder that holds both.`,
    );
}

/** A run that a study's record describes, if its scenario and modules are still what they were. */
export function recordedRun(
  row: { readonly source: string; readonly settings: RunSettings },
  { inputs, workingFolder }: Pick<StudyResult, "inputs" | "workingFolder">,
  origin: Origin,
): CellRun {
  const settings = mapModules(row.settings, (path) => resolve(workingFolder, path));
  const path = shippedScenarios().includes(row.source)
    ? join(shippedFolder(), row.source)
    : resolve(workingFolder, row.source);
  checkInside(origin, [...(isInside(shippedFolder(), path) ? [] : [path]), ...modulePaths(settings)]);
  const hashOf = (named: string): string | undefined => inputs.find(({ source }) => source === named)?.sha256;
  for (const module of modulePaths(row.settings)) {
    const [file, hash] = [resolve(workingFolder, module), hashOf(module)];
    if (hash && !hasContent(file, hash)) throw changedSinceStudy(file);
  }
  return { source: { path, sha256: hashOf(row.source) }, settings };
}
