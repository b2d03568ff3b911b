// Checks a request against the scenario, and fills in its defaults, before any work starts.
import type { z } from "zod";
import { InputError } from "../../base/input-error.js";
import { jsonHash } from "../../base/hash.js";
import { nameRemedy } from "../../base/names.js";
import { builtIn, findPlugin } from "../../base/plugin.js";
import type { Unit } from "../../market/unit.js";
import { pricingRules } from "../../pricing/table.js";
import { capacityMw } from "../../resources/kinds.js";
import { settingsWith, type Defaults } from "../../runs/settings.js";
import { dayMarket } from "../../scenario/days.js";
import { scenarioInUse } from "../../scenario/in-use.js";
import { parseOrThrow, pathText } from "../../scenario/problems.js";
import type { Scenario } from "../../scenario/scenario.js";
import { DEFAULT_GAP, WIDE_GAP, type RunSettings, type SettingsInput } from "../../scenario/settings.js";
import { payments } from "../../payments/table.js";
import { incompatibility, loadDesign } from "../../simulation/design.js";
import type { JobInputs } from "../runner/job.js";
import { defaultsAt, keyedSettings } from "../runner/keys.js";
import { readModules } from "../runner/modules.js";
import { ATTACKS } from "./attacks.js";
import { wholeFleet } from "./owner-moves.js";
import type { SearchEffort, StressResult } from "./result.js";
import { specSchema, type StressSpec } from "./spec.js";

export interface Prepared extends Pick<StressResult, "attacks" | "owners" | "search" | "skipped" | "key"> {
  readonly scenario: Scenario;
  /** The truthful settings of each design. */
  readonly designs: readonly RunSettings[];
  readonly inputs: JobInputs;
  /** The key as early records have it, with the scenario's name and the reader's notes. */
  readonly earlyKey: string;
  /** Seeks only gains from side payments and from buying back, and nothing that stops them. */
  readonly gamingOnly?: boolean;
}

type Spec = z.output<typeof specSchema>;

/** Everyone offers the truth and follows. */
export const TRUTHFUL = { strategy: "follow", strategyOptions: {}, assignments: [] };

/** The default number of trials is this over the run's unit-periods, within these bounds. */
const WORK = 60_000;
const [FEWEST_TRIALS, MOST_TRIALS] = [10, 300];

/** With no more unit-periods in a day, proving every optimum is cheap. */
const SMALL = 150;

function chosenOwners(units: readonly Unit[], wanted: readonly string[] | undefined, largest?: number): string[] {
  const capacity = new Map<string, number>();
  for (const unit of units) capacity.set(unit.owner, (capacity.get(unit.owner) ?? 0) + capacityMw(unit));
  const known = [...capacity.keys()];
  const unknown = wanted?.find((owner) => !capacity.has(owner));
  if (unknown !== undefined)
    throw new InputError({
      place: "--owner",
      message: `unknown owner "${unknown}"`,
      remedy: nameRemedy(unknown, known),
    });
  return [...new Set(wanted ?? known)].sort((a, b) => capacity.get(b)! - capacity.get(a)!).slice(0, largest);
}

async function designsOf(
  scenario: Scenario,
  given: SettingsInput,
  spec: StressSpec,
  defaults: Defaults,
  skipped: string[],
) {
  const truthful = { ...given, ...TRUTHFUL };
  const base = settingsWith(defaults, scenario, truthful);
  const [rules, paid] = [[...new Set(spec.pricing ?? [base.pricing])], [...new Set(spec.payment ?? [base.payment])]];
  // Options belong to the rule or payment that the settings name, or to the only one that is asked for.
  const optionsOf = (key: "pricing" | "payment", name: string, only: boolean) =>
    name === base[key] ? base[`${key}Options`] : only && !given[key] ? (given[`${key}Options`] ?? {}) : {};
  const all = rules.flatMap((pricing) =>
    paid.map((payment) => ({
      ...base,
      pricing,
      payment,
      pricingOptions: optionsOf("pricing", pricing, rules.length === 1),
      paymentOptions: optionsOf("payment", payment, paid.length === 1),
    })),
  );
  const designs: RunSettings[] = [];
  for (const design of all) {
    const clash = incompatibility(
      await findPlugin(pricingRules, design.pricing),
      await findPlugin(payments, design.payment),
    );
    if (clash) skipped.push(`${design.pricing} with ${design.payment}: ${clash}`);
    else designs.push(design);
  }
  const { units } = dayMarket(scenario, base, 1);
  // If every pair clashes, this refuses the first with its remedy.
  for (const design of designs.length > 0 ? designs : all) await loadDesign(design, units);
  return designs;
}

