// What a user asks of a stress test, and the study file that keeps such a request.
import { existsSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { z } from "zod";
import { loadScenario, shippedFolder, shippedScenarios } from "../../scenario/load.js";
import { findPath } from "../../scenario/paths.js";
import { parseOrThrow } from "../../scenario/problems.js";
import type { Scenario } from "../../scenario/scenario.js";
import { settingsSchema, type SettingsInput } from "../../scenario/settings.js";
import { mapModules } from "../runner/modules.js";

const names = z.array(z.string().min(1)).min(1).optional();

export const specSchema = z.strictObject({
  /** By default, the settings' own rule and payment, every attack and every owner. */
  pricing: names,
  payment: names,
  attacks: names,
  owners: names,
  /** Only this many owners, those with the most capacity. */
  largest: z.int().min(1).optional(),
  /** The most moves to try for each owner and attack; `markup` gets twice as many. By default, fewer for a larger market. */
  trials: z.int().min(1).max(100_000).optional(),
  /** The largest factor on a cost. Sums go up to this many times the fleet's dearest MWh. */
  reach: z.number().gt(1).max(1000).default(4),
  /** How many of each cell's largest gains are cleared again, and at what gap. */
  confirm: z.int().min(0).optional(),
  confirmGap: z.number().min(0).lt(1).optional(),
  /** On how many dispatches within that gap. */
  dispatches: z.int().min(1).max(100).default(1),
  /** Also tries each owner's best two moves together. */
  pairs: z.boolean().default(false),
  /** The control error of honest units, as a share of their dispatch, for the cost of remedies. */
  noise: z.number().min(0).max(1).default(0.02),
});

export type StressSpec = z.input<typeof specSchema> & { readonly settings?: SettingsInput };

/** A study's request, with whatever the caller names in place of its own. */
export function mergeSpecs(study: StressSpec, given: StressSpec): StressSpec {
  return {
    ...study,
    // A study's own tighter gap was chosen for its own gap.
    ...(given.settings?.gap !== undefined && { confirmGap: undefined }),
    ...Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined)),
    settings: { ...study.settings, ...given.settings },
  };
}

const STUDY_FILE = "stress.yaml";

const studySchema = specSchema.extend({
  version: z.literal(1),
  description: z.string().optional(),
  scenario: z.string().min(1),
  settings: settingsSchema.optional(),
});

function studyFile(source: string): string | undefined {
  if (/(^|\.)stress\.ya?ml$/i.test(basename(source))) return source;
  const shipped = existsSync(source) || basename(source) !== source ? [] : [join(shippedFolder(), source, STUDY_FILE)];
  return [join(source, STUDY_FILE), ...shipped].find(existsSync);
}

/** A stress study by name, folder or file; or any scenario source, which asks for nothing. */
export async function loadStress(source: string): Promise<{ scenario: Scenario; spec: StressSpec }> {
  const file = studyFile(source);
  if (!file) return { scenario: await loadScenario(source), spec: {} };
  const { readYaml } = await import("../../scenario/readers/folder/yaml.js");
  const { value, locate } = await readYaml(file, { text: new Set(["scenario", "start"]), yesNo: new Set(["pairs"]) });
  const study = parseOrThrow(studySchema, value, locate);
  const beside = (path: string): string => findPath(dirname(file), path);
  const shipped = shippedScenarios().includes(study.scenario) && !existsSync(beside(study.scenario));
  const located = (list?: string[]): string[] | undefined =>
    list?.map((pricing) => mapModules({ pricing }, beside).pricing);
  const spec: StressSpec = {
    ...z.object(specSchema.shape).parse(study),
    pricing: located(study.pricing),
    payment: located(study.payment),
    // As given, since the schema's defaults would override the scenario's own settings.
    settings: mapModules((value as StressSpec).settings ?? {}, beside),
  };
  return { scenario: await loadScenario(shipped ? study.scenario : beside(study.scenario)), spec };
}
