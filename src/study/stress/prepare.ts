// Checks a request against the scenario, and fills in its defaults, before any work starts.
import { InputError } from "../../base/input-error.js";
import { jsonHash } from "../../base/hash.js";
import { nameRemedy } from "../../base/names.js";
import { builtIn, findPlugin } from "../../base/plugin.js";
import type { Unit } from "../../market/unit.js";
import { pricingRules } from "../../pricing/table.js";
import { dayMarket } from "../../scenario/days.js";
import { parseOrThrow, pathText } from "../../scenario/problems.js";
import type { Scenario } from "../../scenario/scenario.js";
import { DEFAULT_GAP, WIDE_GAP, type RunSettings, type SettingsInput } from "../../scenario/settings.js";
import { payments } from "../../payments/table.js";
import { incompatibility, loadDesign } from "../../simulation/design.js";
import type { JobInputs } from "../runner/job.js";
import { defaultsAt, keyedSettings, settingsWith, type Defaults } from "../runner/keys.js";
import { readModules } from "../runner/modules.js";
import { ATTACKS } from "./attacks.js";
import { capacityMw } from "./leads.js";
import type { StressResult } from "./result.js";
import { specSchema, type StressSpec } from "./spec.js";

export interface Prepared extends Pick<StressResult, "attacks" | "owners" | "search" | "skipped" | "key"> {
  readonly scenario: Scenario;
  /** The truthful settings of each design. */
  readonly designs: readonly RunSettings[];
  readonly inputs: JobInputs;
}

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
  const truthful = { ...given, strategy: "follow", strategyOptions: {}, assignments: [] };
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

/** `begunWith` holds the defaults of the stress test that this one goes on with. */
export async function prepareStress(
  scenario: Scenario,
  { settings = {}, ...asked }: StressSpec,
  begunWith?: Defaults,
): Promise<Prepared> {
  const spec = parseOrThrow(specSchema, asked, (path) => ({
    place: `--${pathText(path).replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`,
  }));
  const skipped: string[] = [];
  const defaults = begunWith ?? defaultsAt((spec.confirmGap ?? 0) <= DEFAULT_GAP / 2 ? DEFAULT_GAP : WIDE_GAP);
  const designs = await designsOf(scenario, settings, spec, defaults, skipped);
  const [{ gap, periods, days }] = designs;
  const table = { kind: "attack", method: "lines", entries: ATTACKS };
  const attacks = [...new Set(spec.attacks ?? ATTACKS.map(({ name }) => name))].filter((name) => {
    const reason = builtIn(table, name).idle?.(designs[0]);
    if (reason) skipped.push(`${name}: ${reason}`);
    return !reason;
  });
  const { units } = dayMarket(scenario, designs[0], 1);
  // Renewables are sized by all their data, not by one day's weather.
  const sized = units.map((unit, i) => ({ ...scenario.units[i], owner: unit.owner }));
  const owners = chosenOwners(sized, spec.owners, spec.largest);
  const small = units.length * periods <= SMALL;
  const confirmGap = spec.confirmGap ?? (small ? 0 : gap / 4);
  if (confirmGap > gap / 2) {
    const message = `${confirmGap} is not tight enough to confirm a search at a gap of ${gap}`;
    throw new InputError({ place: "--confirm-gap", message, remedy: `Use at most ${gap / 2}.` });
  }
  const affordable = Math.round(WORK / (units.length * periods * days));
  const search = {
    trials: spec.trials ?? Math.min(MOST_TRIALS, Math.max(FEWEST_TRIALS, affordable)),
    reach: spec.reach,
    confirm: spec.confirm ?? (small ? owners.length : 1),
    confirmGap,
    noise: spec.noise,
  };
  const inputs = { scenarios: { stressed: { ...scenario, settings: {} } }, modules: await readModules(designs) };
  if (scenario.settings.periods) inputs.scenarios.stressed.settings = { periods: scenario.settings.periods };
  const key = jsonHash([inputs, designs.map(keyedSettings), attacks, owners, search]);
  return { scenario, designs, attacks, owners, search, skipped, inputs, key };
}
