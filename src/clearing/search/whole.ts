// From a master solution whose counts are whole to one commitment for each unit.
import type { Prices } from "../../market/schedule.js";
import { FREE } from "../../resources/model.js";
import { bestResponse } from "../../resources/response/best-response.js";
import { withStatus } from "../../resources/terms.js";
import { allows, type Commitment } from "../dispatch.js";
import type { Group, Mix } from "../hull/column.js";
import type { Problem } from "../problem.js";

type Statuses = readonly (0 | 1)[];

/** The mix's own commitments, if each has a whole weight. */
function wholePatterns({ members }: Group, mix: Mix): Statuses[] | undefined {
  const patterns = new Map<string, { on: Statuses; weight: number }>();
  for (const { column, weight } of mix) {
    const key = column.on.join("");
    patterns.set(key, { on: Array.from(column.on) as Statuses, weight: weight + (patterns.get(key)?.weight ?? 0) });
  }
  const each = [...patterns.values()].flatMap(({ on, weight }) =>
    new Array<Statuses>(Math.floor(weight + 1e-3)).fill(on),
  );
  return each.length === members.length ? each : undefined;
}

/** Commitments with the mix's number on in each period. Whoever has held a status longest changes first. */
function inTurn({ model, members }: Group, mix: Mix): Statuses[] | undefined {
  const queue = members.map(() => ({ on: [] as (0 | 1)[], now: model.initial.on, since: -1 }));
  for (let t = 0; t < model.periods; t++) {
    const wanted = Math.round(mix.reduce((total, { column, weight }) => total + weight * column.on[t], 0));
    const change = wanted - queue.filter(({ now }) => now).length;
    const movers = queue.filter(({ now }) => now === change < 0).sort((a, b) => a.since - b.since);
    for (const member of movers.slice(0, Math.abs(change))) Object.assign(member, { now: change > 0, since: t });
    for (const member of queue) member.on.push(member.now ? 1 : 0);
  }
  const possible = queue.every(({ on }) => allows(model, on));
  return possible ? queue.map(({ on }) => on) : undefined;
}

/** The best commitment at the prices that is on wherever any of the mix is. */
function covering({ model, members }: Group, mix: Mix, prices: Prices): Statuses[] | undefined {
  const forced = withStatus(
    model,
    model.status.map((_, t) => (mix.some(({ column }) => column.on[t]) ? 1 : FREE)),
  );
  const on = forced && bestResponse(forced, prices)?.schedule.on;
  return on && members.map(() => on);
}

/**
 * Undefined in the rare case that like units cannot share out their group's statuses. With `roundUpAt`, the counts need not
 * be whole: what is fractional is turned on.
 */
export function wholeCommitment(
  problem: Problem,
  groups: readonly Group[],
  mixes: readonly Mix[],
  roundUpAt?: Prices,
): Commitment | undefined {
  const commitment = problem.models.map(({ status }) => status as Statuses);
  for (const group of groups) {
    const mix = mixes[group.index];
    const each =
      wholePatterns(group, mix) ??
      (roundUpAt ? covering(group, mix, problem.coupling.pricesAtBus(roundUpAt, group.bus)) : inTurn(group, mix));
    if (!each) return undefined;
    group.members.forEach((member, k) => (commitment[member] = [...each[k]]));
  }
  return commitment;
}
