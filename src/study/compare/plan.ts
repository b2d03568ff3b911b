// Lays a study out as runs, and refuses a bad one before any work starts.
import { InputError } from "../../base/input-error.js";
import { nameRemedy } from "../../base/names.js";
import { findPlugin } from "../../base/plugin.js";
import { plural } from "../../base/plural.js";
import { pricingRules } from "../../pricing/table.js";
import { settingsWith, type Defaults } from "../../runs/settings.js";
import { dayMarket, variesBySeed } from "../../scenario/days.js";
import { loadScenario } from "../../scenario/load.js";
import type { Scenario } from "../../scenario/scenario.js";
import { PLUGIN_KEYS, DEFAULT_GAP, WIDE_GAP, type RunSettings, type SettingsInput } from "../../scenario/settings.js";
import { payments } from "../../payments/table.js";
import { incompatibility, loadDesign } from "../../simulation/design.js";
import type { JobInputs } from "../runner/job.js";
import { defaultsAt } from "../runner/keys.js";
import { readModules } from "../runner/modules.js";
import { choiceName, DESIGN_TABLES, MOST_RUNS, sweepTerms, valuesOf } from "./study.js";
import type { DesignKey, DesignNames, Study, SweepPoint } from "./study.js";

/** One design on one scenario, at one point of the sweep and one seed. */
export interface RunLabel extends DesignNames {
  /** The scenario's name, or its source where two share a name. */
  readonly scenario: string;
  readonly seed: number;
  readonly sweep: SweepPoint;
  /** `simulate(await loadScenario(source), settings)` repeats the run. */
  readonly source: string;
  readonly settings: RunSettings;
}

export interface Plan {
  readonly runs: readonly RunLabel[];
  /** Scenarios are keyed by source. */
  readonly inputs: Required<JobInputs>;
  /** Why each pair of a rule and a payment that was left out could not be run. */
  readonly skipped: readonly string[];
  /** Whether a scenario's demand, wind or outages depend on the seed. */
  readonly random: boolean;
  /** For the runs of which neither study nor scenario says otherwise. */
  readonly defaults: Defaults;
}

/** Every way to merge one object from each list. The last list changes fastest. */
function product(lists: readonly (readonly object[])[]): SettingsInput[] {
  return lists.reduce<object[]>((all, list) => all.flatMap((a) => list.map((b) => ({ ...a, ...b }))), [{}]);
}

function choicesOf(study: Study, key: DesignKey): SettingsInput[] {
  const found = new Map<string, SettingsInput>();
  for (const choice of study[key] ?? []) {
    const options = typeof choice === "string" ? undefined : choice.options;
    const every = choice === "all" && key !== "strategy";
    for (const name of every ? DESIGN_TABLES[key].entries.map((entry) => entry.name) : [choiceName(choice)]) {
      if (found.has(name) && (options || `${key}Options` in found.get(name)!)) {
        const remedy = `List it once. To compare its options, sweep ${key}Options.`;
        throw new InputError({ place: key, message: `"${name}" is listed twice`, remedy });
      }
      found.set(name, { [key]: name, ...(options && { [`${key}Options`]: options }) });
    }
  }
  return found.size > 0 ? [...found.values()] : [{}];
}

function checkBaseline({ baseline }: Study, runs: readonly RunLabel[]): void {
  const termsOf = (run: RunLabel): string[] => [...PLUGIN_KEYS.map((key) => run[key]), ...sweepTerms(run.sweep)];
  if (runs.some((run) => baseline.every((term) => termsOf(run).includes(term)))) return;
  const known = [...new Set(runs.flatMap(termsOf))];
  const unknown = baseline.find((term) => !known.includes(term));
  throw new InputError({
    place: "baseline",
    message: `no design of this study has ${(unknown ? [unknown] : baseline).map((term) => `"${term}"`).join(" and ")}`,
    remedy: unknown ? nameRemedy(unknown, known) : "Name at most one rule, one payment and one strategy.",
  });
}

