// A stress folder: stress.json, report.html, a scenario for each finding in findings/, and the runner's jobs/.
import { existsSync } from "node:fs";
import { mkdir, rm } from "node:fs/promises";
import { join } from "node:path";
import { jsonHash } from "../../base/hash.js";
import { InputError } from "../../base/input-error.js";
import type { Defaults } from "../../runs/settings.js";
import { sourceNotes } from "../../scenario/in-use.js";
import { isRecord, readJson } from "../../scenario/json.js";
import { listFolder } from "../../scenario/paths.js";
import { writeScenarioJson } from "../../scenario/readers/scenario-json.js";
import type { Scenario } from "../../scenario/scenario.js";
import { keyedSettings } from "../runner/keys.js";
import { REPORT_FILE, startFolder, writeWhole } from "../runner/results.js";
import type { Prepared } from "./prepare.js";
import { replayScenario } from "./replay.js";
import { STRESS_FORMAT, type Finding, type StressResult } from "./result.js";

const RESULT_FILE = "stress.json";

const LISTS = ["findings", "cells", "remedies", "searches", "failures", "skipped", "designs", "attacks", "owners"];

/** What `uplift stress --out` kept. Until it is `complete`, that is the findings so far, which have no files. */
export async function readStress(folder: string): Promise<StressResult> {
  const file = join(folder, RESULT_FILE);
  const json = await readJson(file);
  if (!isRecord(json) || json.format !== STRESS_FORMAT.format || json.version !== STRESS_FORMAT.version) {
    const message = `is not version ${STRESS_FORMAT.version} of the format "${STRESS_FORMAT.format}"`;
    throw new InputError({ file, message, remedy: "A later version needs a newer uplift-lab." });
  }
  const broken =
    LISTS.find((field) => !Array.isArray(json[field])) ??
    ["settings", "search"].find((field) => !isRecord(json[field]));
  if (broken) throw new InputError({ file, message: `has no "${broken}"`, remedy: "Run the stress test again." });
  return json as unknown as StressResult;
}

export function writeResult(folder: string, result: StressResult): Promise<void> {
  return writeWhole(join(folder, RESULT_FILE), `${JSON.stringify(result)}\n`);
}

/** The defaults of the stress test that the folder holds, if it holds one. */
export async function defaultsBegunWith(folder: string | undefined): Promise<Defaults | undefined> {
  if (folder === undefined || !existsSync(join(folder, RESULT_FILE))) return undefined;
  return (await readStress(folder)).settings;
}

function requestOf({ scenario, settings, designs, attacks, owners, search }: StressResult): string {
  return jsonHash([scenario, keyedSettings(settings), designs, attacks, owners, search]);
}

/** Starts an empty folder, and refuses one that holds anything but this same stress test. Returns what it holds. */
export async function openFolder(
  folder: string,
  { scenario, key, earlyKey }: Prepared,
  fresh: StressResult,
  onNotice?: (message: string) => void,
): Promise<StressResult> {
  if (await startFolder(folder, () => writeResult(folder, fresh))) return fresh;
  const stored = existsSync(join(folder, RESULT_FILE)) ? await readStress(folder) : undefined;
  if (stored && [key, earlyKey].includes(stored.key)) return stored;
  // An early key covers the reader's notes, whose wording changes, so there a mismatch says nothing about the data.
  if (stored && !stored.truthful && sourceNotes(scenario, stored.settings).length > 0) {
    if (requestOf(stored) === requestOf(fresh)) {
      onNotice?.(`${folder} holds the same request, but is too old to tell whether the data has changed since.`);
      return stored;
    }
  }
  throw new InputError({
    file: folder,
    message: "holds something other than this stress test",
    remedy: "Resume with the source and flags that began it, or name another folder.",
  });
}

/** Returns the result with each finding's file named. */
export async function writeFindings(folder: string, scenario: Scenario, result: StressResult): Promise<StressResult> {
  await mkdir(join(folder, "findings"), { recursive: true });
  // An earlier, incomplete result numbered its findings differently.
  for (const name of listFolder(join(folder, "findings")))
    if (/^\d{3,}-[a-z-]+\.json$/.test(name)) await rm(join(folder, "findings", name), { force: true });
  const findings: Finding[] = [];
  for (const [k, finding] of result.findings.entries()) {
    const file = `findings/${String(k + 1).padStart(3, "0")}-${finding.attack}.json`;
    await writeScenarioJson(join(folder, file), replayScenario(scenario, finding));
    findings.push({ ...finding, file });
  }
  const saved = { ...result, findings };
  const { stressReport } = await import("./report.js");
  await writeWhole(join(folder, REPORT_FILE), stressReport(saved));
  await writeResult(folder, saved);
  return saved;
}
