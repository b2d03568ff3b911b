// Turns the master's mix of schedules into one commitment, by forcing fractional statuses on and pricing again.
// Always rounding up keeps demand covered, which rounding to the nearest does not.
import type { Prices } from "../market/schedule.js";
import { responderFor } from "../response/best-response.js";
import { withStatus } from "../response/terms.js";
import { FREE } from "../response/unit-model.js";
import type { Commitment } from "./dispatch.js";
import type { Dual } from "./dual.js";
import type { Group, Master } from "./master.js";

const WHOLE = 1e-6;

/** Forcing `count` of a group's members on in a period. */
interface Rounding {
  readonly group: Group;
  readonly period: number;
  readonly count: number;
  /** How much of the last of them is on already. */
  readonly fraction: number;
}

/** The group's mix, with schedules of the same commitment added together. */
function patterns(master: Master, group: Group): { on: Uint8Array; weight: number }[] {
  const found: { on: Uint8Array; weight: number }[] = [];
  for (const { column, weight } of master.mix(group)) {
    const same = found.find(({ on }) => on.every((status, t) => status === column.on[t]));
    if (same) same.weight += weight;
    else found.push({ on: column.on, weight });
  }
  return found;
}

/** The group's status that is nearest to being on, unless each of its members already has one commitment. */
function nearestRounding(master: Master, group: Group): Rounding | undefined {
  const mix = patterns(master, group);
  if (mix.every(({ weight }) => Math.abs(weight - Math.round(weight)) < WHOLE)) return undefined;
  let best: Rounding | undefined;
  for (let period = 0; period < group.model.periods; period++) {
    if (group.model.status[period] !== FREE || mix.every(({ on }) => on[period] === mix[0].on[period])) continue;
    const running = mix.reduce((total, { on, weight }) => total + on[period] * weight, 0);
    const count = Math.max(1, Math.ceil(running - WHOLE));
    const fraction = running - (count - 1);
    if (!best || fraction > best.fraction + WHOLE) best = { group, period, count, fraction };
  }
  return best;
}

export interface DiveResult {
  readonly commitment: Commitment;
  /** The models whose status was fractional at some point. */
  readonly undecided: ReadonlySet<number>;
}

/** Starts from a converged dual, and spoils it. `tolerance` is the money to which each step is priced. */
export function dive(dual: Dual, hullPrices: Prices, tolerance: number): DiveResult {
  const { master, problem } = dual;
  const undecided = new Set<number>();
  let prices = hullPrices;
  for (;;) {
    const roundings = master.groups
      .flatMap((group) => nearestRounding(master, group) ?? [])
      .sort((a, b) => b.fraction - a.fraction);
    if (roundings.length === 0) break;
    for (const { group } of roundings) for (const member of group.members) undecided.add(member);
    const batch = Math.ceil(roundings.length * 0.1);
    for (const { group, period, count } of roundings.slice(0, batch)) {
      const model = withStatus(group.model, group.model.status.with(period, 1))!;
      if (responderFor(problem.periods).respond(model, prices) === -Infinity)
        throw new Error("The dive forced a status that no schedule has.");
      master.restrict(group, count, model, prices);
    }
    prices = dual.converge(tolerance, 20).prices;
  }
  const commitment = problem.models.map((model) => model.status as (0 | 1)[]);
  for (const group of master.groups) {
    const each = patterns(master, group).flatMap(({ on, weight }) =>
      new Array<Uint8Array>(Math.round(weight)).fill(on),
    );
    group.members.forEach((member, k) => (commitment[member] = Array.from(each[k]) as (0 | 1)[]));
  }
  return { commitment, undecided };
}