function checkConfirmGap({ confirmGap }: Study, runs: readonly RunLabel[]): void {
  const gap = runs.find(({ settings }) => settings.gap > 0 && settings.gap <= (confirmGap ?? -1))?.settings.gap;
  if (gap === undefined) return;
  const message = `${confirmGap} is not tighter than the study's gap of ${gap}`;
  throw new InputError({ place: "--confirm-gap", message, remedy: `Try ${Number((gap / 10).toPrecision(3))}.` });
}

function checkBurnIn({ burnIn = 0 }: Study, runs: readonly RunLabel[]): void {
  const days = runs.find(({ settings }) => settings.days <= burnIn)?.settings.days;
  if (days === undefined) return;
  const message = `${burnIn} leaves nothing of a run of ${plural(days, "day")}`;
  throw new InputError({ place: "--burn-in", message, remedy: `Use at most ${days - 1}, or run more days.` });
}

/** `begunWith` holds the defaults of the study that this one goes on with. */
export async function planStudy(
  study: Study,
  begunWith?: Defaults,
  load: typeof loadScenario = loadScenario,
): Promise<Plan> {
  const defaults = begunWith ?? defaultsAt((study.confirmGap ?? 0) < DEFAULT_GAP ? DEFAULT_GAP : WIDE_GAP);
  const sources = [...new Set(study.scenarios)];
  const sweeps = Object.entries(study.sweep).flatMap(([key, given]) =>
    given ? [valuesOf(given).map((value) => ({ [key]: value }))] : [],
  );
  const choices = PLUGIN_KEYS.map((key) => choicesOf(study, key));
  if (
    [sources, ...sweeps, ...choices].reduce(
      (count, list) => count * list.length,
      study.seeds * (study.dispatches ?? 1),
    ) > MOST_RUNS
  ) {
    const message = `the study has more than ${MOST_RUNS.toLocaleString("en-US")} runs`;
    throw new InputError({ message, remedy: "Use fewer seeds, designs or values in its sweeps." });
  }
  const scenarios = new Map<string, Scenario>();
  for (const source of sources) scenarios.set(source, await load(source));
  const runs: RunLabel[] = [];
  const skipped = new Set<string>();
  let random = false;
  for (const [source, scenario] of scenarios) {
    const namesakes = [...scenarios.values()].filter(({ name }) => name === scenario.name).length;
    for (const sweep of product(sweeps)) {
      let units;
      for (const design of product(choices)) {
        const settings = settingsWith(defaults, scenario, { ...study.settings, ...design, ...sweep });
        const { pricing, payment, strategy } = settings;
        const clash = incompatibility(await findPlugin(pricingRules, pricing), await findPlugin(payments, payment));
        if (clash) {
          skipped.add(clash);
          continue;
        }
        await loadDesign(settings, (units ??= dayMarket(scenario, settings, 1).units));
        random ||= variesBySeed(scenario, settings);
        const name = namesakes > 1 ? source : scenario.name;
        for (let k = 0, seed = settings.seed; k < study.seeds; k++, seed++)
          runs.push({
            scenario: name,
            pricing,
            payment,
            strategy,
            seed,
            sweep,
            source,
            settings: { ...settings, seed },
          });
      }
    }
  }
  if (skipped.size > 0 && (!study.skipIncompatible || runs.length === 0)) {
    const remedy = `Use another rule or payment${runs.length > 0 ? ", or leave such pairs out with --skip-incompatible" : ""}.`;
    throw new InputError([...skipped].map((message) => ({ message, remedy })));
  }
  checkBaseline(study, runs);
  checkConfirmGap(study, runs);
  checkBurnIn(study, runs);
  const modules = await readModules(runs.map(({ settings }) => settings));
  return {
    runs,
    inputs: { scenarios: Object.fromEntries(scenarios), modules },
    skipped: [...skipped],
    random,
    defaults,
  };
}
