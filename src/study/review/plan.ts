// Lays a review out as runs, and refuses a bad one before any work starts.
import { strategies } from "../../../agents/table.js";
import { jsonHash } from "../../base/hash.js";
import { InputError } from "../../base/input-error.js";
import { nameRemedy } from "../../base/names.js";
import { findPlugin, isModulePath, type Plugin, type PluginTable } from "../../base/plugin.js";
import { payments } from "../../payments/table.js";
import { pricingRules } from "../../pricing/table.js";
import { dayMarket } from "../../scenario/days.js";
import { loadScenario } from "../../scenario/load.js";
import { pathText } from "../../scenario/problems.js";
import { resolveSettings } from "../../scenario/resolve.js";
import { ownRuleName } from "../../scenario/rule-names.js";
import { dataHash, type Scenario } from "../../scenario/scenario.js";
import type { RunSettings, SettingsInput } from "../../scenario/settings.js";
import { planStudy } from "../compare/plan.js";
import { parseStudy } from "../compare/study.js";
import { repeatSettings, repeatsOf } from "../repeats.js";
import type { MarketDesign } from "../report/designs.js";
import type { JobInputs } from "../runner/job.js";
import { keyedSettings } from "../runner/keys.js";
import { readModules } from "../runner/modules.js";
import { isAmendment, sameDesign } from "./groups.js";
import type { ReviewSpec } from "./spec.js";

const MOST_DAYS = 14;

/** Each move that the search for gaming tries is a whole run, so it covers this many unit-periods, or two days. */
const STRESS_UNIT_PERIODS = 1800;

const BASELINE = { pricing: "marginal", payment: "make-whole" };

/** The rules and payments of a review that names none. */
export const DEFAULT_DESIGNS = {
  pricing: ["marginal", "convex-hull", "fast-start", "average-incremental"],
  payment: ["make-whole", "lost-opportunity", ...payments.entries.map(({ name }) => name).filter(isAmendment)],
} as const;

/** One design on one dispatch at one gap and one seed. */
export interface ReviewRun {
  /** Whether everyone follows, or plays the review's strategy. */
  readonly part: "follow" | "play";
  /** Places among the review's designs and its repeats. */
  readonly design: number;
  readonly repeat: number;
  readonly settings: RunSettings;
}

export interface ReviewPlan {
  readonly spec: ReviewSpec;
  readonly scenario: Scenario;
  /** Their followers' settings on the first seed, as they were asked for. The baseline is first. */
  readonly designs: readonly RunSettings[];
  readonly runs: readonly ReviewRun[];
  /** The first days, over which gaming is searched for. */
  readonly stressDays: number;
  readonly inputs: JobInputs;
  readonly skipped: readonly string[];
  readonly random: boolean;
  readonly key: string;
}

/** A module belongs to whichever list names it. */
function baselineOf({ baseline = [], pricing = [], payment = [] }: ReviewSpec): MarketDesign {
  const known = {
    pricing: [...pricingRules.entries.map(({ name }) => name), ...pricing.filter(isModulePath)],
    payment: [...payments.entries.map(({ name }) => name), ...payment.filter(isModulePath)],
  };
  const named: { pricing?: string; payment?: string } = {};
  for (const term of baseline.map(ownRuleName)) {
    const key = (["pricing", "payment"] as const).find((own) => known[own].includes(term));
    if (key === undefined || named[key] !== undefined) {
      const message = key ? `names two of a kind: "${named[key]}" and "${term}"` : `"${term}" is no rule or payment`;
      const remedy = key
        ? "Name at most one rule and one payment."
        : nameRemedy(term, [...known.pricing, ...known.payment]);
      throw new InputError({ place: "--baseline", message, remedy });
    }
    named[key] = term;
  }
  return { ...BASELINE, ...named };
}

function checkSettings({ settings }: ReviewSpec): void {
  const key = (["pricing", "payment", "strategy"] as const).find((own) => settings[own] !== undefined);
  if (key)
    throw new InputError({ place: `--set ${key}`, message: "a review chooses this itself", remedy: `Use --${key}.` });
}

