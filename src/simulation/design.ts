import type { Owner } from "../../agents/producer.js";
import type { Trader } from "../../agents/trader.js";
import { strategies } from "../../agents/table.js";
import { InputError } from "../base/input-error.js";
import { nameRemedy } from "../base/names.js";
import { findPlugin, pluginOptions } from "../base/plugin.js";
import { randomStream } from "../base/random.js";
import type { Unit } from "../market/unit.js";
import type { PricingRule } from "../pricing/rule.js";
import { pricingRules } from "../pricing/table.js";
import type { Assignment, Settings } from "../scenario/settings.js";
import type { Payment } from "../payments/payment.js";
import { payments } from "../payments/table.js";

/** The pricing rule, payment and strategies that a run's settings name, loaded and checked. */
export interface Design {
  readonly rule: PricingRule;
  readonly ruleOptions: unknown;
  readonly payment: Payment;
  readonly paymentOptions: unknown;
  /** In order of first appearance in the fleet. */
  readonly owners: readonly Owner[];
}

/** The indices of the units that an assignment covers. A share is drawn from the units that no earlier share took. */
function covered(assignment: Assignment, place: string, units: readonly Unit[], undrawn: number[]): number[] {
  const pick = (field: "name" | "owner", names: readonly string[] = []): number[] =>
    names.flatMap((name) => {
      const found = [...units.keys()].filter((i) => units[i][field] === name);
      if (found.length > 0) return found;
      const known = [...new Set(units.map((unit) => unit[field]))];
      throw new InputError({
        place,
        message: `unknown ${field === "name" ? "unit" : "owner"} "${name}"`,
        remedy: nameRemedy(name, known),
      });
    });
  if (!assignment.units && !assignment.owners && assignment.share === undefined) {
    throw new InputError({ place, message: "names no units", remedy: "Give it units, owners or a share." });
  }
  return [
    ...pick("name", assignment.units),
    ...pick("owner", assignment.owners),
    ...undrawn.splice(0, Math.round((assignment.share ?? 0) * units.length)),
  ];
}

async function loadOwners(settings: Settings, units: readonly Unit[]): Promise<Design["owners"]> {
  const load = async (name: string, options: object, place: string): Promise<Omit<Trader, "units">> => {
    const strategy = await findPlugin(strategies, name);
    return { strategy, options: pluginOptions(strategy, options, place) };
  };
  const assigned = new Array<Omit<Trader, "units">>(units.length).fill(
    await load(settings.strategy, settings.strategyOptions, "strategyOptions"),
  );
  const random = randomStream(settings.seed, "assignments");
  const draws = units.map(() => random.uniform());
  const undrawn = [...units.keys()].sort((a, b) => draws[a] - draws[b]);
  for (const [k, assignment] of settings.assignments.entries()) {
    const place = `assignment ${k + 1}`;
    const loaded = await load(assignment.strategy, assignment.options, `${place}, options`);
    for (const i of covered(assignment, place, units, undrawn)) assigned[i] = loaded;
  }
  const owners = new Map<string, Map<Omit<Trader, "units">, number[]>>();
  units.forEach(({ owner }, i) => {
    const traders = owners.get(owner) ?? new Map<Omit<Trader, "units">, number[]>();
    if (!traders.has(assigned[i])) traders.set(assigned[i], []);
    traders.get(assigned[i])!.push(i);
    owners.set(owner, traders);
  });
  return [...owners].map(([owner, traders]) => ({
    owner,
    traders: [...traders].map(([trader, indices]) => ({ ...trader, units: indices })),
  }));
}

/** Why the rule and the payment cannot be combined, if they cannot. */
export function incompatibility(rule: PricingRule, payment: Payment): string | undefined {
  if (!rule.nonlinear || !payment.needsLinearRevenue) return undefined;
  return `the payment "${payment.name}" needs revenue that is linear in the schedule, and the pricing rule "${rule.name}" pays a lump sum that depends on the band`;
}

/** Refuses unknown names, bad options and pairs that do not fit, before any work starts. */
export async function loadDesign(settings: Settings, units: readonly Unit[]): Promise<Design> {
  const rule = await findPlugin(pricingRules, settings.pricing);
  const payment = await findPlugin(payments, settings.payment);
  const message = incompatibility(rule, payment);
  if (message) {
    const fitting = payments.entries.filter((entry) => !incompatibility(rule, entry)).map(({ name }) => name);
    throw new InputError({ message, remedy: `Use another rule, or one of these payments: ${fitting.join(", ")}.` });
  }
  return {
    rule,
    ruleOptions: pluginOptions(rule, settings.pricingOptions, "pricingOptions"),
    payment,
    paymentOptions: pluginOptions(payment, settings.paymentOptions, "paymentOptions"),
    owners: await loadOwners(settings, units),
  };
}
