// A stress folder: stress.json, report.html, a scenario for each finding in findings/, and the runner's jobs/.
import { existsSync } from "node:fs";
import { mkdir, rm } from "node:fs/promises";
import { join } from "node:path";
import { InputError } from "../../base/input-error.js";
import { isRecord, readJson } from "../../scenario/json.js";
import { writeScenarioJson } from "../../scenario/readers/scenario-json.js";
import type { Scenario } from "../../scenario/scenario.js";
import type { Defaults } from "../runner/keys.js";
import { REPORT_FILE, startFolder, writeWhole } from "../runner/results.js";
import { replayScenario } from "./replay.js";
import { STRESS_FORMAT, type Finding, type StressResult } from "./result.js";

const RESULT_FILE = "stress.json";

const LISTS = ["findings", "cells", "remedies", "searches", "failures", "skipped", "designs", "attacks", "owners"];

/** What `uplift stress --out` kept. Until it has ended once, that is the empty matrix. */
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

function writeResult(folder: string, result: StressResult): Promise<void> {
  return writeWhole(join(folder, RESULT_FILE), `${JSON.stringify(result)}\n`);
}

/** The defaults of the stress test that the folder holds, if it holds one. */
export async function defaultsBegunWith(folder: string | undefined): Promise<Defaults | undefined> {
  if (folder === undefined || !existsSync(join(folder, RESULT_FILE))) return undefined;
  return (await readStress(folder)).settings;
}

/** Starts an empty folder, and refuses one that holds anything but this same stress test. Returns what it holds. */
export async function openFolder(folder: string, fresh: StressResult): Promise<StressResult> {
  if (await startFolder(folder, () => writeResult(folder, fresh))) return fresh;
  const stored = existsSync(join(folder, RESULT_FILE)) ? await readStress(folder) : undefined;
  if (stored?.key === fresh.key) return stored;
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
  for (const { file } of (await readStress(folder)).findings)
    if (file && /^findings\/\d+-[a-z-]+\.json$/.test(file)) await rm(join(folder, file), { force: true });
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