/** Options go to each of the rules, or payments, that takes any. */
function withOptions(table: PluginTable<Plugin>, names: readonly string[], options?: object): Promise<unknown[]> {
  return Promise.all(
    names.map(async (name) => (options && (await findPlugin(table, name)).options ? { name, options } : name)),
  );
}

function checkOptionsUsed({ settings }: ReviewSpec, designs: readonly RunSettings[]): void {
  const has = (options: object = {}): boolean => Object.keys(options).length > 0;
  const key = (["pricingOptions", "paymentOptions"] as const).find(
    (own) => has(settings[own]) && !designs.some((design) => has(design[own])),
  );
  if (key)
    throw new InputError({
      place: `--set ${key}`,
      message: "no design of this review takes them",
      remedy: "Remove it.",
    });
}

export async function planReview(spec: ReviewSpec): Promise<ReviewPlan> {
  checkSettings(spec);
  const { source, seeds, dispatches, confirmGap, burnIn, strategy } = spec;
  const scenario = await loadScenario(source);
  await findPlugin(strategies, strategy);
  const { pricingOptions, paymentOptions, strategyOptions = {}, assignments, ...given } = spec.settings;
  const chosen: SettingsInput = { ...given, rulebook: given.rulebook ?? scenario.settings.rulebook ?? "operator" };
  const days = given.days ?? Math.min(MOST_DAYS + burnIn, resolveSettings(scenario, chosen).days);
  const planOf = async (pricing: readonly string[], payment: readonly string[], skipIncompatible: boolean) => {
    const settings = { ...chosen, days, strategyOptions: {}, assignments: [] };
    const lists = {
      pricing: await withOptions(pricingRules, pricing, pricingOptions),
      payment: await withOptions(payments, payment, paymentOptions),
      strategy: ["follow"],
    };
    const study = { version: 1, scenarios: [source], ...lists, settings, seeds, confirmGap, burnIn, skipIncompatible };
    return planStudy(
      parseStudy(JSON.parse(JSON.stringify(study)), (path) => ({ place: pathText(path) })),
      undefined,
      async () => scenario,
    );
  };
  const baseline = baselineOf(spec);
  const first = await planOf([baseline.pricing], [baseline.payment], false);
  const rest = await planOf(
    spec.pricing ?? DEFAULT_DESIGNS.pricing,
    spec.payment ?? DEFAULT_DESIGNS.payment,
    spec.skipIncompatible || !spec.payment,
  );
  const followers = [...first.runs, ...rest.runs.filter((run) => !sameDesign(run, baseline))].map(
    (run) => run.settings,
  );
  const designs = followers.filter(({ seed }) => seed === followers[0].seed);
  checkOptionsUsed(spec, designs);

  // Rational producers follow under an amendment, so their run is the followers'.
  const plays = ({ payment }: RunSettings): boolean => strategy !== "rational" || !isAmendment(payment);
  const runs = repeatsOf({ dispatches, confirmGap }).flatMap((repeat, r) =>
    followers.flatMap((own): ReviewRun[] => {
      const settings = repeatSettings(own, repeat, spec);
      const place = { design: designs.findIndex((design) => sameDesign(design, own)), repeat: r };
      const playing = { ...place, part: "play" as const, settings: { ...settings, strategy, strategyOptions } };
      return [{ ...place, part: "follow", settings }, ...(plays(own) ? [playing] : [])];
    }),
  );
  const unitPeriods = dayMarket(scenario, designs[0], 1).units.length * designs[0].periods;
  const modules = await readModules(runs.map(({ settings }) => settings));
  const setAside = (assignments ?? scenario.settings.assignments)?.length
    ? ["the strategies that are assigned to units, as each question has its own"]
    : [];
  return {
    spec,
    scenario,
    designs,
    runs,
    stressDays: Math.min(days, spec.stressDays ?? Math.max(2, Math.floor(STRESS_UNIT_PERIODS / unitPeriods))),
    inputs: { scenarios: { [source]: scenario }, modules },
    skipped: [...rest.skipped, ...setAside],
    random: rest.random,
    key: jsonHash([dataHash(scenario), modules, designs.map(keyedSettings), seeds, burnIn, strategy, strategyOptions]),
  };
}