export function parseSpec(asked: Omit<StressSpec, "settings">): Spec {
  return parseOrThrow(specSchema, asked, (path) => ({
    place: `--${pathText(path).replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`,
  }));
}

function effortOf(spec: Spec, { gap, periods, days }: RunSettings, units: number, owners: number): SearchEffort {
  const small = units * periods <= SMALL;
  const confirmGap = spec.confirmGap ?? (small ? 0 : gap / 4);
  if (confirmGap > gap / 2) {
    const message = `${confirmGap} is not tight enough to confirm a search at a gap of ${gap}`;
    throw new InputError({ place: "--confirm-gap", message, remedy: `Use at most ${gap / 2}.` });
  }
  const affordable = Math.round(WORK / (units * periods * days));
  return {
    trials: spec.trials ?? Math.min(MOST_TRIALS, Math.max(FEWEST_TRIALS, affordable)),
    reach: spec.reach,
    confirm: spec.confirm ?? (small ? owners : 1),
    confirmGap,
    noise: spec.noise,
    ...(spec.dispatches > 1 && { dispatches: spec.dispatches }),
    ...(spec.pairs && { pairs: true }),
  };
}

/** Chooses the attacks, owners and effort for designs that have been checked. */
export async function prepareSearch(
  scenario: Scenario,
  designs: readonly RunSettings[],
  spec: Spec,
): Promise<Prepared> {
  const [settings] = designs;
  const table = { kind: "attack", method: "lines", entries: ATTACKS };
  const skipped: string[] = [];
  const attacks = [...new Set(spec.attacks ?? ATTACKS.map(({ name }) => name))].filter((name) => {
    const reason = builtIn(table, name).idle?.(settings);
    if (reason) skipped.push(`${name}: ${reason}`);
    return !reason;
  });
  const fleet = wholeFleet(scenario, settings);
  const owners = chosenOwners(fleet, spec.owners, spec.largest);
  const search = effortOf(spec, settings, fleet.length, owners.length);
  const { periods } = scenario.settings;
  const stressed = { ...scenario, settings: periods ? { periods } : {} };
  const inputs = { scenarios: { stressed }, modules: await readModules(designs) };
  const keyFor = (data: object): string =>
    jsonHash([{ ...inputs, scenarios: { stressed: data } }, designs.map(keyedSettings), attacks, owners, search]);
  const data = { ...scenarioInUse(stressed, settings) };
  const keys = { key: keyFor({ ...data, name: undefined, notes: undefined }), earlyKey: keyFor(data) };
  return { scenario, designs, attacks, owners, search, skipped, inputs, ...keys };
}

/** `begunWith` holds the defaults of the stress test that this one goes on with. */
export async function prepareStress(
  scenario: Scenario,
  { settings = {}, ...asked }: StressSpec,
  begunWith?: Defaults,
): Promise<Prepared> {
  const spec = parseSpec(asked);
  const skipped: string[] = [];
  const defaults = begunWith ?? defaultsAt((spec.confirmGap ?? 0) <= DEFAULT_GAP / 2 ? DEFAULT_GAP : WIDE_GAP);
  const prepared = await prepareSearch(scenario, await designsOf(scenario, settings, spec, defaults, skipped), spec);
  return { ...prepared, skipped: [...skipped, ...prepared.skipped] };
}
